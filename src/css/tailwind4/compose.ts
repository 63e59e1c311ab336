import { createHash } from 'node:crypto'
import type { Declaration } from '../../syntax/declarations.ts'
import type { Selector } from '../selector.ts'
import { overlaps, type Rule } from '../sheet.ts'
import { outlineOf } from './selectors.ts'
import type { Variables } from './variables.ts'

/*
 * Some utilities work together through variables: `from-red-500` sets one that `bg-linear-to-r` reads. No variable
 * reaches the email, so an element on which classes combine gets one more class, whose rules hold the result.
 */

/** A rule as seen from the class that it belongs to. */
export interface Use {
  rule: Rule
  /** The rule's place in the stylesheet. */
  order: number
  /** Its selector, with a NUL in the place of the class. */
  shape: string
  /** What it styles, if not the element itself: `::before`, or ` > *`. */
  target: string
  specificity: number
}

const CLASS = /\.((?:\\[0-9a-f]{1,6}\s?|\\.|[\w\u0080-\uFFFF-])+)/gi

/** The class that a selector was written for: the one with a variant, or else the last. */
export function ownerOf({ requiredClasses }: Selector): string | undefined {
  const variants = requiredClasses.filter(name => name.includes(':'))
  return variants.sort((a, b) => a.length - b.length).at(-1) ?? requiredClasses.at(-1)
}

export function useOf(rule: Rule, order: number, selector: Selector, owner: string): Use {
  const { text, requiredClasses, specificity } = selector
  const outline = outlineOf(text)
  const { 0: name = '', index = 0 } = [...outline.matchAll(CLASS)][requiredClasses.lastIndexOf(owner)] ?? {}
  const end = index + name.length
  const targetAt = outline.slice(end).search(/[\s>+~]|::/)
  const target = targetAt === -1 ? '' : text.slice(end + targetAt)
  return { rule, order, specificity, target, shape: `${text.slice(0, index)}\0${text.slice(end)}` }
}

export const selectorFor = (shape: string, className: string): string => shape.replace('\0', `.${className}`)

const conditionsOf = ({ within }: Rule): string[] =>
  within.flatMap(prelude => (prelude.includes(',') ? prelude : prelude.replace(/^@media /, '').split(' and ')))

/** Whether `other` applies whenever `use` does. */
function implies(use: Use, other: Use): boolean {
  if (other.target !== use.target || (other.shape !== use.shape && other.shape !== `\0${use.target}`)) return false
  const conditions = conditionsOf(use.rule)
  return conditionsOf(other.rule).every(condition => conditions.includes(condition))
}

/** The rules that an element with these uses needs beyond their own. `uses` are in the stylesheet's order. */
export function combine(uses: readonly Use[], variables: Variables): Use[] {
  if (uses.length < 2 || !uses.some(({ rule }) => variables.definedBy(rule.declarations).size)) return []
  const added: Use[] = []
  const isLastOfItsKind = (use: Use, index: number): boolean =>
    !uses.slice(index + 1).some(later => implies(use, later) && implies(later, use))

  for (const use of uses.filter(isLastOfItsKind)) {
    const active = uses.filter(other => implies(use, other))
    const together = variables.definedBy(active.flatMap(({ rule }) => rule.declarations))
    const written = active.flatMap(({ rule }) => rule.declarations).sort((a, b) => +a.important - +b.important)
    const soFar = [...active, ...added.filter(other => implies(use, other))]
      .sort((a, b) => a.order - b.order)
      .flatMap(({ rule }) => variables.apply(rule.declarations, variables.definedBy(rule.declarations)))
      .sort((a, b) => +a.important - +b.important)
    const winnerIn = (declarations: Declaration[], { property }: Declaration): Declaration | undefined =>
      declarations.findLast(other => overlaps(other.property, property))

    const readers = written.filter(one => one.value.includes('var(--tw-') && winnerIn(written, one) === one)
    const declarations = variables.apply(readers, together).filter(one => winnerIn(soFar, one)?.value !== one.value)
    const order = Math.max(...active.map(other => other.order))
    if (declarations.length) added.push({ ...use, order, rule: { ...use.rule, declarations } })
  }
  return added
}

/** A class name that is the same wherever `identity` is. */
export function generatedName(identity: unknown): string {
  return `tw-${createHash('sha1').update(JSON.stringify(identity)).digest('hex').slice(0, 8)}`
}
