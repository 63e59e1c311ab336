import { requirePackage } from '../project/require.ts'
import type { Scope } from './sandbox.ts'

/** The name that scripts know, to lodash's. */
const FROM_LODASH: Record<string, string> = {
  each: 'each',
  defaults: 'defaults',
  assign: 'assignWith',
  merge: 'mergeWith',
  template: 'template',
  get: 'get',
  has: 'has',
  isPlainObject: 'isPlainObject',
  isObject: 'isObjectLike',
  isArray: 'isArray',
  isEmpty: 'isEmpty',
  isBoolean: 'isBoolean',
  isUndefined: 'isUndefined',
  isNull: 'isNull',
  isNil: 'isNil',
}

/** Each is loaded at its first call. */
const LODASH = Object.fromEntries(
  Object.entries(FROM_LODASH).map(([name, id]) => [
    name,
    (...args: unknown[]) => requirePackage(`lodash/${id}.js`)(...args),
  ]),
)

/** The functions that props scripts can call, for one email. */
export function createScriptHelpers(): Scope {
  let lastId = 0
  return {
    uniqueId: (prefix = '') => `${prefix}${++lastId}`,
    isEnabled: (value: unknown) => value === true || value === '',
    ...LODASH,
  }
}
