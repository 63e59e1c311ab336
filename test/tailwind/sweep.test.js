import { describe, expect, it } from 'vitest'
import { catalogue } from './reference.js'
import { compilerIn, EMAIL_THEME, page } from './support.js'

const MODERN = {
  'a recent colour function': /\b((ok)?l(ab|ch)|hwb|color|color-mix)\(|\bin (ok)?l(ab|ch)\b|\bin srgb\b|er hue\b/,
  'a colour with spaces or an alpha in hex': /\b(rgb|hsl)a?\([^,)]*\)|#([\da-f]{4}|[\da-f]{8})\b/,
  'a variable': /var\(|--tw-/,
  'a layer or a registered property': /@layer|@property/,
  nesting: /&/,
  'a logical property':
    /(margin|padding|border|inset)-(inline|block)|(^|[\s;])((min|max)-)?(inline|block)-size:|border-(start|end)-|\binset:|(text-align|float|clear): (inline-)?(start|end)/,
  'a range query': /@(media|container)[^{]*[<>]/,
  'a size in rem': /\drem\b/,
  'arithmetic on constants': /calc\([\d\s.*/+-]*(px[\d\s.*/+-]*)+\)|infinity/,
}
const CLASSES_IN_AN_EMAIL = 250

const { classes, variants } = await catalogue()

/** Every utility, with the first, a middle and the last of its values, and with a modifier. */
function sampleOfUtilities() {
  const families = new Map()
  for (const entry of classes) {
    const family = entry[0].replace(/-[a-z]+-(50|[1-9]00|950)$/, '-colour').replace(/-[\d./]+$/, '-number')
    families.get(family)?.push(entry) ?? families.set(family, [entry])
  }
  return [...families.values()].flatMap(entries => {
    const [name, { modifiers }] = entries[entries.length >> 1]
    return [...new Set([entries[0][0], name, entries.at(-1)[0]]), ...modifiers.slice(3, 4).map(one => `${name}/${one}`)]
  })
}

/** The lines of CSS that the emails hold, inlined or not. */
async function linesOf(css, config, classLists) {
  const lines = []
  for (let start = 0; start < classLists.length; start += CLASSES_IN_AN_EMAIL) {
    const lists = classLists.slice(start, start + CLASSES_IN_AN_EMAIL)
    const { compiler } = compilerIn({}, config)
    const { html, warnings } = await compiler.render(page(css, lists.map(list => `<p class="${list}"></p>`).join('')))
    expect(warnings.filter(({ code }) => code !== 'gmail-clipping')).toEqual([])
    lines.push(...(/<style>(.*)<\/style>/s.exec(html)?.[1].split('\n') ?? []))
    lines.push(...[...html.matchAll(/ style="([^"]*)"/g)].map(match => match[1]))
  }
  return lines
}

function expectNothingModern(lines) {
  // A class's name may spell anything.
  const code = lines.map(line => line.replace(/\.[a-z][\w-]*/g, '.name'))
  for (const [what, pattern] of Object.entries(MODERN))
    expect(code.filter(line => pattern.test(line)).slice(0, 5), what).toEqual([])
}

// With FULL_SWEEP set, the test takes every class and some minutes.
const utilities = process.env.FULL_SWEEP ? classes.map(([name]) => name) : sampleOfUtilities()
const TOGETHER = [
  'bg-conic/oklch from-red-500/50 via-sky-300 to-lime-200 dark:from-black',
  'bg-linear-45/longer from-10% from-red-500 to-blue-500 hover:to-transparent',
  'shadow-lg/20 shadow-red-500/40 ring-2 ring-offset-2 ring-sky-500 inset-shadow-sm hover:shadow-xl',
  'drop-shadow-lg drop-shadow-red-500/50 blur-xs sm:grayscale text-shadow-md text-shadow-sky-300',
  'mask-b-from-20% mask-radial-to-red-500 leading-6 sm:text-lg border-dashed sm:border-x-2',
]

describe('no modern CSS reaches an email', () => {
  it('from any utility, inlined', async () => {
    const lines = await linesOf(EMAIL_THEME, { css: { inline: true } }, [...utilities, ...TOGETHER])
    expect(lines.length).toBeGreaterThan(utilities.length * 0.6)
    expectNothingModern(lines)
  })

  it('from any utility, in a rule that stays', async () => {
    const lines = await linesOf('@import "tailwindcss";', {}, [...utilities.map(name => `max-md:${name}`), ...TOGETHER])
    expect(lines.length).toBeGreaterThan(utilities.length)
    expectNothingModern(lines)
  })

  it.each([EMAIL_THEME, '@import "tailwindcss";'])('from any variant, with %s', async css => {
    const more = ['min-[400px]', 'max-[30rem]', 'sm:max-lg', 'not-sm:dark', '[&>b]', '@[300px]', 'gmail', 'yahoo:sm']
    const lists = [...variants, ...more].map(variant => `${variant}:px-2 ${variant}:bg-red-500/50`)
    const lines = await linesOf(css, {}, lists)
    expect(lines.length).toBeGreaterThan(lists.length * 2)
    expectNothingModern(lines)
  })

  it('from Preflight', async () => {
    const lines = await linesOf(`${EMAIL_THEME} @import "tailwindcss/preflight" layer(base);`, {}, ['p-1'])
    expect(lines.join()).toContain('box-sizing: border-box')
    expectNothingModern(lines)
  })
})

it('would notice each kind', () => {
  const samples = ['color: oklch(0 0 0)', 'color: rgb(0 0 0)', 'top: var(--a)', '@layer a {', '&:hover {']
  samples.push('padding-inline: 0', '@media (width < 1px) {', 'top: 1rem', 'top: calc(4px * 2)')
  expect(Object.values(MODERN).map((pattern, index) => pattern.test(samples[index]))).not.toContain(false)
})
