import { fail } from '../diagnostics/diagnostic.ts'
import type { Origin } from '../diagnostics/origin.ts'
import { envOf } from '../project/options.ts'
import { copyAttribute, removeAttributes, setAttribute } from '../syntax/attributes.ts'
import { parseHtml } from '../syntax/parse.ts'
import { hasToken, mapOutsideTokens } from '../syntax/shield.ts'
import {
  type Attribute,
  append,
  appendAll,
  type Conditional,
  cloneNodes,
  type Element,
  isElement,
  type Markup,
  type Node,
  RAW_TEXT_TAGS,
  rawText,
  walk,
} from '../syntax/tree.ts'
import { expandInside, type Frame, originAt, type Step, spend, type Unit } from './frame.ts'
import { compileParts, evaluate, isInterpolation, Missing, type Part } from './parts.ts'
import { interpolate, writeValue } from './write.ts'

function parseValue(html: string, frame: Frame, at: Origin): Node[] {
  const { run } = frame
  // The email inside its layout keeps its nodes, and with them their places.
  const [before = '', ...after] = run.body?.html ? html.split(run.body.html) : []
  if (run.body && after.length === 1) {
    return [...parseValue(before, frame, at), ...cloneNodes(run.body.nodes), ...parseValue(after.join(''), frame, at)]
  }
  const nodes = parseHtml(html, { finder: run.dialect.finder, limits: run.limits }, at)
  walk(nodes, () => spend(run, 'elements', 1, at))
  return nodes
}

export function compileText(text: string, unit: Unit): Step {
  const parts = compileParts(text, unit)
  const first = parts.find(isInterpolation)
  const isRaw = parts.some(part => isInterpolation(part) && part.isRaw)
  // Raw values may open and close a tag between them. Any other stands alone, so that data cannot complete a tag.
  const runs = isRaw ? [parts] : parts.map(part => [part])
  return (frame, out) => {
    const at = originAt(frame, unit.file, first?.offset)
    for (const run of runs) {
      const html = interpolate(run, frame, 'text')
      spend(frame.run, 'outputSize', html.length, at)
      if ((isRaw || isInterpolation(run[0])) && html.includes('<')) appendAll(out, parseValue(html, frame, at))
      else append(out, html)
    }
  }
}

/** The text of a `<style>`, `<script>` or `<title>`, which holds no tags. */
function compileRawText(element: Element, unit: Unit): Step {
  const parts = compileParts(rawText(element), unit)
  const place = element.name === 'style' || element.name === 'script' ? element.name : 'text'
  return (frame, out) => {
    const text = interpolate(parts, frame, place)
    spend(frame.run, 'outputSize', text.length, originAt(frame, unit.file, element.origin?.offset))
    append(out, text)
  }
}

export function compileMarkup(markup: Markup, unit: Unit): Step {
  const parts = compileParts(markup.text, unit)
  return (frame, out) => {
    const text = interpolate(parts, frame, 'text')
    const origin = originAt(frame, unit.file, markup.origin?.offset)
    spend(frame.run, 'outputSize', text.length, origin)
    out.push({ ...markup, text, origin })
  }
}

export function compileConditional(conditional: Conditional, unit: Unit): Step {
  const condition = compileParts(conditional.condition, unit)
  const content = unit.compile(conditional.content, unit)
  return (frame, out) => {
    const inside = expandInside(content, frame, originAt(frame, unit.file, undefined))
    out.push({ ...conditional, condition: interpolate(condition, frame, 'text'), content: inside })
  }
}

/** Whether an attribute that is one expression has no value to speak of, so that a component leaves it out. */
export function isAbsent(value: unknown, frame: Frame): boolean {
  if (!(value instanceof Missing)) return value === 'undefined' || value === 'null'
  return value.isOptional || (value.looksOurs && !!frame.inBlock) || frame.run.expressions.missingLocal === 'undefined'
}

/** The value of an attribute; null if the attribute is to be left out. */
function attributeValue(parts: readonly Part[], frame: Frame): string | null {
  const [only] = parts
  if (parts.length !== 1 || !isInterpolation(only)) return interpolate(parts, frame, 'attribute')
  const value = evaluate(only, frame)
  const isLacking = value instanceof Missing && frame.run.bound?.lacks(only.source, frame.scope)
  return frame.inComponent && !isLacking && isAbsent(value, frame) ? null : writeValue(only, value, frame, 'attribute')
}

