import type { Nesting } from './posthtml-options.ts'
import { type Element, isElement, type Node, VOID_TAGS, words } from './tree.ts'

/** What is in these is XML, where case and the closing slash have a meaning. */
export const XML_ISLANDS = words('svg math xml')

export function isListedAsSingle(name: string, { singleTags }: Nesting): boolean {
  return singleTags.names.includes(name) || singleTags.patterns.some(pattern => new RegExp(pattern, 'i').test(name))
}

/** In XML, `<link>` may have content. Such a pair gets a name that is not a void tag's, and keeps its spelling. */
export function pairVoidTags(siblings: readonly Node[]): void {
  const open = new Map<string, Element>()
  for (const node of siblings) {
    if (typeof node === 'string' || node.kind === 'conditional' || !VOID_TAGS.has(node.name ?? '')) continue
    const name = node.name as string
    if (node.kind === 'element') {
      if (node.ending === 'none') open.set(name, node)
      continue
    }
    const element = open.get(name)
    open.delete(name)
    if (!element) continue
    element.name = `xml:${name}`
    node.name = element.name
  }
}

function ignoreSlashes(tokens: readonly Node[], isOurs: (name: string) => boolean): void {
  let xmlDepth = 0
  for (const token of tokens) {
    if (typeof token === 'string' || token.kind === 'conditional') continue
    if (XML_ISLANDS.has(token.name ?? '')) {
      if (token.kind !== 'element') xmlDepth = Math.max(0, xmlDepth - 1)
      else if (token.ending === 'none') xmlDepth++
    } else if (isElement(token) && !xmlDepth && !isOurs(token.name) && !/[:-]/.test(token.name)) token.ending = 'none'
  }
}

/** Changes a scanned template, before it is nested, so that its elements end where the options say. */
export function applyNesting(tokens: Node[], nesting: Nesting, isOurs: (name: string) => boolean): Node[] {
  if (nesting.isXml) pairVoidTags(tokens)
  if (nesting.ignoresSlash) ignoreSlashes(tokens, isOurs)
  return tokens.filter(token => {
    if (typeof token === 'string' || token.kind === 'conditional' || !token.name) return true
    if (isOurs(token.name) || !isListedAsSingle(token.name, nesting)) return true
    if (token.kind === 'element') token.ending = 'slash'
    return token.kind === 'element'
  })
}
