import { createAttribute } from './attributes.ts'
import type { TagFinder } from './foreign-tags.ts'
import { print, startTag } from './print.ts'
import { hasToken, unshield } from './shield.ts'
import { type Attribute, createElement, type Element, type Node, VOID_TAGS } from './tree.ts'

export interface PostHtmlElement {
  tag?: string | false
  attrs?: Record<string, unknown>
  content?: unknown
  location?: unknown
}

export type PostHtmlNode = string | PostHtmlElement

/** Keeps what PostHTML's nodes cannot say, through plugins that copy a node by spreading it. */
const WRITTEN = Symbol('as written')

function printAttributes(attributes: Attribute[]): string {
  return unshield(startTag(createElement('', attributes), {}).slice(1, -1)).trim()
}

function toAttrs(element: Element): Record<string, string | true> {
  const isForeign = ({ name, guarded }: Attribute): boolean => hasToken(name) || !!guarded
  const [first, last] = [element.attributes.findIndex(isForeign), element.attributes.findLastIndex(isForeign)]
  const attrs: Record<string, string | true> = {}
  element.attributes.forEach(({ name, value }, index) => {
    if (index < first || index > last) attrs[name] ??= value === undefined || unshield(value)
    if (index !== first) return
    // A branch of another language may repeat a name, so it travels as one bare attribute.
    attrs[printAttributes(element.attributes.slice(first, last + 1))] = true
  })
  return attrs
}

/** Gives what stands for an element in the PostHTML tree. */
export type Adapter = (node: PostHtmlElement, element: Element) => PostHtmlNode | PostHtmlNode[]

/** The tree as PostHTML plugins expect it: comments and foreign tags are strings, as their author wrote them. */
export function toPostHtml(nodes: readonly Node[], adapt: Adapter = node => node): PostHtmlNode[] {
  return nodes.flatMap(node => {
    if (typeof node === 'string' || node.kind !== 'element') return unshield(print([node]))
    const converted = {
      tag: unshield(node.tag),
      ...(node.attributes.length && { attrs: toAttrs(node) }),
      ...(node.content.length && { content: toPostHtml(node.content, adapt) }),
      [WRITTEN]: node,
    }
    return adapt(converted, node)
  })
}

/** For PostHTML's own renderer, which closes every element and escapes the quotes in a foreign tag. */
export const forAnyRenderer: Adapter = (node, element) => {
  const isHalf = element.ending === 'none' && !VOID_TAGS.has(element.name)
  if (isHalf) return [unshield(startTag(element, {})), ...((node.content ?? []) as PostHtmlNode[])]
  if (!node.attrs) return node
  const attrs = Object.entries(node.attrs).map(([name, value]) => {
    const written = element.attributes.find(one => one.name === name)
    const isAtRisk = written?.value && hasToken(written.value) && String(value).includes('"')
    return isAtRisk ? [printAttributes([written]), true] : [name, value]
  })
  return { ...node, attrs: Object.fromEntries(attrs) }
}

function fromNodes(tree: unknown, finder: TagFinder): Node[] {
  return [tree].flat(Infinity).flatMap((node): Node[] => {
    if (typeof node !== 'object' || node === null) return node || node === 0 ? [String(node)] : []
    const { tag = 'div', attrs = {}, content, [WRITTEN]: written } = node as PostHtmlElement & { [WRITTEN]?: Element }
    if (tag === false) return fromNodes(content, finder)
    const attributes = Object.entries(attrs ?? {}).flatMap(([name, value]) => {
      // Other parsers give a foreign tag between attributes an empty value.
      if (value === true || (value === '' && hasToken(finder.shield(name)))) return createAttribute(name)
      if (typeof value !== 'string' && typeof value !== 'number') return []
      const quote = written?.attributes.find(one => one.name === name)?.quote
      return { ...createAttribute(name, finder.shield(String(value))), quote }
    })
    const element = createElement(tag, attributes, fromNodes(content, finder))
    // In XML, a tag that is void in HTML goes by another name.
    if (written?.tag === tag) element.name = written.name
    const keepsEnding = written?.name === element.name && (written.ending === 'none' || !element.content.length)
    return [keepsEnding || VOID_TAGS.has(element.name) ? { ...element, ending: written?.ending ?? 'none' } : element]
  })
}

/** The HTML of a tree that plugins have worked on. */
export function fromPostHtml(tree: unknown, finder: TagFinder): string {
  return unshield(print(fromNodes(tree, finder)))
}
