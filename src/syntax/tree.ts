import type { Origin } from '../diagnostics/origin.ts'

/** Text is a string of HTML: entities stay as written, and foreign tags are shield tokens. */
export type Node = string | Element | Conditional | Markup

export interface Attribute {
  /** As written. A foreign tag between attributes is an attribute with no value. */
  name: string
  /** The name in lower case. */
  key: string
  /** Undefined for a bare attribute. */
  value?: string
  quote?: '"' | "'"
  /** No space stood before it. */
  glued?: boolean
  /** It stands in a branch of another template language, so it may be absent at send time. */
  guarded?: boolean
  /** Where the value starts in the source file. */
  offset?: number
}

export interface Element {
  kind: 'element'
  /** As written. */
  tag: string
  /** The tag in lower case. */
  name: string
  /** A list, since the branches of another language may repeat a name. */
  attributes: Attribute[]
  content: Node[]
  /** With an end tag, with `/>`, or not at all. */
  ending: 'tag' | 'slash' | 'none'
  origin?: Origin
}

/** `<!--[if mso]> … <![endif]-->`: markup that only Outlook reads. Its content may be unbalanced. */
export interface Conditional {
  kind: 'conditional'
  /** As written, up to the condition. A space after `<!--` makes it a plain comment to Outlook. */
  open?: string
  condition: string
  close: string
  content: Node[]
  /** Made from an `<outlook>` tag, whose content is styled like ordinary markup. */
  fromTag?: boolean
}

/** Printed as written. A marker is either end of `<!--[if !mso]><!--> … <!--<![endif]-->`, which hides nothing. */
export interface Markup {
  kind: 'comment' | 'marker' | 'directive' | 'end-tag'
  text: string
  /** For an end tag that closes nothing: the tag in lower case. */
  name?: string
  origin?: Origin
}

export function words(list: string): ReadonlySet<string> {
  return new Set(list.trim().split(/\s+/))
}

export const VOID_TAGS = words(
  'area base basefont br col embed frame hr img input keygen link meta param source track wbr',
)
export const RAW_TEXT_TAGS = words('script style textarea title')

export function isElement(node: Node | undefined): node is Element {
  return typeof node === 'object' && node.kind === 'element'
}

export function hasContent(node: Node | undefined): node is Element | Conditional {
  return typeof node === 'object' && 'content' in node
}

export function isBlank(node: Node | undefined): boolean {
  return typeof node === 'string' && !/[^ \t\n\r\f]/.test(node)
}

export function createElement(
  tag: string,
  attributes: Attribute[] = [],
  content: Node[] = [],
  origin?: Origin,
): Element {
  return { kind: 'element', tag, name: tag.toLowerCase(), attributes, content, ending: 'tag', origin }
}

/** Adds a node, joining text to text. */
export function append(nodes: Node[], node: Node): void {
  const last = nodes.length - 1
  if (typeof node !== 'string') nodes.push(node)
  else if (last >= 0 && typeof nodes[last] === 'string') nodes[last] += node
  else if (node) nodes.push(node)
}

export function appendAll(nodes: Node[], more: readonly Node[]): void {
  for (const node of more) append(nodes, node)
}

/** Visits elements in document order. Returning `false` skips an element's content. */
export function walk(
  nodes: readonly Node[],
  visit: (element: Element, conditional: Conditional | undefined) => unknown,
  conditional?: Conditional,
): void {
  // Here and in other hot loops, an index is twice as fast as `for…of` until V8 has optimised the code.
  for (let index = 0; index < nodes.length; index++) {
    const node = nodes[index] as Node
    if (typeof node === 'string') continue
    if (node.kind !== 'element') {
      if (node.kind === 'conditional') walk(node.content, visit, node)
    } else if (visit(node, conditional) !== false) walk(node.content, visit, conditional)
  }
}

export function findAll(nodes: readonly Node[], test: (element: Element) => boolean): Element[] {
  const found: Element[] = []
  walk(nodes, element => {
    if (test(element)) found.push(element)
  })
  return found
}

/** Replaces each node for which `replace` returns a list, innermost first. */
export function rewrite(nodes: Node[], replace: (node: Exclude<Node, string>) => Node[] | undefined): Node[] {
  let result: Node[] | undefined
  for (let index = 0; index < nodes.length; index++) {
    const node = nodes[index] as Node
    if (hasContent(node)) node.content = rewrite(node.content, replace)
    const replacement = typeof node === 'string' ? undefined : replace(node)
    if (replacement) {
      result ??= nodes.slice(0, index)
      appendAll(result, replacement)
    } else if (result) append(result, node)
  }
  return result ?? nodes
}

export function cloneNodes(nodes: readonly Node[]): Node[] {
  return nodes.map(node => {
    if (!hasContent(node)) return node
    const content = cloneNodes(node.content)
    if (node.kind === 'conditional') return { ...node, content }
    return { ...node, attributes: node.attributes.map(attribute => ({ ...attribute })), content }
  })
}

/** The text of a `<style>`, `<script>` or `<title>`. */
export function rawText(element: Element): string {
  return element.content.filter(node => typeof node === 'string').join('')
}
