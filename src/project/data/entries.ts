import { statSync } from 'node:fs'
import { fail } from '../../diagnostics/diagnostic.ts'
import { momentOf } from '../../runtime/filters/moment.ts'
import { TypedDate } from '../front-matter.ts'
import { isPlainObject } from '../merge.ts'
import { requirePackage } from '../require.ts'
import type { Document } from './document.ts'
import { keyOf } from './names.ts'

type Fields = Record<string, unknown>

export interface FileTimes {
  _createdAt: string
  _updatedAt: string
}

/** An entry as it was read. Each email gets a copy of its own, so that `list.sort()` cannot affect the next. */
export interface Entry {
  value: unknown
  /** Readable, but not part of the entry's JSON. The entry's own fields win over them. */
  hidden: Fields
}

const TIME_KEYS = ['_createdAt', '_updatedAt'] as const

export function timesOf(file: string): FileTimes {
  const { birthtimeMs, mtimeMs } = statSync(file)
  // Some file systems keep no time of birth, and a copied file is born after its last change.
  const created = Math.min(birthtimeMs || mtimeMs, mtimeMs)
  return { _createdAt: new Date(created).toISOString(), _updatedAt: new Date(mtimeMs).toISOString() }
}

function define(object: object, key: string, value: unknown, enumerable: boolean): void {
  Object.defineProperty(object, key, { value, enumerable, writable: true, configurable: true })
}

/** Gives the fields of `value` camelCase keys. They stay readable under the names that the file has. */
export function toEntry(value: unknown, document: Document, defaults: Fields): Entry {
  if (!isPlainObject(value)) return { value, hidden: {} }
  const fields: Fields = {}
  const hidden = { ...defaults }
  for (const [name, field] of Object.entries(value)) {
    const key = keyOf(name)
    const refuse = (message: string, hint: string): never =>
      fail({ code: 'bad-data', message, at: document.originOf(value, name), hint })
    if (Object.hasOwn(fields, key)) refuse(`Two fields are both named "${key}".`, 'Rename one.')
    if (key === '_id' || key === '_createdAt' || key === '_updatedAt') {
      if (field === '' || field === null) continue
      if (key !== '_id' && !momentOf(field, 'UTC')) refuse(`"${field}" is not a date.`, 'Write it as 2030-12-31.')
    }
    fields[key] = field
    if (key !== name && name !== '__proto__') hidden[name] = field
  }
  if (fields.id) hidden._id = fields.id
  return { value: fields, hidden }
}

/** `copies` keeps YAML's aliases shared, which could otherwise loop or multiply without end. */
function copyValue(value: unknown, copies: Map<unknown, unknown>): unknown {
  if (typeof value !== 'object' || value === null) return value
  if (value instanceof TypedDate) return new TypedDate(String(value))
  if (copies.has(value)) return copies.get(value)
  const copy = Array.isArray(value) ? [] : {}
  copies.set(value, copy)
  for (const [key, item] of Object.entries(value)) define(copy, key, copyValue(item, copies), true)
  // Deeper keys may be data, such as currency codes, so there it is the camelCase name that is hidden.
  for (const key of Array.isArray(copy) ? [] : Object.keys(copy)) {
    if (!(keyOf(key) in copy)) define(copy, keyOf(key), (copy as Fields)[key], false)
  }
  return copy
}

function toDayjs(date: unknown, timeZone: string | undefined): unknown {
  const dayjs = requirePackage('dayjs')
  for (const plugin of ['advancedFormat', 'duration', 'relativeTime', 'utc']) {
    dayjs.extend(requirePackage(`dayjs/plugin/${plugin}.js`))
  }
  // Left alone, Day.js would show the clocks of the machine that builds.
  const moment = momentOf(date, timeZone)
  return dayjs.utc(moment?.time).utcOffset(moment?.offset ?? 0)
}

function toDate(written: unknown, timeZone: string | undefined): Date {
  const text = String(written)
  const date = new TypedDate(text)
  date.setTime(momentOf(text, timeZone)?.time ?? Number.NaN)
  return date
}

function defineLazily(object: object, key: string, get: () => unknown): void {
  if (Object.hasOwn(object, key)) return
  Object.defineProperty(object, key, { get, set: value => define(object, key, value, true), configurable: true })
}

export function copyEntry({ value, hidden }: Entry, timeZone?: string, copies = new Map()): unknown {
  if (!isPlainObject(value)) return copyValue(value, copies)
  const copy: Fields = {}
  for (const key in value) copy[key] = copyValue(value[key], copies)
  for (const key of TIME_KEYS) {
    const written = value[key] ?? hidden[key]
    if (key in copy) copy[key] = toDate(written, timeZone)
    defineLazily(copy, key, () => toDate(written, timeZone))
    defineLazily(copy, `${key}Date`, () => toDayjs(written, timeZone))
  }
  for (const key in hidden) if (!Object.hasOwn(copy, key)) define(copy, key, copyValue(hidden[key], copies), false)
  return copy
}

/** The array that templates see, with `getById`. An id is found whether it is given as a number or as text. */
export function copyList(entries: readonly Entry[], timeZone?: string): unknown[] {
  const copies = new Map()
  const list = entries.map(entry => copyEntry(entry, timeZone, copies))
  const byId = new Map(list.toReversed().map(entry => [String((entry as Fields | null)?._id), entry]))
  byId.delete('undefined')
  define(list, 'getById', (id: unknown) => byId.get(String(id)), false)
  return list
}
