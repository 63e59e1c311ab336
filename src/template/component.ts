import { fail } from '../diagnostics/diagnostic.ts'
import type { Origin } from '../diagnostics/origin.ts'
import { isPlainObject } from '../project/merge.ts'
import { decodeAttribute } from '../syntax/entities.ts'
import { print } from '../syntax/print.ts'
import { hasToken, unshield } from '../syntax/shield.ts'
import { appendAll, type Element, findAll, isElement, type Node, rewrite } from '../syntax/tree.ts'
import { originOf } from './code-attribute.ts'
import { fallThrough, takeRoot } from './fall-through.ts'
import {
  type Aware,
  expandInside,
  type Frame,
  type Instance,
  type Spellings,
  type Step,
  spend,
  type Template,
  type Unit,
} from './frame.ts'
import { compileElement } from './markup.ts'
import { compileParts } from './parts.ts'
import { compileProps, type Prop, parseJson } from './props.ts'
import { createScope, type Scope } from './sandbox.ts'
import { runScripts } from './scripts.ts'
import { fillName, withRole } from './slots.ts'
import { interpolate, writeEscaped } from './write.ts'

/** A component may use itself, as a tree menu does. Past this many levels, it is not going to stop. */
const MAX_RECURSION = 64

function refuseCycle(template: Template, at: Origin): void {
  const chain: Origin[] = []
  for (let use: Origin | undefined = at; use; use = use.usedAt) chain.unshift(use)
  const turns = chain.flatMap((use, index) => (use.file === template.file ? [index] : []))
  if (turns.length < MAX_RECURSION) return
  const [first, second] = turns as [number, number]
  const files = chain.slice(first, second + 1).map(use => use.file.path)
  fail({
    code: 'component-cycle',
    message: `Components use each other without end: ${files.join(' → ')}.`,
    at: chain[second - 1],
    hint: 'Remove one of the tags, or put it under a condition that ends the recursion.',
  })
}

interface Arguments {
  values: Scope
  awareNames: string[]
  spellings: [unknown, Spellings][]
  /** In the form in which they may fall through. */
  props: Prop[]
}

function readArguments(passed: readonly Prop[], frame: Frame): Arguments {
  const spreadKey = (frame.run.config.components?.propsAttribute ?? 'props').toLowerCase()
  const result: Arguments = { values: {}, awareNames: [], spellings: [], props: [] }
  const add = (prop: Prop): void => {
    const { attribute, value, markup, escaped } = prop
    result.props.push(prop)
    if (attribute.guarded || hasToken(attribute.name) || attribute.key === '__proto__') return
    result.values[attribute.name] = value
    // In HTML written in capitals, LABEL is still the prop `label`.
    if (attribute.name === attribute.name.toUpperCase()) result.values[attribute.key] = value
    if (typeof value !== 'string' && typeof value !== 'number') return
    const isJsonString = markup.startsWith('"') && !String(value).startsWith('"')
    if (!isJsonString && (markup !== String(value) || escaped !== markup)) result.spellings.push([value, prop])
  }

  const spreads: Scope[] = []
  for (const prop of passed) {
    const name = prop.attribute.name.replace(/^(aware|merge):/i, '')
    if (prop.attribute.key.startsWith('aware:')) result.awareNames.push(name)
    if (name.toLowerCase() === spreadKey && isPlainObject(prop.value)) spreads.push(prop.value)
    else add({ ...prop, attribute: { ...prop.attribute, name, key: name.toLowerCase() } })
  }
  for (const [name, value] of spreads.flatMap(spread => Object.entries(spread))) {
    const markup = value === null || typeof value === 'function' ? 'null' : writeEscaped(value, frame, 'attribute')
    result.values[name] = value
    result.props.push({ attribute: { name, key: name.toLowerCase(), value: markup }, value, markup, escaped: markup })
  }
  return result
}

function pick(scope: Scope, names: readonly string[]): Scope {
  return Object.fromEntries(names.map(name => [name, scope[name]]))
}

