import type { Origin } from '../diagnostics/origin.ts'
import type { ComponentOptions } from '../project/config/language.ts'
import { createAttribute, getAttribute, hasAttribute, takeAttribute } from '../syntax/attributes.ts'
import { decodeAttribute, decodeText } from '../syntax/entities.ts'
import { print } from '../syntax/print.ts'
import { unshield } from '../syntax/shield.ts'
import {
  append,
  appendAll,
  cloneNodes,
  createElement,
  type Element,
  findAll,
  hasContent,
  isBlank,
  isElement,
  type Node,
  rewrite,
  walk,
} from '../syntax/tree.ts'
import { originOf } from './code-attribute.ts'
import { expandInside, type Frame, type Instance, type Step, spend, type Unit } from './frame.ts'
import type { Use } from './instantiate.ts'
import { FILL, FILTER_BLOCK, isInterim, PUSH } from './interim.ts'
import { compileElement, compileStartTag } from './markup.ts'
import { parseJson } from './props.ts'
import type { Scope } from './sandbox.ts'

/** How a fill meets what its slot holds so far. A plug replaces the default, and follows other fills. */
type Manner = 'replace' | 'append' | 'prepend' | 'plug'

const NAME = ':name'
const MANNER = ':manner'

export const isFill = (node: Node): boolean => isElement(node) && node.name === FILL

export function fillName(fill: Element): string {
  return getAttribute(fill, NAME) ?? ''
}

export function createFill(name: string, manner: Manner, content: Node[], origin: Origin | undefined): Element {
  return createElement(FILL, [createAttribute(NAME, name), createAttribute(MANNER, manner)], content, origin)
}

/** `<fill:name>`. Its other attributes are the slot's props. */
export function compileFill(element: Element, unit: Unit): Step {
  const start = compileStartTag(element, unit)
  const content = unit.compile(element.content, unit)
  return (frame, out) => {
    const tag = start(frame)
    const manner = (['append', 'prepend'] as const).find(name => hasAttribute(tag, name)) ?? 'replace'
    const name = tag.tag.slice(unit.dialect.spelling.fillPrefix.length)
    const fill = createFill(name, manner, expandInside(content, frame, tag.origin as Origin), tag.origin)
    fill.attributes.push(...tag.attributes.filter(({ key }) => !['append', 'prepend', 'aware'].includes(key)))
    out.push(fill)
  }
}

/** Compiles the attribute that names a slot. */
export function compileSlotName(element: Element, key: string, unit: Unit): (frame: Frame) => string {
  const start = compileStartTag({ ...element, attributes: element.attributes.filter(one => one.key === key) }, unit)
  return frame => decodeAttribute(unshield(takeAttribute(start(frame), key) ?? '')).trim() || 'default'
}

/** `<template slot="name">`, or any element with `:plug="name"`. */
export function compilePlug(element: Element, unit: Unit): Step {
  const key = hasAttribute(element, ':plug') ? ':plug' : 'slot'
  const nameOf = compileSlotName(element, key, unit)
  const bare = { ...element, attributes: element.attributes.filter(one => one.key !== key) }
  const content = unit.compile(key === 'slot' ? element.content : [bare], unit)
  return (frame, out) => {
    const { layout, lenient } = frame.run.config
    const isContent = frame.inComponent || (typeof layout === 'string' && !lenient)
    if (!isContent && key === 'slot') return compileElement(element, unit, content)(frame, out)
    const name = nameOf(frame)
    if (name === 'default') return content(frame, out)
    const at = originOf(element, frame, unit)
    out.push(createFill(name, 'plug', expandInside(content, frame, at), at))
  }
}

/** A fill leaves its place, and takes the filter blocks around it along. */
function carryFilters(content: readonly Node[]): void {
  for (const block of findAll(content, ({ name }) => name === FILTER_BLOCK).reverse()) {
    for (const fill of findAll(block.content, isFill)) {
      const isCarried = findAll(fill.content, ({ origin }) => origin === block.origin).length > 0
      if (!isCarried) fill.content = [{ ...block, content: fill.content }]
    }
  }
}

/** The fills in some content by their names, followed by those that its file, `outer`, passes on. */
export function gatherFills(
  content: readonly Node[],
  outer: Instance | undefined,
  { isTransparent, isBase }: Pick<Use, 'isTransparent' | 'isBase'>,
): Instance['fills'] {
  const keyOf = (fill: Element): string => fillName(fill).toLowerCase()
  const found = findAll(content, isFill)
  if (found.length) carryFilters(content)
  const given = [...(outer?.fills.values() ?? [])].flat()
  // What `outer` was given comes by here when it yields its content. A plug is for the tag that it was written in, and
  // a fill that has been handed on inside another of the same name must not count twice.
  const staysOutside = (fill: Element): boolean => {
    if (!given.includes(fill)) return false
    if (getAttribute(fill, MANNER) === 'plug' && !isBase) return true
    return !!outer?.placed.has(fill) && found.some(other => keyOf(other) === keyOf(fill) && !given.includes(other))
  }

  const fills: Instance['fills'] = new Map()
  for (const fill of [...found.filter(one => !staysOutside(one)), ...(isTransparent ? given : [])]) {
    fills.set(keyOf(fill), [...(fills.get(keyOf(fill)) ?? []), fill])
  }
  return fills
}

/** Whether a node of a component's content is something for its default slot. */
export const isDefaultContent = (node: Node): boolean =>
  !isBlank(node) && !(isElement(node) && [FILL, PUSH].includes(node.name))

