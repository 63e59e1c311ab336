import { fail } from '../diagnostics/diagnostic.ts'
import type { Origin } from '../diagnostics/origin.ts'
import { nearest } from '../diagnostics/suggest.ts'
import { createAttribute, getAttribute, hasAttribute } from '../syntax/attributes.ts'
import { print } from '../syntax/print.ts'
import {
  cloneNodes,
  createElement,
  type Element,
  findAll,
  isBlank,
  isElement,
  type Node,
  rewrite,
} from '../syntax/tree.ts'
import type { Run, Step, Unit } from './frame.ts'
import { PUSH, STACK } from './interim.ts'
import { compileElement } from './markup.ts'
import { fillName, isFill } from './slots.ts'

/** Stacks that every email has: before the styles of the head, at its end, and at the end of the body. */
export const STYLES = ':styles'
export const HEAD = ':head'
export const SCRIPTS = ':scripts'

export function createPush(stack: string, content: Node[], origin: Origin | undefined): Element {
  return createElement(PUSH, [createAttribute('name', stack), createAttribute('once')], content, origin)
}

export function compileStackTag(element: Element, unit: Unit, name: typeof PUSH | typeof STACK): Step {
  const step = compileElement(element, unit)
  return (frame, out) => {
    const made: Node[] = []
    step(frame, made)
    for (const tag of made.filter(isElement)) {
      if (!getAttribute(tag, 'name')) {
        fail({ code: 'bad-control-tag', message: `<${element.tag}> needs a "name" attribute.`, at: tag.origin })
      }
      // Where Maizzle's habits count, a push to a stack that the layout lacks is a way to leave something out.
      if (unit.template.isBuiltIn || !frame.run.report.lenient) tag.attributes.push(createAttribute(HEAD))
      out.push({ ...tag, tag: name, name, ending: 'tag' })
    }
  }
}

const stackOf = (element: Element): string => getAttribute(element, 'name') ?? ''
const named = (tree: readonly Node[], name: string): Element[] => findAll(tree, element => element.name === name)

/** Adds the content of the stacks that need no `<stack>` tag. */
function placeImplied(tree: Node[], contentOf: (stack: string) => Node[]): void {
  const [styles, headEnd, scripts] = [STYLES, HEAD, SCRIPTS].map(contentOf) as [Node[], Node[], Node[]]
  if (!styles.length && !headEnd.length && !scripts.length) return
  const [[html], [body]] = [named(tree, 'html'), named(tree, 'body')]
  let [head] = named(tree, 'head')
  if (html && !head && (styles.length || headEnd.length)) {
    head = createElement('head', [], [], html.origin)
    html.content.unshift(head)
  }
  const bodyContent = body?.content ?? tree
  bodyContent.push(...scripts)
  if (!head) return void bodyContent.unshift(...styles, ...headEnd)
  const firstStyle = head.content.findIndex(
    node =>
      typeof node === 'object' && (node.kind === 'marker' || /<(style|link\b[^>]*stylesheet)/i.test(print([node]))),
  )
  head.content.splice(firstStyle === -1 ? head.content.length : firstStyle, 0, ...styles)
  head.content.push(...headEnd)
}

/** Takes out the fills that no slot took, and moves what was pushed to its stacks. */
export function resolveStacks(tree: Node[], { report }: Run): Node[] {
  const interim = findAll(tree, element => element.name.startsWith(':'))
  if (!interim.length) return tree
  const names = new Set(interim.filter(({ name }) => name === STACK).map(stackOf))
  const inHead = new Set(interim.some(one => stackOf(one) === STYLES) ? named(named(tree, 'head'), PUSH) : [])
  const stacks = new Map<string, Element[]>()
  const seen = new Set<string>()

  const withoutPushes = rewrite(tree, node => {
    if (!isElement(node)) return undefined
    if (isFill(node) && !node.content.every(isBlank)) {
      const message = `No slot is named "${fillName(node)}", so this content is left out.`
      report.warn({ code: 'unused-fill', message, at: node.origin })
    }
    if (node.name !== PUSH) return isFill(node) ? [] : undefined
    const name = stackOf(node) === 'head' && !names.has('head') && hasAttribute(node, HEAD) ? HEAD : stackOf(node)
    const html = `${name}>${print(node.content)}`
    if (hasAttribute(node, 'once') && seen.has(html)) return []
    seen.add(html)
    if (name === STYLES && inHead.has(node)) return node.content
    if (!stacks.has(name)) stacks.set(name, [])
    stacks.get(name)?.[hasAttribute(node, 'prepend') ? 'unshift' : 'push'](node)
    return []
  })

  for (const [name, [first]] of stacks) {
    if (names.has(name) || name.startsWith(':')) continue
    const suggestion = nearest(name, names)
    report.warn({
      code: 'missing-stack',
      message: `No stack is named "${name}", so this content is left out.`,
      at: first?.origin,
      hint: suggestion ? `Did you mean "${suggestion}"?` : `Add <stack name="${name}" /> to the layout.`,
    })
  }
  const contentOf = (name: string): Node[] => (stacks.get(name) ?? []).flatMap(push => cloneNodes(push.content))
  const stacked = rewrite(withoutPushes, node =>
    isElement(node) && node.name === STACK ? contentOf(stackOf(node)) : undefined,
  )
  placeImplied(stacked, contentOf)
  return stacked
}