function describeFills(fills: Iterable<Element>, frame: Frame): Scope {
  const key = frame.run.config.components?.propsSlot ?? 'props'
  const $slots: Scope = {}
  for (const fill of fills) {
    const attributes = fill.attributes.filter(one => !['append', 'prepend', 'aware'].includes(one.key))
    const values = attributes.map(({ name, value = '' }) => [name, decodeAttribute(unshield(value))] as const)
    $slots[fillName(fill, frame.run)] = {
      filled: true,
      get source(): string {
        return unshield(print(fill.content))
      },
      [key]: Object.fromEntries(values.map(([name, text]) => [name, parseJson(text, text)])),
    }
  }
  return $slots
}

/** Fills that found their slot are spent. The rest, and pushes, go on outwards even if the content was not placed. */
function settleContent(output: Node[], instance: Instance, fills: readonly Element[], frame: Frame): Node[] {
  const isFill = withRole('fill', frame.run)
  const isPush = withRole('push', frame.run)
  const spent = new Set(fills.filter(fill => instance.placed.has(fill.content)).map(fill => fill.name))
  if (!instance.placed.has(instance.content)) {
    output.push(...instance.content.filter(node => isElement(node) && (isFill(node) || isPush(node))))
  }
  return spent.size ? rewrite(output, node => (isElement(node) && spent.has(node.name) ? [] : undefined)) : output
}

function instantiate(template: Template, passed: Prop[], content: Step, frame: Frame, at: Origin): Node[] {
  const { run } = frame
  const options = run.config.components ?? {}
  const { values, awareNames, spellings, props } = readArguments(passed, frame)

  const reach = (from: Scope): Aware => ({
    values: { ...frame.aware.values, ...pick(from, awareNames) },
    spellings: awareNames.length ? [...frame.aware.spellings, ...spellings] : frame.aware.spellings,
  })
  const given = expandInside(content, { ...frame, inComponent: true, aware: reach(values) }, at)
  const fills = findAll(given, withRole('fill', run))
  const instance: Instance = {
    content: given,
    fills: new Map(fills.map(fill => [fillName(fill, run).toLowerCase(), fill])),
    placed: new Set(),
  }
  const $slots = describeFills(instance.fills.values(), frame)
  const scope = createScope({ ...frame.aware.values, ...values, $slots }, run.globals)
  const inner: Frame = {
    run,
    scope,
    instance,
    usedAt: at,
    aware: frame.aware,
    spellings: new Map([...frame.aware.spellings, ...spellings]),
    inComponent: true,
  }

  let exported: Scope = {}
  if (template.propsScripts.length) {
    const all = { ...run.globals, ...frame.aware.values, ...values }
    const variables = { ...options.utilities, page: run.globals.page, $slots, [options.propsContext ?? 'props']: all }
    exported = runScripts(template.propsScripts, createScope(variables, run.helpers), inner)
  }
  Object.assign(scope, exported)
  Object.assign(scope, runLocalsScripts(template, inner))
  inner.aware = reach(scope)

  const output = settleContent(expandInside(template.body, inner, at), instance, fills, frame)
  const root = takeRoot(output, run.dialect)
  const isTaken = ({ attribute: { name, key } }: Prop): boolean =>
    Object.hasOwn(exported, name) ||
    Object.hasOwn(exported, key) ||
    name in run.globals ||
    Object.hasOwn(frame.aware.values, name)
  if (root)
    fallThrough(
      props.filter(prop => !isTaken(prop)),
      root,
      options,
    )
  return output
}

export function runLocalsScripts({ localsScripts }: Template, frame: Frame): Scope {
  if (!localsScripts.length) return {}
  return runScripts(localsScripts, createScope({ locals: createScope({}, frame.scope) }), frame)
}

export function compileComponent(element: Element, unit: Unit): Step {
  const tag = compileParts(element.tag, unit)
  const props = compileProps(element, unit)
  const content = unit.compile(element.content, unit)
  const { sourceAttribute } = unit.dialect.spelling

  return (frame, out) => {
    const at = originOf(element, frame, unit)
    const passed = props(frame)
    const source = passed.find(({ attribute }) => attribute.key === sourceAttribute)
    const found = frame.run.components.find(
      unshield(interpolate(tag, frame, 'attribute')),
      source && String(source.value),
      at,
    )
    if (!found) return compileElement(element, unit)(frame, out)
    spend(frame.run, 'elements', 1, at)
    refuseCycle(found.template, at)
    const rest = found.byPath ? passed.filter(prop => prop !== source) : passed
    appendAll(out, instantiate(found.template, rest, content, frame, at))
  }
}
