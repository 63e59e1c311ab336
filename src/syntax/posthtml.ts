import { createAttribute } from './attributes.ts'
import type { TagFinder } from './foreign-tags.ts'
import { print, startTag } from './print.ts'
import { hasToken, unshield } from './shield.ts'
import { type Attribute, createElement, type Element, type Node, VOID_TAGS } from './tree.ts'

export interface PostHtmlElement {
  tag?: string | false
  attrs?: Record<string, unknown>
  content?: unknown
}

export type PostHtmlNode = string | PostHtmlElement

/** Keeps what PostHTML's nodes cannot say, through plugins that copy a node by spreading it. */
const WRITTEN = Symbol('as written')

function toAttrs(element: Element): Record<string, string | true> {
  const isForeign = ({ name, guarded }: Attribute): boolean => hasToken(name) || !!guarded
  const [first, last] = [element.attributes.findIndex(isForeign), element.attributes.findLastIndex(isForeign)]
  const attrs: Record<string, string | true> = {}
  element.attributes.forEach(({ name, value }, index) => {
    if (index < first || index > last) attrs[name] ??= value === undefined || unshield(value)
    if (index !== first) return
    // A branch of another language may repeat a name, so it travels as one bare attribute.
    const run = startTag(createElement('', element.attributes.slice(first, last + 1)), {})
    attrs[unshield(run.slice(1, -1)).trim()] = true
  })
  return attrs
}

/** The tree as PostHTML plugins expect it: comments and foreign tags are strings, as their author wrote them. */
export function toPostHtml(nodes: readonly Node[]): PostHtmlNode[] {
  return nodes.map(node => {
    if (typeof node === 'string' || node.kind !== 'element') return unshield(print([node]))
    return {
      tag: unshield(node.tag),
      ...(node.attributes.length && { attrs: toAttrs(node) }),
      ...(node.content.length && { content: toPostHtml(node.content) }),
      [WRITTEN]: node,
    }
  })
}

function fromNodes(tree: unknown, finder: TagFinder): Node[] {
  return [tree].flat(Infinity).flatMap((node): Node[] => {
    if (typeof node !== 'object' || node === null) return node || node === 0 ? [String(node)] : []
    const { tag = 'div', attrs = {}, content, [WRITTEN]: written } = node as PostHtmlElement & { [WRITTEN]?: Element }
    if (tag === false) return fromNodes(content, finder)
    const attributes = Object.entries(attrs ?? {}).flatMap(([name, value]) => {
      if (value === true) return createAttribute(name)
      if (typeof value !== 'string' && typeof value !== 'number') return []
      const quote = written?.attributes.find(one => one.name === name)?.quote
      return { ...createAttribute(name, finder.shield(String(value))), quote }
    })
    const element = createElement(tag, attributes, fromNodes(content, finder))
    const keepsEnding = written?.name === element.name && (written.ending === 'none' || !element.content.length)
    return [keepsEnding || VOID_TAGS.has(element.name) ? { ...element, ending: written?.ending ?? 'none' } : element]
  })
}

/** The HTML of a tree that plugins have worked on. */
export function fromPostHtml(tree: unknown, finder: TagFinder): string {
  return unshield(print(fromNodes(tree, finder)))
}
