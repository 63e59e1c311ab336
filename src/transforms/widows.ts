import { optionsOf } from '../project/options.ts'
import { hasAttribute, removeAttributes } from '../syntax/attributes.ts'
import { hasToken, mapOutsideTokens } from '../syntax/shield.ts'
import { type Element, findAll, isElement, type Node, walk, words } from '../syntax/tree.ts'
import type { Email } from './email.ts'

const NOT_PROSE = words('style script pre textarea')
/** Stands for a tag while the texts around it are read as one. */
const TAG = '\uFFFC'
// A line that ends in a space goes on in a tag, so its last word is no widow.
const LAST_SPACE = / (?=(?:(?!&nbsp;)\S)+$)(?<=[^\s\uFFFC] +)/
const LAST_TIE = /&nbsp;(?=(?:(?!&nbsp;)\S)+$)/

interface TextPlace {
  content: Node[]
  index: number
}

function textsIn({ name, content }: Element): TextPlace[] {
  if (NOT_PROSE.has(name)) return []
  return content.flatMap((node, index) => {
    if (isElement(node)) return textsIn(node)
    return typeof node === 'string' && !node.includes(TAG) ? { content, index } : []
  })
}

/** Ties the last two words of each line together, in elements marked `prevent-widows` or `no-widows`. */
export function preventWidows({ tree, config }: Email): void {
  if (config.widowWords === false) return
  const options = optionsOf(config.widowWords) ?? {}
  const { attributes = ['prevent-widows', 'no-widows'], minWords = 3, createWidows, bySourceLine } = options

  const isLong = (text: string): boolean => text.trim().split(/\s+|&nbsp;/).length >= minWords
  const tieLine = (line: string): string =>
    createWidows ? line.replace(LAST_TIE, ' ') : line.replace(LAST_SPACE, '&nbsp;')
  const tieText = (text: string): string => (isLong(text) ? text.split('\n').map(tieLine).join('\n') : text)
  // A statement of another language prints nothing, so it is no word to tie.
  const tieSourceLine = (line: string): string => (isLong(line) && !hasToken(line, 'logic') ? tieLine(line) : line)
  const tie = (texts: string[]): string[] =>
    bySourceLine
      ? texts.join(TAG).split('\n').map(tieSourceLine).join('\n').split(TAG)
      : texts.map(text => mapOutsideTokens(text, tieText))

  const isMarked = (element: Element): boolean => attributes.some(name => hasAttribute(element, name))
  walk(tree, element => {
    if (!isMarked(element)) return true
    for (const inner of findAll([element], isMarked)) removeAttributes(inner, ({ key }) => attributes.includes(key))
    const places = textsIn(element)
    const tied = tie(places.map(({ content, index }) => content[index] as string))
    for (const [at, { content, index }] of places.entries()) content[index] = tied[at] as string
    return false
  })
}