function textOf(nodes: readonly Node[]): string {
  return nodes.map(node => (hasContent(node) ? textOf(node.content) : typeof node === 'string' ? node : '')).join('')
}

const CONTENT = Symbol('content')

/** Shared, since a getter of its own would keep its email alive until the next full collection. */
const READINGS: PropertyDescriptorMap & ThisType<{ [CONTENT](): Node[] }> = {
  source: {
    enumerable: true,
    get(): string {
      return unshield(print(this[CONTENT]()))
    },
  },
  text: {
    enumerable: true,
    get(): string {
      return unshield(decodeText(textOf(this[CONTENT]())))
    },
  },
}

function describe(content: () => Node[]): Scope {
  return Object.defineProperties({ filled: true, [CONTENT]: content }, READINGS)
}

/** What templates read as `$slots`. */
export function describeFills({ fills, content }: Instance, options: ComponentOptions): Scope {
  const $slots: Scope = {}
  if (content.some(isDefaultContent)) {
    const value = describe(() => content.filter(node => !(isElement(node) && isInterim(node.name))))
    // Hidden, as templates may count or list the named ones.
    Object.defineProperty($slots, 'default', { value, writable: true })
  }
  for (const fill of [...fills.values()].flat()) {
    const texts = fill.attributes
      .slice(2)
      .map(({ name, value = '' }) => [name, decodeAttribute(unshield(value))] as const)
    const props = Object.fromEntries(texts.map(([name, text]) => [name, parseJson(text, text)]))
    $slots[fillName(fill)] = Object.assign(
      describe(() => fill.content),
      { [options.propsSlot ?? 'props']: props },
    )
  }
  return $slots
}

function place(nodes: Node[], instance: Instance, frame: Frame, at: Origin): Node[] {
  if (frame.children) return []
  const isFirst = !instance.placed.has(nodes)
  instance.placed.add(nodes)
  if (isFirst) return nodes
  walk(nodes, () => spend(frame.run, 'elements', 1, at))
  spend(frame.run, 'outputSize', print(nodes).length, at)
  return cloneNodes(nodes)
}

export function compileYield(element: Element, unit: Unit, fallback = unit.compile(element.content, unit)): Step {
  return (frame, out) => {
    const { instance } = frame
    if (!instance?.content.length) return fallback(frame, out)
    appendAll(out, place(instance.content, instance, frame, originOf(element, frame, unit)))
  }
}

/** Puts a slot's fills in its place. Each meets what the ones before it have made, starting from the default. */
export function fillSlot(name: string, fallback: Step, frame: Frame, at: Origin, out: Node[]): void {
  const instance = frame.instance as Instance
  const fills = frame.instance?.fills.get(name.toLowerCase()) ?? []
  let steps = [fallback]
  for (const [index, fill] of fills.entries()) {
    const step: Step = () => appendAll(out, place(fill.content, instance, frame, at))
    const manner = getAttribute(fill, MANNER)
    if (manner === 'prepend') steps.unshift(step)
    else if (manner === 'append' || (manner === 'plug' && index > 0)) steps.push(step)
    else steps = [step]
    instance.placed.add(fill)
  }
  for (const step of steps) step(frame, out)
}

/** `<slot:name>`. */
export function compileSlot(element: Element, unit: Unit): Step {
  const name = element.name.slice(unit.dialect.spelling.slotPrefix.length)
  const fallback = unit.compile(element.content, unit)
  return (frame, out) => fillSlot(name, fallback, frame, originOf(element, frame, unit), out)
}

/** In a Maizzle project, a file with a `<yield>` has no other tag for its content. */
export function hasOnlyYield({ dialect, file }: Unit): boolean {
  return dialect.spelling.isLenient && /<yield[\s/>]/i.test(file.text)
}

/** `<slot>` and `<:slot>`, with or without a name. Outside a component they are markup. */
export function compilePlainSlot(element: Element, unit: Unit): Step {
  if (element.name === 'slot' && !hasAttribute(element, 'name') && hasOnlyYield(unit))
    return compileElement(element, unit)
  const nameOf = compileSlotName(element, 'name', unit)
  const fallback = unit.compile(element.content, unit)
  const content = compileYield(element, unit, () => undefined)
  return (frame, out) => {
    const { instance } = frame
    if (!instance) return compileElement(element, unit, fallback)(frame, out)
    const name = nameOf(frame)
    const at = originOf(element, frame, unit)
    if (name === 'default' && instance.content.some(isDefaultContent)) return content(frame, out)
    fillSlot(name, fallback, frame, at, out)
    // A tag that extends another hands it the plugs that it has no slot for.
    if (name === 'default' && element.name === ':slot') content(frame, out)
  }
}

/** Fills that found their slot are spent. The rest, and pushes, go on outwards even if the content was not placed. */
export function settleContent(
  output: Node[],
  { content, fills, placed }: Instance,
  outer: Instance | undefined,
): Node[] {
  if (!placed.has(content)) {
    for (const node of content) if (isElement(node) && (isFill(node) || node.name === PUSH)) append(output, node)
  }
  const spent = [...fills.values()].flat().filter(fill => placed.has(fill))
  for (const fill of spent) outer?.placed.add(fill)
  const names = new Set(spent.map(fill => fillName(fill).toLowerCase()))
  return names.size
    ? rewrite(output, node =>
        isElement(node) && isFill(node) && names.has(fillName(node).toLowerCase()) ? [] : undefined,
      )
    : output
}
