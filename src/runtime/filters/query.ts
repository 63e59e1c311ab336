import { Safe } from '../markup.ts'
import { asList, asText, entriesOf, isLiquidTruthy, isNil, isRecord, isTextual, pickKey } from './values.ts'

type Test = (item: unknown, operand: unknown) => boolean

function isNumeric(value: unknown): boolean {
  return typeof value === 'string' && /^-?\d+(?:\.\d+)?$/.test(value)
}

/** Missing values come last. */
function compareValues(a: unknown, b: unknown): number {
  if (isNil(a) || isNil(b)) return Number(isNil(a)) - Number(isNil(b))
  return Number((a as number) > (b as number)) - Number((a as number) < (b as number))
}

function foldCase(value: unknown): unknown {
  return isTextual(value) ? asText(value).toLowerCase() : value
}

function sortedBy(items: unknown[], keyOf: (item: unknown) => unknown, direction = 1): unknown[] {
  return items.sort((a, b) => direction * compareValues(keyOf(a), keyOf(b)))
}

/** Liquid's `sort(key)`, or, with a boolean first, Nunjucks' `sort(reverse, caseSensitive, key)`. */
export function sortItems(value: unknown, key?: unknown, isCaseSensitive?: unknown, lastKey?: unknown): unknown[] {
  if (typeof key !== 'boolean') return sortedBy(asList(value), item => pickKey(item, key))
  const keyOf = (item: unknown): unknown => pickKey(item, lastKey)
  return sortedBy(asList(value), isCaseSensitive ? keyOf : item => foldCase(keyOf(item)), key ? -1 : 1)
}

export function sortNatural(value: unknown, key?: unknown): unknown[] {
  return sortedBy(asList(value), item => {
    const picked = pickKey(item, key)
    return isNil(picked) ? picked : foldCase(asText(picked))
  })
}

/** For the columns of a spreadsheet, whose numbers are text. */
export function sortNumeric(value: unknown, key?: unknown): unknown[] {
  return sortedBy(asList(value), item => {
    const picked = pickKey(item, key)
    return typeof picked === 'number' || isNumeric(picked) ? Number(picked) : undefined
  })
}

export function sortEntries(value: unknown, isCaseSensitive?: unknown, by: unknown = 'key'): unknown[] {
  if (by !== 'key' && by !== 'value') throw new RangeError('Entries are sorted by "key" or by "value".')
  return sortedBy(entriesOf(value), entry => {
    const picked = pickKey(entry, by === 'key' ? 0 : 1)
    return !isCaseSensitive && isTextual(picked) ? asText(picked).toUpperCase() : picked
  })
}

function isSameValue(a: unknown, b: unknown): boolean {
  if (a instanceof Safe || b instanceof Safe) return asText(a) === asText(b)
  if (!Array.isArray(a) || !Array.isArray(b)) return a === b || (isNil(a) && isNil(b))
  return a.length === b.length && a.every((item, index) => isSameValue(item, b[index]))
}

function matcherFor(key: unknown, expected: unknown): (item: unknown) => boolean {
  if (expected !== undefined) return item => isSameValue(pickKey(item, key), expected)
  return item => (typeof key === 'function' ? Boolean(key(item)) : isLiquidTruthy(pickKey(item, key)))
}

export function whereItems(value: unknown, key: unknown, expected?: unknown): unknown[] {
  return asList(value).filter(matcherFor(key, expected))
}

export function findItem(value: unknown, key: unknown, expected?: unknown): unknown {
  return asList(value).find(matcherFor(key, expected)) ?? null
}

export function findItemIndex(value: unknown, key: unknown, expected?: unknown): number | null {
  const index = asList(value).findIndex(matcherFor(key, expected))
  return index < 0 ? null : index
}

export function hasItem(value: unknown, key: unknown, expected?: unknown): boolean {
  return asList(value).some(matcherFor(key, expected))
}

/** Nunjucks' tests, for `select` and `reject`. */
function testNamed(name: unknown): Test | undefined {
  const tests: Record<string, Test> = {
    truthy: item => Boolean(item),
    falsy: item => !item,
    defined: item => item !== undefined,
    undefined: item => item === undefined,
    null: item => item === null,
    number: item => typeof item === 'number',
    string: item => typeof item === 'string',
    callable: item => typeof item === 'function',
    escaped: item => item instanceof Safe,
    iterable: item => Symbol.iterator in Object(item),
    mapping: isRecord,
    lower: item => asText(item).toLowerCase() === item,
    upper: item => asText(item).toUpperCase() === item,
    odd: item => Math.abs(Number(item) % 2) === 1,
    even: item => Number(item) % 2 === 0,
    divisibleby: (item, operand) => Number(item) % Number(operand) === 0,
    'eq equalto sameas': (item, operand) => item === operand,
    ne: (item, operand) => item !== operand,
    'gt greaterthan': (item, operand) => (item as number) > (operand as number),
    'lt lessthan': (item, operand) => (item as number) < (operand as number),
    ge: (item, operand) => (item as number) >= (operand as number),
    le: (item, operand) => (item as number) <= (operand as number),
  }
  return Object.entries(tests).find(([names]) => names.split(' ').includes(name as string))?.[1]
}

function selectorFor(name: unknown, operand: unknown): (item: unknown) => boolean {
  const test = typeof name === 'function' ? (name as Test) : testNamed(name ?? 'truthy')
  if (!test) throw new RangeError(`There is no test "${asText(name)}".`)
  return item => test(item, operand)
}

export function selectItems(value: unknown, test?: unknown, operand?: unknown): unknown[] {
  return asList(value).filter(selectorFor(test, operand))
}

/** Liquid's `reject(key, value)`. Items that have no keys are put to Nunjucks' test of that name. */
export function rejectItems(value: unknown, key?: unknown, expected?: unknown): unknown[] {
  const items = asList(value)
  const isTest = !items.some(isRecord) && testNamed(key ?? 'truthy')
  const matches = isTest ? selectorFor(key, expected) : matcherFor(key, expected)
  return items.filter(item => !matches(item))
}

export function selectByKey(value: unknown, key: unknown, test?: unknown, operand?: unknown): unknown[] {
  const matches = selectorFor(test, operand)
  return asList(value).filter(item => matches(pickKey(item, key)))
}

export function rejectByKey(value: unknown, key: unknown, test?: unknown, operand?: unknown): unknown[] {
  const matches = selectorFor(test, operand)
  return asList(value).filter(item => !matches(pickKey(item, key)))
}

/** Liquid's form: a list of `{ name, items }`. */
export function groupItems(value: unknown, key: unknown): { name: unknown; items: unknown[] }[] {
  const groups = new Map<unknown, unknown[]>()
  for (const item of asList(value)) {
    const name = pickKey(item, key)
    if (!groups.has(name)) groups.set(name, [])
    groups.get(name)?.push(item)
  }
  return Array.from(groups, ([name, items]) => ({ name, items }))
}

/** Nunjucks' form: an object of lists. */
export function groupByName(value: unknown, key: unknown): Record<string, unknown[]> {
  return Object.fromEntries(
    groupItems(value, (item: unknown) => String(pickKey(item, key))).map(group => [group.name, group.items]),
  )
}
