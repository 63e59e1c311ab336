import postcss from 'postcss'
import valueParser, { type FunctionNode, type Node as ValueNode } from 'postcss-value-parser'
import { Cache } from '../project/cache.ts'
import type { CssOptions } from '../project/config.ts'
import { optionsOf } from '../project/options.ts'
import { requirePackage } from '../project/require.ts'
import { hasToken } from '../syntax/shield.ts'

const WORTH_READING = /(?:calc|rgba?|hsla?|hwb|lab|lch|color|color-mix)\(/i
const MODERN_COLOUR = /^(hwb|(ok)?l(ab|ch)|color|color-mix)$/i

/** Replaces functions in a value, outermost first. Strings and `url()` are never looked into. */
export function replaceFunctions(value: string, replace: (node: FunctionNode) => string | undefined): string {
  return valueParser.stringify(valueParser(value).nodes, node => (node.type === 'function' ? replace(node) : undefined))
}

export function toRgb(colour: string): string | undefined {
  const { tokenize } = requirePackage('@csstools/css-tokenizer') as typeof import('@csstools/css-tokenizer')
  const { parseComponentValue } = requirePackage(
    '@csstools/css-parser-algorithms',
  ) as typeof import('@csstools/css-parser-algorithms')
  const { color, serializeRGB } = requirePackage(
    '@csstools/css-color-parser',
  ) as typeof import('@csstools/css-color-parser')
  const component = parseComponentValue(tokenize({ css: colour }))
  const data = component && color(component)
  // Browsers clip a colour that sRGB lacks, and so that is the colour which people know.
  return data ? serializeRGB(data, false).toString() : undefined
}

/** `rgb(1 2 3 / 50%)` as `rgba(1, 2, 3, 0.5)`. */
function withCommas({ value: name, nodes }: FunctionNode): string | undefined {
  const parts = nodes.filter((node: ValueNode) => node.type !== 'space')
  const [first, second, third, slash, alpha] = parts.map(part => valueParser.stringify(part))
  const isPlain = parts.every((part, index) =>
    index === 3 ? slash === '/' : part.type === 'word' && part.value !== 'none',
  )
  if (!isPlain || (parts.length !== 3 && parts.length !== 5)) return undefined
  const channels = [first, second, third] as string[]
  const base = name.slice(0, 3).toLowerCase()
  const percentages = channels.filter(channel => channel.endsWith('%')).length
  // The comma form has no mixed units in rgb(), and needs percentages in hsl().
  if (base === 'rgb' ? percentages % 3 : percentages !== 2) return undefined
  const opacity = alpha?.endsWith('%') ? String(Number((Number.parseFloat(alpha) / 100).toFixed(4))) : alpha
  const list = channels.join(', ').replace(/deg,/, ',')
  return opacity === undefined || Number(opacity) === 1 ? `${base}(${list})` : `${base}a(${list}, ${opacity})`
}

function lowerColour(node: FunctionNode): string | undefined {
  const isClassic = /^(rgb|hsl)a?$/i.test(node.value)
  if (!isClassic && !MODERN_COLOUR.test(node.value)) return undefined
  if (isClassic && node.nodes.some(part => part.type === 'div' && part.value === ',')) return undefined
  const source = valueParser.stringify(node)
  return (
    (isClassic ? withCommas(node) : undefined) ??
    (/var\(/i.test(source) || hasToken(source) ? undefined : toRgb(source))
  )
}

export type Lower = (value: string) => string

/** Gives the function that folds `calc()` and writes colours in the forms that mail clients read. */
export function createLowerer(resolveCalc: CssOptions['resolveCalc']): Lower {
  const lowered = new Cache<string, string>(10_000)
  const foldCalc = (node: FunctionNode): string | undefined => {
    const source = valueParser.stringify(node)
    if (!/^(-\w+-)?calc$/i.test(node.value) || hasToken(source) || /var\(/i.test(source)) return undefined
    // Nearly all sums of Tailwind 4 and of our columns are this simple, which saves loading the library.
    const [, size, factor] = /^calc\(([\d.]+)px \* (-?[\d.]+)\)$/.exec(source) ?? []
    if (Number.isInteger(Number(size) * Number(factor))) return `${Number(size) * Number(factor)}px`
    if (/^calc\([1-9]\d*px [-+] [1-9]\d*%\)$/.test(source)) return source
    const plugin = requirePackage('postcss-calc')({ precision: 2, ...optionsOf(resolveCalc) })
    return postcss([plugin]).process(`a{b:${source}}`, { from: undefined }).css.slice(4, -1)
  }
  return value => {
    if (!WORTH_READING.test(value)) return value
    return lowered.get(value, () =>
      replaceFunctions(resolveCalc === false ? value : replaceFunctions(value, foldCalc), lowerColour),
    )
  }
}

const ZERO_LENGTH = /^0(px|r?em|v[hw]|vmin|vmax|in|cm|mm|pt|pc|ex|ch)$/

/** `0px` as `0`, but not inside a function such as `calc()`, where the unit matters. */
export function withUnitlessZeros(property: string, value: string): string {
  if (!/\b0[a-z]/.test(value) || /^(--|flex$|$)/.test(property)) return value
  return valueParser(value)
    .nodes.map(node => (node.type === 'word' && ZERO_LENGTH.test(node.value) ? '0' : valueParser.stringify(node)))
    .join('')
}

export function mapUrls(css: string, map: (url: string) => string): string {
  if (!/url\(/i.test(css)) return css
  const pattern =
    /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\b(url\(\s*)(?:("|'|&quot;|&#0?39;)(.*?)\2|([^\s"')]*))(?=\s*\))/gi
  return css.replace(pattern, (match, opening?: string, quote = '', quoted?: string, bare = '') =>
    opening ? opening + quote + map(quoted ?? bare) + quote : match,
  )
}
