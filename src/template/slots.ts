import { fail } from '../diagnostics/diagnostic.ts'
import type { Origin } from '../diagnostics/origin.ts'
import { nearest } from '../diagnostics/suggest.ts'
import { getAttribute, hasAttribute } from '../syntax/attributes.ts'
import { print } from '../syntax/print.ts'
import {
  appendAll,
  cloneNodes,
  type Element,
  findAll,
  isBlank,
  isElement,
  type Node,
  rewrite,
  walk,
} from '../syntax/tree.ts'
import { originOf } from './code-attribute.ts'
import { type Frame, type Instance, type Run, type Step, spend, type Unit } from './frame.ts'

/**
 * Fills, pushes and stacks are expanded where they are written and stay in the tree as elements. So a fill can travel
 * through a `<yield>` into an outer layout, and pushes are gathered in the order of the finished email.
 */
export function withRole(role: 'fill' | 'push' | 'stack', run: Run): (element: Element) => boolean {
  return element => run.dialect.roleOf(element.name) === role
}

export function fillName(fill: Element, run: Run): string {
  return fill.tag.slice(run.dialect.spelling.fillPrefix.length)
}

function place(nodes: Node[], instance: Instance, frame: Frame, at: Origin): Node[] {
  const isFirst = !instance.placed.has(nodes)
  instance.placed.add(nodes)
  if (isFirst) return nodes
  walk(nodes, () => spend(frame.run, 'elements', 1, at))
  spend(frame.run, 'outputSize', print(nodes).length, at)
  return cloneNodes(nodes)
}

export function compileYield(element: Element, unit: Unit): Step {
  const fallback = unit.compile(element.content, unit)
  return (frame, out) => {
    const { instance } = frame
    if (!instance?.content.length) return fallback(frame, out)
    appendAll(out, place(instance.content, instance, frame, originOf(element, frame, unit)))
  }
}

export function compileSlot(element: Element, unit: Unit): Step {
  const name = element.name.slice(unit.dialect.spelling.slotPrefix.length)
  const fallback = unit.compile(element.content, unit)
  return (frame, out) => {
    const { instance } = frame
    const fill = instance?.fills.get(name)
    if (!instance || !fill) return fallback(frame, out)
    if (hasAttribute(fill, 'append')) fallback(frame, out)
    appendAll(out, place(fill.content, instance, frame, originOf(element, frame, unit)))
    if (hasAttribute(fill, 'prepend') && !hasAttribute(fill, 'append')) fallback(frame, out)
  }
}

/** Takes out the fills that no slot took, and moves what was pushed to its stacks. */
export function resolveLeftovers(tree: Node[], run: Run): Node[] {
  const stacks = new Map<string, Element[]>()
  const nameOf = (element: Element): string =>
    getAttribute(element, 'name') ||
    fail({ code: 'bad-control-tag', message: `<${element.tag}> needs a "name" attribute.`, at: element.origin })
  const seen = new Set<string>()

  const withoutPushes = rewrite(tree, node => {
    if (!isElement(node)) return undefined
    const role = run.dialect.roleOf(node.name)
    if (role === 'fill' && !node.content.every(isBlank)) {
      const message = `No slot is named "${fillName(node, run)}", so this content is left out.`
      run.report.warn({ code: 'unused-fill', message, at: node.origin })
    }
    if (role !== 'push') return role === 'fill' ? [] : undefined
    const name = nameOf(node)
    const html = `${name}>${print(node.content)}`
    if (hasAttribute(node, 'once') && seen.has(html)) return []
    seen.add(html)
    if (!stacks.has(name)) stacks.set(name, [])
    stacks.get(name)?.[hasAttribute(node, 'prepend') ? 'unshift' : 'push'](node)
    return []
  })

  const isStack = withRole('stack', run)
  const names = new Set(findAll(withoutPushes, isStack).map(nameOf))
  for (const [name, [first]] of stacks) {
    if (names.has(name)) continue
    const suggestion = nearest(name, names)
    run.report.warn({
      code: 'missing-stack',
      message: `No stack is named "${name}", so this content is left out.`,
      at: first?.origin,
      hint: suggestion ? `Did you mean "${suggestion}"?` : `Add <stack name="${name}" /> to the layout.`,
    })
  }
  if (!names.size) return withoutPushes
  return rewrite(withoutPushes, node =>
    isElement(node) && isStack(node)
      ? (stacks.get(nameOf(node)) ?? []).flatMap(push => cloneNodes(push.content))
      : undefined,
  )
}
