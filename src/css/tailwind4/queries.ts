import { list } from 'postcss'

/** One side of a range: a number with its unit, or a ratio. */
const SIZE = String.raw`[\d.]+[a-z]*(?:\s*/\s*[\d.]+)?|calc\([^()]*\)`
const RANGE = new RegExp(
  String.raw`\(\s*(?:(${SIZE})\s*([<>]?=?)\s*)?([a-z][a-z-]*)(?:\s*([<>]=?|=)\s*(${SIZE}))?\s*\)`,
  'gi',
)
const MIRRORED: Readonly<Record<string, string>> = { '<': '>', '<=': '>=', '>': '<', '>=': '<=', '=': '=' }
const NEGATED: Readonly<Record<string, string>> = { '<': '>=', '<=': '>', '>': '<=', '>=': '<' }
/** Tests for colour features that lowering takes away. The rule that comes before is the fallback. */
const MODERN_COLOUR_TEST = /^@supports (?!not).*(gradient\(in |color-mix\(|\(from |\b(ok)?l(ab|ch)\()/

function toBound(feature: string, operator: string, size: string): string {
  if (operator === '=') return `(${feature}: ${size})`
  const isMinimum = operator.startsWith('>')
  const [, number, unit] = /^([\d.]+)([a-z]+)$/i.exec(size) ?? []
  const name = `${isMinimum ? 'min' : 'max'}-${feature}`
  if (!number || !unit) return `(${name}: ${size})`
  const [amount, finalUnit] = unit === 'rem' ? [Number(number) * 16, 'px'] : [Number(number), unit]
  // The smallest step that Safari does not round away.
  const step = operator.endsWith('=') ? 0 : finalUnit === 'px' ? 0.02 : 0.001
  return `(${name}: ${Number((amount + (isMinimum ? step : -step)).toFixed(3))}${finalUnit})`
}

/** `(width >= 40rem)` as `(min-width: 640px)`. */
function withoutRanges(query: string): string {
  return query
    .replace(/^not \(([a-z-]+) ([<>]=?) ([^()<>]+)\)$/, (_, name, sign, size) => `(${name} ${NEGATED[sign]} ${size})`)
    .replace(RANGE, (whole, low?: string, before?: string, feature = '', after?: string, high?: string) => {
      const bounds = [
        ...(low && before ? [toBound(feature, MIRRORED[before] as string, low)] : []),
        ...(high && after ? [toBound(feature, after, high)] : []),
      ]
      return bounds.join(' and ') || whole
    })
}

/** One query that holds where both do, if there is one. */
function both(outer: string, inner: string): string | undefined {
  const isConjunction = (query: string): boolean => /^(?:(?:only )?[a-z]+|\([^()]*\))(?: and \([^()]*\))*$/i.test(query)
  if (!isConjunction(outer) || !isConjunction(inner)) return undefined
  if (inner.startsWith('(')) return `${outer} and ${inner}`
  return outer.startsWith('(') ? `${inner} and ${outer}` : undefined
}

function mergeMedia(outer: string[], inner: string[]): string[] | undefined {
  const merged = outer.flatMap(first => inner.map(second => both(first, second)))
  return merged.includes(undefined) ? undefined : (merged as string[])
}

/**
 * The at-rules around a rule, in the forms that clients read: no ranges, and one `@media` where several were nested.
 * Gives nothing if the rule is not wanted in an email.
 */
export function lowerConditions(conditions: readonly string[]): string[] | undefined {
  if (conditions.some(condition => MODERN_COLOUR_TEST.test(condition))) return undefined
  const media: string[][] = []
  const others: string[] = []
  for (const condition of conditions) {
    if (!condition.startsWith('@media ')) {
      others.push(condition.startsWith('@container ') ? withoutRanges(condition) : condition)
      continue
    }
    const queries = list.comma(condition.slice('@media '.length)).map(withoutRanges)
    const merged = media.length ? mergeMedia(media.at(-1) as string[], queries) : undefined
    if (merged) media.pop()
    media.push(merged ?? queries.map(query => query.replace(/^not (?=\()/, 'not all and ')))
  }
  return [...media.map(queries => `@media ${queries.join(', ')}`), ...others]
}
