import type { Origin } from '../diagnostics/origin.ts'
import { BranchTracker } from '../syntax/foreign-logic.ts'
import { type Element, type Node, VOID_TAGS } from '../syntax/tree.ts'

/** What `mso` is in Outlook 2016 and later, 2013, 2010 and 2007. */
export const MSO_VERSIONS = [16, 15, 14, 12] as const

/** `<!--[if !mso]><!-->` and its other spellings, which leave what follows visible to other clients. */
export const REVEALING_START = /^<!(?:--)?\s*\[if\s([^\]]*)\]>(?:\s*(?:<!)?[-\s]*>)?$/i
export const CONDITIONAL_END = /^<!(?:--\s*(?:<!\s*)?)?\[endif\]/i

function termHolds(term: string, version: number): boolean {
  const [, bound = 'eq', wanted] = /^(?:([lg]te?)\s+)?mso\s*(\d+)$/i.exec(term) ?? []
  if (!wanted) return !/\b(ie|false)\b/i.test(term)
  if (version === Number(wanted)) return /e/i.test(bound)
  return bound.toLowerCase().startsWith(version < Number(wanted) ? 'l' : 'g')
}

/** Whether a condition such as `(gte mso 9)|(IE)` is true in one version of Outlook. */
export function holds(condition: string, version: number): boolean {
  let rest = condition.replace(/[^!&|()]+/g, term => (term.trim() ? String(+termHolds(term.trim(), version)) : ''))
  const solve = (flat: string): string => {
    const isTrue = flat.split('|').some(all => all.split('&').every(term => /^(!!)*(1|!0)$/.test(term)))
    return isTrue ? '1' : '0'
  }
  while (/\([^()]*\)/.test(rest)) rest = rest.replace(/\(([^()]*)\)/g, (_, inner: string) => solve(inner))
  return solve(rest) === '1'
}

/** A start or end tag, as a client meets it. */
export interface Tag {
  name: string
  /** Absent for an end tag. */
  element?: Element
  origin?: Origin
  /** The conditions under which Outlook reads it. */
  conditions: readonly string[]
  /** It stands in a comment, which only Outlook looks into. */
  isGhost: boolean
  /** The nearest element around it that is not in a comment. */
  parent?: Element
  /** Another template language may leave it out. */
  isInBranch: boolean
}

/** An email's tags in order. Conditional comments need not nest with elements, so a tree cannot tell who sees what. */
export function tagsOf(tree: readonly Node[]): Tag[] {
  const tags: Tag[] = []
  const branches = new BranchTracker()
  let conditions: readonly string[] = []
  const visit = (nodes: readonly Node[], parent: Element | undefined, isGhost: boolean, isEnclosed = false): void => {
    const add = (name: string, origin?: Origin, element?: Element): void => {
      tags.push({ name, element, origin, conditions, isGhost, parent, isInBranch: branches.isInside })
    }
    for (const node of nodes) {
      if (typeof node === 'string') branches.passText(node)
      else if (node.kind === 'conditional') {
        const outer = conditions
        conditions = [...outer, node.condition]
        visit(node.content, parent, true)
        conditions = outer
      } else if (node.kind === 'element') {
        add(node.name, node.origin, node)
        // The end of a table also ends its last row and cell.
        const ends = node.ending !== 'none' || VOID_TAGS.has(node.name) || (isEnclosed && /^t[rdh]$/.test(node.name))
        visit(node.content, isGhost ? parent : node, isGhost, ends || isEnclosed)
        if (ends) add(node.name, node.origin)
      } else if (node.kind === 'end-tag') add(node.name as string, node.origin)
      else if (node.kind === 'marker') {
        const condition = REVEALING_START.exec(node.text)?.[1]
        if (condition) conditions = [...conditions, condition]
        else if (CONDITIONAL_END.test(node.text)) conditions = conditions.slice(0, -1)
      }
    }
  }
  visit(tree, undefined, false)
  return tags
}

export function isSeenByOutlook({ conditions }: Tag, version: number = MSO_VERSIONS[0]): boolean {
  return conditions.every(condition => holds(condition, version))
}
