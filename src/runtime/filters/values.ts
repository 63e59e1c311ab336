import { Safe } from '../markup.ts'

export interface FilterContext {
  locale?: string
  timeZone?: string
}

export function isNil(value: unknown): value is null | undefined {
  return value === null || value === undefined
}

/** The built-in type of a value, such as `Date`. Unlike `instanceof`, it holds across realms. */
export function typeTag(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1)
}

export function isTextual(value: unknown): value is string | Safe {
  return typeof value === 'string' || value instanceof Safe
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeTag(value) === 'Object' && !(value instanceof Safe)
}

export function asText(value: unknown): string {
  return Array.isArray(value) ? value.map(asText).join('') : String(value ?? '')
}

/** As in Liquid, what is no number counts as 0. But `12,50` and `$3` are meant as numbers, and 0 would be wrong. */
export function asNumber(value: unknown): number {
  if (isTextual(value) && Number.isNaN(Number(value)) && /\d/.test(asText(value))) {
    throw new TypeError(`"${value}" is not a number.`)
  }
  return Number(value) || 0
}

/** A new array, so that no filter changes its input. */
export function asList(value: unknown): unknown[] {
  if (isNil(value)) return []
  return Array.isArray(value) || typeTag(value) === 'Set' ? Array.from(value as unknown[]) : [value]
}

export function entriesOf(value: unknown): [unknown, unknown][] {
  return typeTag(value) === 'Map' ? [...(value as Map<unknown, unknown>)] : Object.entries(value ?? {})
}

/** What a key such as `author.name`, or a function, picks from an item. Without a key, the item itself. */
export function pickKey(item: unknown, key: unknown): unknown {
  if (typeof key === 'function') return key(item)
  let picked = item
  for (const name of asText(key).match(/[^.[\]]+/g) ?? []) picked = (picked as Record<string, unknown>)?.[name]
  return picked
}

/** In Liquid, `0` and the empty string are true. */
export function isLiquidTruthy(value: unknown): boolean {
  return !isNil(value) && value !== false
}
