import fc from 'fast-check'
import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { chromiumPath, launchBrowser } from '../support/browser.js'
import { tailwindsOwnCss } from './reference.js'
import { compilerIn, page } from './support.js'

const UTILITIES = `p-4 px-2 py-3 ps-6 pe-1 -mt-2 mx-3 ms-5 w-1/4 w-24 max-w-xs size-10 inset-x-2 start-1 relative
  text-sm text-2xl text-lg/8 leading-6 leading-tight tracking-wide font-bold uppercase text-end tabular-nums ordinal
  text-sky-700 text-black/60 bg-slate-200 bg-indigo-400/25 opacity-40 rounded-lg rounded-s-xl rounded-ee-sm
  border border-2 border-x-4 border-s-8 border-dashed border-stone-300 outline-2 outline-dotted
  shadow-md shadow-xs shadow-none shadow-slate-500/50 ring-2 ring-zinc-400 inset-shadow-sm blur-xs grayscale
  translate-x-2 -translate-y-1 scale-x-50 scale-y-75 skew-x-3 rotate-x-12 space-y-2 space-x-3 divide-y divide-gray-300`.split(
  /\s+/,
)
const VARIANTS = ['', '', '', 'md:', 'max-md:']
const CHOSEN = [
  'bg-linear-to-r/srgb from-slate-500 via-white to-stone-400 dark:from-black',
  'leading-6 text-sm md:text-2xl',
  'border border-dashed dark:border-4',
  'shadow-md shadow-slate-500 md:shadow-lg',
  'p-1 md:p-2 dark:p-3 md:dark:p-4 not-md:m-1 rtl:p-5 first:p-6 *:p-2',
  `before:content-['a'] before:p-1 before:block after:content-['b'] md:after:ms-2`,
]
const PROPERTIES = `padding margin width height max-width left right font-size font-weight line-height letter-spacing
  text-transform font-variant-numeric color background-color background-image opacity border-radius border-width
  border-style border-color outline-style outline-width box-shadow filter translate scale transform content`.split(
  /\s+/,
)

/** Runs in the page. Colours become sRGB channels, so that their syntax does not count. */
function computedStyles(properties) {
  const canvas = document.createElement('canvas').getContext('2d', { willReadFrequently: true })
  const channels = colour => {
    const [, alpha = 1] = /(?:\/|^rgba.*,) ([\d.]+)\)$/.exec(colour) ?? []
    canvas.fillStyle = `rgb(from ${colour} r g b / 1)`
    canvas.fillRect(0, 0, 1, 1)
    return Number(alpha) ? `<${canvas.getImageData(0, 0, 1, 1).data.slice(0, 3).join(' ')} ${alpha * 100}>` : 'clear'
  }
  const plain = value =>
    value
      .replace(/\b(rgba?|oklch|oklab|color)\([^()]*\)/g, channels)
      .replace(/clear 0px 0px 0px 0px(, )?| in srgb/g, '')
      .replace(/, $/, '') || 'none'
  return [...document.querySelectorAll('p, p > *')].flatMap(element =>
    [null, '::before', '::after'].flatMap(pseudo => {
      const style = getComputedStyle(element, pseudo)
      if (pseudo && style.content === 'none') return []
      const name = `${element.closest('p').title} ${element.textContent}${pseudo ?? ''}`
      return properties.map(property => [`${name} ${property}`, plain(style.getPropertyValue(property))])
    }),
  )
}

/** Equal but for rounding: a step in a colour's channel, or a fraction of a pixel. */
function isAlike(a, b) {
  const NUMBER = /-?[\d.]+/g
  if (a.replace(NUMBER, '') !== b.replace(NUMBER, '')) return false
  const others = b.match(NUMBER) ?? []
  const tolerance = a.includes('<') ? 1 : 0.2
  return (a.match(NUMBER) ?? []).every((number, index) => Math.abs(number - others[index]) <= tolerance)
}

describe.skipIf(!chromiumPath)('lowered and inlined CSS computes like Tailwind’s own', () => {
  const oneClass = fc.tuple(fc.constantFrom(...VARIANTS), fc.constantFrom(...UTILITIES)).map(parts => parts.join(''))
  const mixed = fc.sample(fc.array(oneClass, { minLength: 3, maxLength: 7 }), { seed: 4, numRuns: 120 })
  const lists = [...UTILITIES, ...CHOSEN, ...mixed.map(list => list.join(' '))]
  const body = lists.map(list => `<div><p title="${list}" class="${list}"><b>a</b><b>b</b></p></div>`).join('')
  let browser

  beforeAll(async () => {
    browser = await launchBrowser()
  })
  afterAll(() => browser?.close())

  it.each([
    [900, 'light', 'ltr'],
    [375, 'dark', 'ltr'],
    [900, 'dark', 'rtl'],
  ])('at %i px, %s, %s', async (width, colorScheme, direction) => {
    const pageWith = css => page(css, body, ` dir="${direction}"`)
    const { html } = await compilerIn().compiler.render(pageWith('@import "tailwindcss";'))
    const tab = await browser.newPage({ viewport: { width, height: 600 }, colorScheme })
    const measure = async content => {
      await tab.setContent(content)
      return tab.evaluate(computedStyles, PROPERTIES)
    }
    const expected = await measure(pageWith(await tailwindsOwnCss(lists.flatMap(list => list.split(' ')))))
    const actual = new Map(await measure(html))
    const different = [...new Map(expected)].filter(([name, value]) => !isAlike(value, actual.get(name) ?? ''))
    expect(actual.size).toBeGreaterThan(lists.length * PROPERTIES.length)
    expect(different.slice(0, 15).map(([name, value]) => `${name}: ${value}, not ${actual.get(name)}`)).toEqual([])
  })
})
