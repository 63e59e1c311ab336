import { enforce, type Limits } from '../diagnostics/limits.ts'
import { append, type Element, type Markup, type Node, VOID_TAGS, words } from './tree.ts'

const CLOSES_PARAGRAPH = `address article aside blockquote details div dl fieldset figcaption figure footer form
  h1 h2 h3 h4 h5 h6 header hr main nav ol p pre section table ul`
const TABLE_PARTS = 'thead tbody tfoot tr td th p'

/** A start tag to the open elements that it ends. */
const IMPLIED_ENDS = new Map<string, ReadonlySet<string>>([
  ...[...words(CLOSES_PARAGRAPH)].map(name => [name, words('p')] as const),
  ['td', words('td th p')],
  ['th', words('td th p')],
  ['tr', words('tr td th p')],
  ['tbody', words(TABLE_PARTS)],
  ['tfoot', words(TABLE_PARTS)],
  ['li', words('li p')],
  ['dd', words('dd dt p')],
  ['dt', words('dd dt p')],
  ['option', words('option')],
  ['body', words('head')],
])

export interface NestOptions {
  limits: Limits
  /** Tags of the template language. Once closed, they hold all that stands inside, however unbalanced it is. */
  isOurs?: (name: string) => boolean
}

const isEndTag = (node: Node): node is Markup => typeof node === 'object' && node.kind === 'end-tag'

function closedTagsOfOurs(tokens: readonly Node[], { isOurs, limits }: NestOptions): Set<Element> {
  const closed = new Set<Element>()
  const open: Element[] = []
  if (!isOurs) return closed
  for (const token of tokens) {
    if (typeof token === 'string' || token.kind === 'conditional' || !token.name || !isOurs(token.name)) continue
    if (token.kind === 'element') {
      if (token.ending !== 'slash') enforce(limits, 'depth', open.push(token), token.origin)
      continue
    }
    const index = open.findLastIndex(element => element.name === token.name)
    if (index !== -1) closed.add(open.splice(index)[0] as Element)
  }
  return closed
}

/** Builds the tree from a flat list. It adds and drops nothing, so printing the tree gives the same markup. */
export function nest(tokens: readonly Node[], options: NestOptions): Node[] {
  const root: Node[] = []
  const open: Element[] = []
  const fences = closedTagsOfOurs(tokens, options)

  const close = (name: string): boolean => {
    for (let index = open.length - 1; index >= 0; index--) {
      const element = open[index] as Element
      if (element.name === name) {
        element.ending = 'tag'
        open.length = index
        return true
      }
      if (fences.has(element)) break
    }
    return false
  }

  for (const token of tokens) {
    if (isEndTag(token) && close(token.name as string)) continue
    if (typeof token === 'object' && token.kind === 'conditional') token.content = nest(token.content, options)
    const element = typeof token === 'object' && token.kind === 'element' ? token : undefined
    const ended = element && IMPLIED_ENDS.get(element.name)
    while (ended?.has(open.at(-1)?.name as string)) open.pop()
    append(open.at(-1)?.content ?? root, token)
    if (element?.ending === 'none' && !VOID_TAGS.has(element.name)) {
      enforce(options.limits, 'depth', open.push(element), element.origin)
    }
  }
  return root
}

function flatten(nodes: readonly Node[], tokens: Node[]): Node[] {
  for (const node of nodes) {
    tokens.push(node)
    if (typeof node === 'string') continue
    if (node.kind === 'conditional') node.content = flatten(node.content, [])
    if (node.kind !== 'element') continue
    const { content, ending, name } = node
    if (content.length) node.content = []
    flatten(content, tokens)
    if (ending !== 'tag' || VOID_TAGS.has(name)) continue
    node.ending = 'none'
    tokens.push({ kind: 'end-tag', name, text: `</${node.tag}>` })
  }
  return tokens
}

/** Nests a tree again, as a mail client will see it, once halves from several sources have come together. */
export function renest(nodes: readonly Node[], options: NestOptions): Node[] {
  return nest(flatten(nodes, []), options)
}
