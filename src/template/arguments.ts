import type { ComponentOptions } from '../project/config/language.ts'
import { isPlainObject } from '../project/merge.ts'
import { requirePackage } from '../project/require.ts'
import { hasToken } from '../syntax/shield.ts'
import type { Frame, Prop, Spellings } from './frame.ts'
import { isHole } from './input/term.ts'
import { propFor } from './props.ts'
import type { Scope } from './sandbox.ts'

/** The attributes of a component's tag, sorted out. */
export interface Arguments {
  values: Scope
  /** The names that were written with each prefix. */
  prefixed: Record<'aware' | 'merge' | 'computed', string[]>
  spellings: [unknown, Spellings][]
  /** Without their prefixes. */
  props: Prop[]
}

/** Notes how a value goes back into HTML, where escaping it would not give what the author wrote. */
export function noteSpelling(spellings: Arguments['spellings'], value: unknown, prop: Prop): void {
  if (isHole(value)) spellings.push([value, prop])
  if (typeof value !== 'string' && typeof value !== 'number') return
  const { markup, escaped } = prop
  const isJsonString = markup.startsWith('"') && !String(value).startsWith('"')
  if (!isJsonString && (markup !== String(value) || escaped !== markup)) spellings.push([value, prop])
}

/** The variable of a `:name` attribute: `:last-name` is `lastName`, and `:brand_ink` stays as it is. */
export function variableOf(name: string): string {
  return name.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase())
}

export function readArguments(passed: readonly Prop[], options: ComponentOptions, frame: Frame): Arguments {
  const spreadKey = (options.propsAttribute ?? 'props').toLowerCase()
  const result: Arguments = { values: {}, prefixed: { aware: [], merge: [], computed: [] }, spellings: [], props: [] }
  const add = (prop: Prop): void => {
    const { attribute, value } = prop
    result.props.push(prop)
    if (attribute.guarded || hasToken(attribute.name) || attribute.key === '__proto__') return
    result.values[attribute.name] = value
    // In HTML written in capitals, LABEL is still the prop `label`.
    if (attribute.name === attribute.name.toUpperCase()) result.values[attribute.key] = value
    noteSpelling(result.spellings, value, prop)
  }

  const spreads: Scope[] = []
  for (const prop of passed) {
    const [written = '', prefix] = /^(aware|merge|computed|):/.exec(prop.attribute.key) ?? []
    const bare = prop.attribute.name.slice(written.length)
    const name = prefix === '' ? variableOf(bare) : bare
    const key = name.toLowerCase()
    if (prefix) result.prefixed[prefix as keyof Arguments['prefixed']].push(name)
    const isSpread =
      (key === spreadKey || key === 'props' || key === 'locals') && (isPlainObject(prop.value) || isHole(prop.value))
    if (isSpread) spreads.push(prop.value as Scope)
    if (isSpread && key === spreadKey) continue
    const isPrivate = prop.isPrivate || isSpread || prefix === ''
    add(written || isSpread ? { ...prop, isPrivate, attribute: { ...prop.attribute, name, key } } : prop)
  }
  for (const [name, value] of spreads.flatMap(spread => Object.entries(spread))) {
    result.values[name] = value
    result.props.push(propFor(name, value, frame))
  }
  return result
}

const concatenate = (own: unknown, passed: unknown): unknown => (Array.isArray(own) ? own.concat(passed) : undefined)

/** The variables that a props script's exports and the passed attributes make between them. */
export function settleExports(exported: Scope, { values, prefixed }: Arguments, options: ComponentOptions): Scope {
  const settled = { ...exported }
  for (const name of options.exportsAreDefaults ? Object.keys(exported) : []) {
    if (Object.hasOwn(values, name) && !prefixed.computed.includes(name)) settled[name] = values[name]
  }
  for (const name of prefixed.merge) {
    if (!Object.hasOwn(exported, name) || exported[name] === values[name]) continue
    const customizer = options.mergeCustomizer ?? concatenate
    const mergeWith = requirePackage('lodash/mergeWith.js')
    const copy = mergeWith({}, { [name]: exported[name] })
    settled[name] = mergeWith(copy, { [name]: values[name] }, customizer)[name]
  }
  return settled
}
