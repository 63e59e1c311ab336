import type { Config } from './config.ts'

type Plain = Record<string, unknown>

export function isPlainObject(value: unknown): value is Plain {
  if (typeof value !== 'object' || value === null) return false
  const prototype = Object.getPrototypeOf(value)
  // Comparing with Object.prototype would miss objects that template scripts make in their own realm.
  return prototype === null || Object.getPrototypeOf(prototype) === null
}

/** Objects merge deeply and arrays concatenate, the stronger first. `null` and `undefined` override nothing. */
export function merge<T extends object>(weaker: T, stronger: Partial<T>): T {
  const result = { ...weaker } as Plain
  for (const [key, value] of Object.entries(stronger)) {
    if (value === undefined || value === null || key === '__proto__') continue
    const existing = result[key]
    if (Array.isArray(value) && Array.isArray(existing)) result[key] = [...value, ...existing]
    else if (isPlainObject(value) && isPlainObject(existing)) result[key] = merge(existing, value)
    else result[key] = value
  }
  return result as T
}

/** These hold live plugins and presets, whose identity is their cache key. */
const SHARED_KEYS = new Set(['tailwind', 'postcss', 'posthtml', 'markdown'])

/** A copy that a hook or an expression can change without affecting the next email. */
export function cloneConfig(config: Config): Config {
  const copies = new Map<unknown, unknown>()
  const clone = (value: unknown): unknown => {
    if (!Array.isArray(value) && !isPlainObject(value)) return value
    if (copies.has(value)) return copies.get(value)
    const copy = (Array.isArray(value) ? [] : {}) as Plain
    copies.set(value, copy)
    for (const [key, item] of Object.entries(value)) copy[key] = SHARED_KEYS.has(key) ? item : clone(item)
    return copy
  }
  return clone(config) as Config
}
