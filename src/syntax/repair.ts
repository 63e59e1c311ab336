import type { Report } from '../diagnostics/report.ts'
import { type Element, type Markup, type Node, rewrite, VOID_TAGS, words } from './tree.ts'

/** How a tag of ours treats unbalanced markup inside it. */
export type Balance =
  /** It may hold one half of an element, whose other half is elsewhere in the file. */
  | 'halves'
  /** Its content is never touched. */
  | 'as-written'

const OPTIONAL_END = words('html head body p li dd dt option thead tbody tfoot tr td th colgroup')
/** Browsers give these a meaning of their own. */
const MEANINGFUL_STRAYS = words('p br')

/**
 * Closes what a file leaves open and drops end tags that close nothing, so that a slip in one component cannot
 * spread through the email. Each repair is a warning.
 */
export function repair(nodes: Node[], balanceOf: (name: string) => Balance | undefined, report: Report): Node[] {
  const unclosed = new Map<string, { element: Element; isHalf: boolean }[]>()
  const strays = new Set<Markup>()

  const visit = (content: readonly Node[], isHalf: boolean): void => {
    let isRevealed = false
    for (const node of content) {
      if (typeof node === 'string') continue
      if (node.kind === 'marker') isRevealed = !/endif/i.test(node.text)
      if (node.kind === 'end-tag') {
        const waiting = unclosed.get(node.name as string)
        const last = waiting?.at(-1)
        if (last && (isHalf || last.isHalf)) waiting?.pop()
        else if (!isRevealed && !MEANINGFUL_STRAYS.has(node.name as string)) strays.add(node)
      }
      if (node.kind !== 'element') continue
      if (node.ending === 'none' && !VOID_TAGS.has(node.name) && !isRevealed) {
        if (!unclosed.has(node.name)) unclosed.set(node.name, [])
        unclosed.get(node.name)?.push({ element: node, isHalf })
      }
      const balance = balanceOf(node.name)
      if (balance !== 'as-written') visit(node.content, balance === 'halves' || (isHalf && node.ending === 'none'))
    }
  }
  visit(nodes, false)

  for (const { element } of [...unclosed.values()].flat()) {
    element.ending = 'tag'
    if (OPTIONAL_END.has(element.name) || !/^[\w:.-]+$/.test(element.name)) continue
    report.warn({
      code: 'unclosed-tag',
      message: `<${element.tag}> is never closed, so it is closed where its parent ends.`,
      at: element.origin,
      hint: `Add </${element.tag}>, or write <${element.tag} />.`,
    })
  }
  for (const { name = '', origin } of strays) {
    if (VOID_TAGS.has(name)) continue
    report.warn({ code: 'stray-end-tag', message: `</${name}> closes nothing, so it is left out.`, at: origin })
  }
  return strays.size ? rewrite(nodes, node => (strays.has(node as Markup) ? [] : undefined)) : nodes
}
