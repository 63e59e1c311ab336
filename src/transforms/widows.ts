import { optionsOf } from '../project/options.ts'
import { hasAttribute, removeAttributes } from '../syntax/attributes.ts'
import { mapOutsideTokens } from '../syntax/shield.ts'
import { type Element, findAll, walk, words } from '../syntax/tree.ts'
import type { Email } from './email.ts'

const NOT_PROSE = words('style script pre textarea')

/** Ties the last two words of each line together, in elements marked `prevent-widows` or `no-widows`. */
export function preventWidows({ tree, config }: Email): void {
  if (config.widowWords === false) return
  const {
    attributes = ['prevent-widows', 'no-widows'],
    minWords = 3,
    createWidows,
  } = optionsOf(config.widowWords) ?? {}

  // A line that ends in a space goes on in a tag, so its last word is no widow.
  const tieLine = (line: string): string =>
    createWidows
      ? line.replace(/&nbsp;(?=(?:(?!&nbsp;)\S)+$)/, ' ')
      : line.replace(/ (?=(?:(?!&nbsp;)\S)+$)(?<=\S +)/, '&nbsp;')
  const tieText = (text: string): string =>
    text.trim().split(/\s+|&nbsp;/).length < minWords ? text : text.split('\n').map(tieLine).join('\n')
  const tieTexts = (element: Element): boolean => {
    if (NOT_PROSE.has(element.name)) return false
    element.content = element.content.map(node => (typeof node === 'string' ? mapOutsideTokens(node, tieText) : node))
    return true
  }

  const marked = new Set<Element>()
  for (const element of findAll(tree, one => attributes.some(name => hasAttribute(one, name)))) {
    removeAttributes(element, ({ key }) => attributes.includes(key))
    walk([element], inner => !marked.has(inner) && marked.add(inner) && tieTexts(inner))
  }
}
