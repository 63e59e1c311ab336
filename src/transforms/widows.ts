import { optionsOf } from '../project/options.ts'
import { hasAttribute, removeAttributes } from '../syntax/attributes.ts'
import { mapOutsideTokens } from '../syntax/shield.ts'
import { type Element, findAll, isBlank, isElement, walk, words } from '../syntax/tree.ts'
import type { Email } from './email.ts'

const NOT_PROSE = words('style script pre textarea')
// A line that ends in a space goes on in a tag, so its last word is no widow.
const LAST_SPACE = / (?=(?:(?!&nbsp;)\S)+$)(?<=\S +)/
const LAST_TIE = /&nbsp;(?=(?:(?!&nbsp;)\S)+$)/

/** The innermost element that `element` ends with. */
function lastHolder(element: Element): Element {
  const last = element.content.findLast(node => !isBlank(node))
  return isElement(last) ? lastHolder(last) : element
}

/** Ties the last two words of each line together, in elements marked `prevent-widows` or `no-widows`. */
export function preventWidows({ tree, config }: Email): void {
  if (config.widowWords === false) return
  const options = optionsOf(config.widowWords) ?? {}
  const { attributes = ['prevent-widows', 'no-widows'], minWords = 3, createWidows, lastLineOnly } = options

  const tieLine = (line: string): string =>
    createWidows ? line.replace(LAST_TIE, ' ') : line.replace(LAST_SPACE, '&nbsp;')
  const tieText = (text: string): string => {
    if (text.trim().split(/\s+|&nbsp;/).length < minWords) return text
    const lines = text.split('\n')
    const first = lastLineOnly ? lines.findLastIndex(line => line.trim()) : 0
    return lines.map((line, index) => (index < first ? line : tieLine(line))).join('\n')
  }
  const tieTexts = (element: Element): boolean => {
    if (NOT_PROSE.has(element.name)) return false
    const first = lastLineOnly ? element.content.findLastIndex(node => !isBlank(node)) : 0
    element.content = element.content.map((node, index) =>
      typeof node === 'string' && index >= first ? mapOutsideTokens(node, tieText) : node,
    )
    return true
  }

  const marked = new Set<Element>()
  for (const element of findAll(tree, one => attributes.some(name => hasAttribute(one, name)))) {
    removeAttributes(element, ({ key }) => attributes.includes(key))
    if (lastLineOnly) tieTexts(lastHolder(element))
    else walk([element], inner => !marked.has(inner) && marked.add(inner) && tieTexts(inner))
  }
}
