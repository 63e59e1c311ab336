import { cpSync, mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

/** Writes a project of `count` different emails, which Maizzle 5 builds too. The same seed gives the same project. */
export function writeWorkload(dir, count, seed) {
  let state = seed
  const below = n => {
    state = (state * 48271) % 2147483647
    return Math.floor((state / 2147483647) * n)
  }
  const pick = list => list[below(list.length)]
  const times = (n, make) => Array.from({ length: n }, (_, i) => make(i))

  const WORDS =
    'trail jacket summer order river update member weekend pack light route camp season new field guide warm dry map north'.split(
      ' ',
    )
  const words = n => times(n, () => pick(WORDS)).join(' ')
  const colour = () =>
    `${pick(['red', 'amber', 'emerald', 'sky', 'indigo', 'rose', 'teal', 'violet'])}-${pick([500, 600, 700, 800])}`
  const heading = () =>
    `<h1 class="m-0 mb-${pick([2, 4, 6])} text-${pick(['xl', '2xl', '3xl'])} sm:text-xl text-${colour()}">{{ page.title }}</h1>`
  const paragraph = () =>
    `<p class="m-0 mb-[${8 + below(20)}px]">${words(20 + below(30))} <strong>${words(2)}</strong> <a href="https://example.com/${pick(WORDS)}?id=${below(999)}" class="text-${colour()}">${words(2)}</a>.</p>`
  const cta = () =>
    `<x-cta href="https://example.com/${pick(WORDS)}" label="${words(2)}" class="bg-${colour()} hover:bg-${colour()}" />`
  const story = i =>
    `<x-story heading="${words(4)}" image="story-${i}.jpg">\n${paragraph()}\n<fill:meta>${words(3)}</fill:meta>\n</x-story>`

  const KINDS = {
    notice: () => ({
      matter: '',
      body: [heading(), '<p class="m-0 mb-4">Hello @{{ first_name }},</p>', paragraph(), cta(), paragraph()],
    }),
    receipt: () => ({
      matter: `lines:\n${times(4 + below(12), () => `  - { name: ${words(3)}, qty: ${1 + below(4)}, price: ${below(9000) / 100} }\n`).join('')}`,
      body: [
        heading(),
        paragraph(),
        '<x-order.lines lines="{{ page.lines }}" />',
        '<x-gap size="24" />',
        '<div class="rule">&zwj;</div>',
        cta(),
      ],
    }),
    newsletter: () => ({
      matter: '',
      body: [heading(), paragraph(), ...times(5 + below(8), story), '<x-gap />', cta()],
    }),
  }

  cpSync(fileURLToPath(new URL('project', import.meta.url)), dir, { recursive: true })
  mkdirSync(join(dir, 'emails'), { recursive: true })
  for (let i = 0; i < count; i++) {
    const kind = Object.keys(KINDS)[i % 3]
    const { matter, body } = KINDS[kind]()
    const text = `---\ntitle: ${words(4)}\npreheader: ${words(8)}\n${matter}---\n\n<x-base>\n${body.join('\n')}\n</x-base>\n`
    writeFileSync(join(dir, 'emails', `${kind}-${i}.html`), text)
  }
}
