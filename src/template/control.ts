import { fail } from '../diagnostics/diagnostic.ts'
import type { Origin } from '../diagnostics/origin.ts'
import { envOf } from '../project/options.ts'
import { appendAll, type Element, isBlank, isElement, type Node } from '../syntax/tree.ts'
import { compileCode, originOf, readCode } from './code-attribute.ts'
import { expandInside, type Frame, type Step, spend, type Unit } from './frame.ts'
import { isHole } from './input/term.ts'
import { createScope } from './sandbox.ts'

const isComment = (node: Node | undefined): boolean => typeof node === 'object' && node.kind === 'comment'

/** The body of a control tag, which counts as a level of nesting. */
function compileBody(element: Element, unit: Unit): Step {
  const body = unit.compile(element.content, unit)
  return (frame, out) => appendAll(out, expandInside(body, frame, originOf(element, frame, unit)))
}

export function misplaced(element: Element, unit: Unit, message: string): Step {
  return frame => frame.run.report.mistake({ code: 'bad-control-tag', message, at: originOf(element, frame, unit) })
}

/** An `<else>` inside its `<if>` would never be reached, and so never reported, where it is wanted. */
function elseInside({ content }: Element, unit: Unit): Step | undefined {
  const first = content.filter(isElement).find(({ name }) => /^(if|else|elseif)$/.test(unit.dialect.roleOf(name) ?? ''))
  if (!first || unit.dialect.roleOf(first.name) === 'if') return undefined
  return misplaced(first, unit, `<${first.tag}> must directly follow an <if>.`)
}

/** Compiles the `<if>` at `start` with the branches that follow it, and tells how many siblings that took. */
export function compileIf(siblings: readonly Node[], start: number, unit: Unit): { step: Step; length: number } {
  const branches: { test?: (frame: Frame) => unknown; body: Step }[] = []
  const between: Node[] = []
  let length = 0
  for (let index = start; index < siblings.length; index++) {
    const node = siblings[index]
    if (isBlank(node) || (typeof node === 'object' && node.kind !== 'element' && node.kind !== 'end-tag')) continue
    const role = isElement(node) && unit.dialect.roleOf(node.name)
    if (!isElement(node) || (index > start && role !== 'elseif' && role !== 'else')) break
    between.push(...siblings.slice(start + length, index).filter(passed => !isBlank(passed)))
    const test = role === 'else' ? undefined : compileCode(node, 'condition', unit)
    branches.push({
      test,
      body: compileBody(node, role === 'if' ? { ...unit, rescans: (unit.rescans ?? 0) + 1 } : unit),
    })
    length = index - start + 1
    if (!test) break
  }
  const comments = unit.compile(between, unit)
  const inner = elseInside(siblings[start] as Element, unit)
  const from =
    (index: number): Step =>
    (frame, out) => {
      const branch = branches[index]
      const result = branch && (!branch.test || branch.test(frame))
      if (index === 0 && !result) inner?.(frame, out)
      if (index === 0 && !result) comments(frame, out)
      if (!branch) return
      const { holes, at } = frame.run
      if (holes && isHole(result)) holes.branch(result, branch.body, from(index + 1), frame, at as Origin, out)
      else (result ? branch.body : from(index + 1))(frame, out)
      if (index === 0 && result) comments(frame, out)
    }
  return { step: from(0), length }
}

export function compileSwitch(element: Element, unit: Unit): Step {
  const subject = compileCode(element, 'expression', unit)
  const cases: { value: (frame: Frame) => unknown; body: Step }[] = []
  let fallback: Step | undefined
  for (const child of element.content) {
    if (isBlank(child) || isComment(child)) continue
    const role = isElement(child) && unit.dialect.roleOf(child.name)
    if (isElement(child) && role === 'case')
      cases.push({ value: compileCode(child, 'n', unit), body: compileBody(child, unit) })
    else if (isElement(child) && role === 'default') fallback = compileBody(child, unit)
    else if (typeof child !== 'string') {
      return misplaced(isElement(child) ? child : element, unit, `<${element.tag}> can hold only cases and a default.`)
    }
  }
  return (frame, out) => {
    const value = subject(frame)
    const { holes } = frame.run
    if (holes && isHole(value)) {
      const at = originOf(element, frame, unit)
      const otherwise: Step = fallback ?? ((_, nodes) => nodes.push(holes.printMissing(at)))
      const chain = cases.reduceRight<Step>(
        (rest, one) => (_, nodes) =>
          holes.branch(holes.binary('===', value, one.value(frame)), one.body, rest, frame, at, nodes),
        otherwise,
      )
      return chain(frame, out)
    }
    const body = cases.find(one => one.value(frame) === value)?.body ?? fallback
    if (body) return body(frame, out)
    fail({
      code: 'bad-control-tag',
      message: `No case matches ${JSON.stringify(value) ?? 'undefined'}.`,
      at: originOf(element, frame, unit),
      hint: 'Add a <default>, even an empty one.',
    })
  }
}

