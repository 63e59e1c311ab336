import type { InlineOptions } from '../project/config.ts'
import { toList } from '../project/options.ts'
import { getAttribute } from '../syntax/attributes.ts'
import { type Declaration, parseDeclarations } from '../syntax/declarations.ts'
import type { Element } from '../syntax/tree.ts'
import { type Adjustments, type Entry, hold, keepCascade, type Match, rank } from './cascade.ts'
import { Dom, type DomNode } from './dom.ts'
import { isCombinator, type Selector, shorthandOf } from './selector.ts'
import { type Block, mapRules, type Rule } from './sheet.ts'
import type { Styled } from './styles.ts'

/** Markup in a conditional comment is tuned for Outlook, so it gets only the rules that ask for it by class or id. */
function reaches(selector: Selector, node: DomNode): boolean {
  if (node.isHidden) return false
  if (!node.conditional || node.conditional.fromTag) return true
  const parts = selector.parts ?? []
  return parts
    .slice(parts.findLastIndex(isCombinator) + 1)
    .some(part => shorthandOf(part, 'class') ?? shorthandOf(part, 'id'))
}

/** Whether another language's loop or branch can change the positions that a selector counts. */
function hasOpenPosition(selector: Selector, node: DomNode): boolean {
  let levels = selector.parts?.filter(({ type }) => type === 'descendant' || type === 'child').length ?? 0
  for (let at: DomNode | null = node; at && levels-- >= 0; at = at.parent) if (at.hasOpenSiblings) return true
  return false
}

/** Finds the rules of each element, and takes those that will be inlined out of the blocks. */
function takeMatches(
  blocks: readonly Block[],
  dom: Dom,
  options: InlineOptions,
  frozen: ReadonlySet<Declaration>,
): Map<Element, Match[]> {
  const matches = new Map<Element, Match[]>()
  const excluded = new Set(toList(options.excludedProperties))
  const safelist = toList(options.safelist)
  const keepsAll = options.removeInlinedSelectors === false && !options.removeStyleTags
  let order = 0

  const take = (rule: Rule, block: Block, mayInline: boolean): Rule[] => {
    order++
    const kept = rule.selectors.filter(selector => {
      if (selector.pseudoElement) return true
      const found = dom.match(selector)
      const sure = found.sure.filter(node => reaches(selector, node))
      const isOpen =
        selector.isPositional && options.keepCascade !== false && sure.some(node => hasOpenPosition(selector, node))
      const inlines = mayInline && selector.isStatic && !isOpen
      const isKept =
        !inlines ||
        keepsAll ||
        (frozen.size > 0 && rule.declarations.some(one => frozen.has(one))) ||
        !!block.stays ||
        found.possible.length > 0 ||
        dom.mayMatchLater(selector) ||
        sure.some(node => node.isImplied) ||
        safelist.some(part => selector.text.includes(part)) ||
        (!sure.length && !options.removeStyleTags)
      const add = (nodes: DomNode[], isInlined: boolean): void => {
        const match = { rule, specificity: selector.specificity, order, isInlined, isKept }
        for (const { element } of nodes) matches.get(element)?.push(match) ?? matches.set(element, [match])
      }
      add(sure, inlines)
      add(found.possible, false)
      return isKept
    })
    if (kept.length === rule.selectors.length) return [rule]
    return kept.length ? [{ ...rule, selectors: kept }] : []
  }

  for (const block of blocks.filter(({ audience }) => audience !== 'outlook')) {
    mapRules(block, rule => {
      const mayInline = block.audience === 'all' && !rule.within.length && !rule.isPinned
      const isExcluded = ({ property }: Declaration): boolean => excluded.has(property)
      if (!mayInline || !rule.declarations.some(isExcluded)) return take(rule, block, mayInline)
      const inlined = { ...rule, declarations: rule.declarations.filter(one => !isExcluded(one)) }
      return [
        ...take(inlined, block, true),
        ...take({ ...rule, declarations: rule.declarations.filter(isExcluded) }, block, false),
      ].filter(({ declarations }) => declarations.length)
    })
  }
  return matches
}

/** The usual case with Tailwind: what stays is important, and no inlined declaration has to beat it. */
function isPlainCase(matches: readonly Match[]): boolean {
  if (!matches.some(({ isKept }) => isKept)) return true
  return matches.every(({ rule, isKept }) =>
    isKept
      ? rule.declarations.every(one => one.important)
      : rule.isGenerated || !rule.declarations.some(one => one.important),
  )
}

export interface InlinePlan extends Adjustments {
  matches: Map<Element, Match[]>
  /** The ranked declarations of the elements on which inlined rules compete with rules that stay. */
  contested: Map<Element, Entry[]>
}

/**
 * Decides what is inlined, and takes that out of the blocks. Where no flags can keep the cascade, a property is left
 * to the stylesheet on that element, with its rules as they were written, and the plan is made again.
 */
export function planInlining({ tree, blocks, report }: Styled, options: InlineOptions): InlinePlan {
  const dom = new Dom(tree)
  const written = blocks.map(({ items }) => items)
  const held = new Map<Element, Set<string>>()
  const frozen = new Set<Declaration>()
  for (;;) {
    const matches = takeMatches(blocks, dom, options, frozen)
    const contested = new Map<Element, Entry[]>()
    for (const [element, list] of options.keepCascade === false ? [] : matches) {
      if (!held.has(element) && isPlainCase(list)) continue
      const entries = rank(list, parseDeclarations(getAttribute(element, 'style') ?? ''))
      hold(entries, held.get(element) ?? [])
      contested.set(element, entries)
    }
    const adjustments = keepCascade(contested, frozen)
    const conflicts = adjustments.conflicts.filter(([element, property]) => !held.get(element)?.has(property))
    if (!conflicts.length) return { matches, contested, ...adjustments }

    for (const [element, property] of conflicts) {
      const entries = contested.get(element) as Entry[]
      held.set(element, (held.get(element) ?? new Set<string>()).add(property))
      hold(entries, [property])
      for (const { isHeld, declaration } of entries) if (isHeld) frozen.add(declaration)
      report.warn({
        code: 'cascade-conflict',
        message: `"${property}" is not inlined on this <${element.tag}>, as that would change which rule wins.`,
        at: element.origin,
        hint: 'Rules that cannot be inlined compete here. Make all of them !important, or none.',
      })
    }
    blocks.forEach((block, index) => {
      block.items = written[index] as Block['items']
    })
  }
}
