import { getAttribute } from '../../syntax/attributes.ts'
import { type Element, hasContent, type Node } from '../../syntax/tree.ts'
import { classListOf } from '../classes.ts'
import type { Direction } from './properties.ts'

export interface Wearer {
  element: Element
  /** The classes that it has for certain. Another template language may give it more. */
  sure: string[]
  direction: Direction
}

/** What lowering has to know of an email's markup. */
export interface Survey {
  wearers: Wearer[]
  /** The elements that have, or may have, each class. */
  byClass: Map<string, Wearer[]>
  /** The direction of the email as a whole. */
  direction: Direction
  /** The `style` attributes that name a variable. */
  styles: string[]
}

export function survey(tree: readonly Node[]): Survey {
  const found: Survey = { wearers: [], byClass: new Map(), direction: 'ltr', styles: [] }
  const note = (element: Element, inherited: Direction): Direction => {
    const own = getAttribute(element, 'dir')?.toLowerCase()
    const direction = own === 'ltr' || own === 'rtl' ? own : inherited
    if (element.name === 'html' || element.name === 'body') found.direction = direction
    const style = getAttribute(element, 'style')
    if (style?.includes('--')) found.styles.push(style)
    const { sure, possible } = classListOf(element)
    const wearer = { element, sure, direction }
    if (sure.length) found.wearers.push(wearer)
    for (const name of [...sure, ...possible])
      found.byClass.get(name)?.push(wearer) ?? found.byClass.set(name, [wearer])
    return direction
  }
  const visit = (nodes: readonly Node[], direction: Direction): void => {
    for (const node of nodes) {
      if (hasContent(node)) visit(node.content, node.kind === 'element' ? note(node, direction) : direction)
    }
  }
  visit(tree, 'ltr')
  return found
}