/** An expression in place of a name: `{{{ }}}` may give any attributes, and `{{ }}` only names. */
function computedAttributes(parts: Part[], attribute: Attribute, frame: Frame, at: Origin): Attribute[] {
  const name = interpolate(parts, frame, 'attribute')
  if (!parts.some(part => isInterpolation(part) && part.isRaw)) {
    mapOutsideTokens(name, plain => {
      if (!/[=&/]/.test(plain)) return plain
      return fail({
        code: 'bad-expression',
        message: `Data cannot write attributes, and this gives "${plain.slice(0, 60)}" where a name belongs.`,
        at,
        hint: 'Use {{{ }}} for markup that you trust.',
      })
    })
  }
  if (!/[\s=]/.test(name)) return name ? [{ ...attribute, name, key: name.toLowerCase() }] : []
  const [holder] = parseValue(`<br ${name}>`, frame, at)
  const attributes = isElement(holder) ? holder.attributes : []
  const last = attributes.at(-1)
  if (last && attribute.value !== undefined) last.value = attribute.value
  return attributes.map(one => ({ ...one, offset: attribute.offset, guarded: attribute.guarded || one.guarded }))
}

const isDashed = ({ key }: Attribute): boolean => key.includes('-')

/** `src-production="…"` sets `src` in that environment. */
export function applyEnvironment(element: Element, env: string): void {
  if (!element.attributes.some(isDashed)) return
  const suffix = `-${env.toLowerCase()}`
  const isForEnv = ({ key }: Attribute): boolean => key.endsWith(suffix)
  if (!element.attributes.some(isForEnv)) return
  const chosen = element.attributes.filter(isForEnv)
  for (const attribute of chosen) {
    attribute.name = attribute.name.slice(0, -suffix.length)
    attribute.key = attribute.key.slice(0, -suffix.length)
    if (attribute.guarded || !element.attributes.some(other => other !== attribute && other.key === attribute.key))
      continue
    removeAttributes(element, other => other === attribute)
    setAttribute(element, attribute.name, attribute.value)
  }
}

/** Compiles a start tag. The element that it gives has no content yet. */
export function compileStartTag(element: Element, unit: Unit): (frame: Frame) => Element {
  const partsOf = (text: string | undefined): Part[] | undefined =>
    text !== undefined && hasToken(text) ? compileParts(text, unit) : undefined
  const tagParts = partsOf(element.tag)
  const sources = element.attributes.map(attribute => ({
    attribute,
    name: partsOf(attribute.name),
    value: partsOf(attribute.value),
  }))

  return frame => {
    const origin = originAt(frame, unit.file, element.origin?.offset)
    const attributes: Attribute[] = []
    let size = element.tag.length * 2
    for (const source of sources) {
      const value = source.value ? attributeValue(source.value, frame) : source.attribute.value
      if (value === null) continue
      const attribute = copyAttribute(source.attribute, value)
      if (source.name) attributes.push(...computedAttributes(source.name, attribute, frame, origin))
      else attributes.push(attribute)
      size += attribute.key.length + (value?.length ?? 0)
    }
    spend(frame.run, 'elements', 1, origin)
    spend(frame.run, 'outputSize', size, origin)
    const result: Element = { ...element, attributes, content: [], origin }
    if (tagParts) {
      result.tag = interpolate(tagParts, frame, 'attribute')
      result.name = result.tag.toLowerCase()
      if (/[\s&]/.test(result.tag))
        fail({ code: 'bad-expression', message: `"${result.tag}" is no tag name.`, at: origin })
    }
    applyEnvironment(result, envOf(frame.run.config))
    return result
  }
}

export function compileContent(element: Element, unit: Unit): Step {
  return RAW_TEXT_TAGS.has(element.name) ? compileRawText(element, unit) : unit.compile(element.content, unit)
}

export function compileElement(element: Element, unit: Unit, content = compileContent(element, unit)): Step {
  const start = compileStartTag(element, unit)
  return (frame, out) => {
    if (frame.children) return
    const result = start(frame)
    if (element.content.length) result.content = expandInside(content, frame, result.origin as Origin)
    out.push(result)
  }
}
