import { Safe } from '../markup.ts'
import { applyEdits, joinText, visibleText } from './edit.ts'
import { split } from './search.ts'
import {
  asList,
  asNumber,
  asText,
  entriesOf,
  isLiquidTruthy,
  isNil,
  isRecord,
  isTextual,
  pickKey,
  typeTag,
} from './values.ts'

/** `{ allow_false: true }` keeps `false`. Nunjucks' `true` replaces `0` as well. */
export function orDefault(value: unknown, fallback: unknown = '', options?: unknown): unknown {
  if (value === false && pickKey(options, 'allow_false')) return false
  const isEmpty = Array.isArray(value) ? value.length === 0 : isTextual(value) && !asText(value)
  return isEmpty || !isLiquidTruthy(value) || (options === true && !value) ? fallback : value
}

export function toText(value: unknown): string | Safe {
  return value instanceof Safe ? value : String(value ?? '')
}

export function toItems(value: unknown): unknown[] {
  if (isTextual(value)) return split(value, '')
  const isKeyed = isRecord(value) || typeTag(value) === 'Map'
  return isKeyed ? entriesOf(value).map(([key, item]) => ({ key, value: item })) : asList(value)
}

export function sizeOf(value: unknown): number {
  if (isTextual(value)) return [...visibleText(value)].length
  return typeof value === 'object' ? toItems(value).length : 0
}

export function firstOf(value: unknown): unknown {
  return (isTextual(value) ? split(value, '') : asList(value))[0] ?? ''
}

export function lastOf(value: unknown): unknown {
  return (isTextual(value) ? split(value, '') : asList(value)).at(-1) ?? ''
}

export function joinItems(value: unknown, separator?: unknown, key?: unknown): string | Safe {
  const items = mapItems(value, key).flat(Infinity)
  return joinText(items.map((item, index) => (index ? [separator ?? ' ', item] : item)))
}

export function toSentence(value: unknown, connector: unknown = 'and'): string | Safe {
  const items = asList(value)
  if (items.length < 2) return joinText(items)
  return joinText([joinItems(items.slice(0, -1), ', '), items.length > 2 ? ', ' : ' ', connector, ' ', items.at(-1)])
}

export function mapItems(value: unknown, key?: unknown): unknown[] {
  return asList(value).map(item => pickKey(item, key))
}

export function sumItems(value: unknown, key?: unknown, start?: unknown): number {
  return mapItems(value, key).reduce((sum: number, item) => sum + asNumber(item), asNumber(start))
}

/** As in Liquid, text is not a list of characters here: `split('')` makes it one. */
export function reverseItems(value: unknown): unknown {
  return isTextual(value) ? value : asList(value).reverse()
}

export function compactItems(value: unknown): unknown[] {
  return asList(value).filter(item => !isNil(item))
}

export function uniqueItems(value: unknown, key?: unknown): unknown[] {
  const seen = new Set()
  return asList(value).filter(item => {
    const picked = pickKey(item, key)
    const identity = picked instanceof Safe ? picked.html : picked
    return !seen.has(identity) && seen.add(identity)
  })
}

export function concatItems(value: unknown, more: unknown): unknown[] {
  return [...asList(value), ...asList(more)]
}

export function pushItem(value: unknown, item: unknown): unknown[] {
  return [...asList(value), item]
}

export function unshiftItem(value: unknown, item: unknown): unknown[] {
  return [item, ...asList(value)]
}

export function popItem(value: unknown): unknown[] {
  return asList(value).slice(0, -1)
}

export function shiftItem(value: unknown): unknown[] {
  return asList(value).slice(1)
}

export function sliceOf(value: unknown, offset: unknown, length: unknown = 1): unknown {
  const items = Array.isArray(value) ? value : [...visibleText(value)]
  const start = asNumber(offset) + (asNumber(offset) < 0 ? items.length : 0)
  const kept = start < 0 ? [] : items.slice(start, start + Math.max(0, asNumber(length)))
  if (Array.isArray(value)) return kept
  const from = items.slice(0, Math.max(0, start)).join('').length
  return applyEdits(value, [
    [0, from],
    [from + kept.join('').length, Infinity],
  ])
}

export function batchItems(value: unknown, size: unknown, filler?: unknown): unknown[][] {
  const length = Math.floor(asNumber(size))
  if (length < 1) throw new RangeError(`A batch cannot have "${asText(size)}" items.`)
  const items = asList(value)
  while (!isNil(filler) && items.length % length) items.push(filler)
  return Array.from({ length: Math.ceil(items.length / length) }, (_, row) =>
    items.slice(row * length, (row + 1) * length),
  )
}

export function sampleItems(value: unknown, count: unknown = 1): unknown {
  const items = toItems(value)
  const drawn: unknown[] = []
  while (items.length && drawn.length < asNumber(count)) {
    drawn.push(...items.splice(Math.floor(Math.random() * items.length), 1))
  }
  return count === 1 ? (drawn[0] ?? '') : drawn
}
