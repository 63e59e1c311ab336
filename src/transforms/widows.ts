import { optionsOf } from '../project/options.ts'
import { hasAttribute, removeAttributes } from '../syntax/attributes.ts'
import { hasToken } from '../syntax/shield.ts'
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

  const tieLine = (line: string): string => {
    const end = line.trimEnd().length
    const gap = createWidows ? '&nbsp;' : ' '
    const at = line.lastIndexOf(gap, end - 1)
    const isTied = !createWidows && line.includes('&nbsp;', at)
    // A statement of another language prints nothing, so it is no word to tie.
    if (at <= line.search(/\S/) || isTied || hasToken(line.slice(at), 'logic')) return line
    return line.slice(0, at) + (createWidows ? ' ' : '&nbsp;') + line.slice(at + gap.length)
  }
  const tieTexts = (element: Element): boolean => {
    if (NOT_PROSE.has(element.name)) return false
    element.content = element.content.map(node => {
      if (typeof node !== 'string' || node.trim().split(/\s+|&nbsp;/).length < minWords) return node
      return node.split('\n').map(tieLine).join('\n')
    })
    return true
  }

  const marked = new Set<Element>()
  for (const element of findAll(tree, one => attributes.some(name => hasAttribute(one, name)))) {
    removeAttributes(element, ({ key }) => attributes.includes(key))
    walk([element], inner => !marked.has(inner) && marked.add(inner) && tieTexts(inner))
  }
}