function entriesOf(target: object): { length: number; entries: Iterable<[key: unknown, item: unknown]> } {
  if (Array.isArray(target)) return { length: target.length, entries: target.entries() }
  if (!(Symbol.iterator in target)) return { length: Object.keys(target).length, entries: Object.entries(target) }
  if (Object.prototype.toString.call(target) !== '[object Map]')
    return entriesOf(Array.from(target as Iterable<unknown>))
  return { length: (target as Map<unknown, unknown>).size, entries: target as Map<unknown, unknown> }
}

const LOOP_NAMES = /^\s*([^\s,()[\]{}]+)\s*(?:,\s*([^\s,()[\]{}]+)\s*)?$/

export function compileLoop(element: Element, unit: Unit): Step {
  const code = readCode(element, 'loop', unit)
  const [head = '', names = ''] = /^\s*(\S.*?)\sin\s/s.exec(code?.source ?? '') ?? []
  const [, itemName, keyName] = LOOP_NAMES.exec(names.trim().replace(/^\((.*)\)$/s, '$1')) ?? []
  if (!code || !itemName) {
    const message = `<${element.tag}> needs an attribute such as loop="item, index in items".`
    if (head) return misplaced(element, unit, message)
    return frame => fail({ code: 'bad-control-tag', message, at: originOf(element, frame, unit) })
  }
  const listSource = code.source.slice(head.length)
  const list = compileCode(element, 'loop', unit, { ...code, source: listSource })
  const body = compileBody(element, unit)

  return (frame, out) => {
    const { run } = frame
    const at = originOf(element, frame, unit)
    const value = list(frame)
    const turn = (item: unknown, key: unknown, loop: object): Step => {
      const scope = createScope({ loop, [itemName]: item }, frame.scope)
      if (keyName) scope[keyName] = key
      return (_, nodes) => body({ ...frame, scope, inBlock: true }, nodes)
    }
    if (run.holes && isHole(value)) return run.holes.loop(value, itemName, turn, frame, at, out)
    if ((value === undefined || value === null) && run.bound?.lacks(listSource, frame.scope)) {
      fail({
        code: 'send-time-value',
        message: `${listSource.trim()} is missing.`,
        at,
        hint: 'Add it to the input, even as an empty list.',
      })
    }
    const target = typeof value === 'string' && run.report.lenient ? [...value] : value
    if (!target) return
    if (typeof target !== 'object') {
      return run.report.mistake({
        code: 'bad-control-tag',
        message: `A loop needs a list or an object, not a ${typeof target}.`,
        at,
      })
    }
    const { length, entries } = entriesOf(target)
    spend(run, 'loopCount', length, at)
    let index = 0
    for (const [key, item] of entries) {
      const loop = { index, remaining: length - index - 1, first: index === 0, last: index === length - 1, length }
      turn(item, key, loop)(frame, out)
      if (++index === length) break
    }
  }
}

export function compileScope(element: Element, unit: Unit): Step {
  const variables = compileCode(element, 'with', unit)
  const body = compileBody(element, unit)
  return (frame, out) => {
    const target = variables(frame)
    if (typeof target !== 'object' || target === null || Array.isArray(target)) {
      fail({
        code: 'bad-control-tag',
        message: `<${element.tag}> needs an object.`,
        at: originOf(element, frame, unit),
      })
    }
    body({ ...frame, scope: createScope(target, frame.scope), inBlock: true }, out)
  }
}

/** `<env:production>` and `<not-env:production>`. */
export function compileEnvironment(element: Element, unit: Unit, keepsWhenEqual: boolean): Step {
  const name = element.name.slice(element.name.indexOf(':') + 1)
  const body = compileBody(element, unit)
  return (frame, out) => {
    if ((envOf(frame.run.config).toLowerCase() === name) === keepsWhenEqual) body(frame, out)
  }
}
