import { enforce } from '../diagnostics/limits.ts'
import type { InlineOptions } from '../project/config.ts'
import { limitsOf, optionsOf, toList } from '../project/options.ts'
import { createAttribute, findAttribute, removeAttributes, setAttribute } from '../syntax/attributes.ts'
import { type Declaration, parseDeclarations, printDeclarations } from '../syntax/declarations.ts'
import { type Attribute, type Element, findAll } from '../syntax/tree.ts'
import { type Entry, isInlined, keepCascade, type Match, rank } from './cascade.ts'
import { Dom, type DomNode } from './dom.ts'
import { mergeWithJuice } from './juice.ts'
import { isCombinator, type Selector, shorthandOf } from './selector.ts'
import { type Block, mapRules, type Rule } from './sheet.ts'
import { EMBED_MARKERS, type Styled } from './styles.ts'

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
function takeMatches({ tree, blocks }: Styled, options: InlineOptions): Map<Element, Match[]> {
  const dom = new Dom(tree)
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

/** The element's `style` attributes: one for each branch of another language that writes one, and one for the rest. */
function styleAttributesOf(element: Element): Attribute[] {
  if (!findAttribute(element, 'style')) element.attributes.push(createAttribute('style', ''))
  return element.attributes.filter(({ key }) => key === 'style')
}

function toGroups(
  entries: readonly Entry[],
  email: Styled,
  element: Element,
  forced: ReadonlySet<Entry>,
  options: InlineOptions,
) {
  const groups: Declaration[][] = []
  const overrides = email.overrides.get(element)
  let previous: Entry | undefined
  for (const entry of entries.filter(isInlined)) {
    const { property, value, important } = overrides?.get(entry.declaration) ?? entry.declaration
    if (!previous || previous.match !== entry.match) groups.push([])
    previous = entry
    const group = groups.at(-1) as Declaration[]
    // What reads as an entity in an attribute was plain text in the stylesheet.
    const text = entry.match ? value.replace(/&(?=#?\w+;)/g, '&amp;') : value
    const keepsFlag = important && (!entry.match || !!options.preserveImportant)
    if (text || !entry.match) group.push({ property, value: text, important: keepsFlag })
    // Outlook on Windows ignores an inline declaration with the flag, so the plain one stays before it.
    if (forced.has(entry) && !keepsFlag) group.push({ property, value: text, important: true })
  }
  return groups.filter(group => group.length)
}

function useAttributeSizes(element: Element, style: Attribute, options: InlineOptions): void {
  const remaining = parseDeclarations(style.value ?? '').filter(({ property, value }) => {
    if (property !== 'width' && property !== 'height') return true
    const tags = options[`${property}Elements`] ?? ['img', 'video']
    if (!tags.some(tag => tag.toLowerCase() === element.name) || !/^(auto|[\d.]+(px|%)?)$/.test(value)) return true
    setAttribute(element, property, value.replace('px', ''))
    return false
  })
  style.value = printDeclarations(remaining)
}

export function inlineStyles(email: Styled): void {
  const options = optionsOf(email.config.css?.inline)
  if (!options) return
  const { stylesheets } = email
  const matches = takeMatches(email, options)
  const ownStyle = (element: Element): string => findAttribute(element, 'style')?.value ?? ''

  const contested = new Map<Element, Entry[]>()
  for (const [element, list] of options.keepCascade === false ? [] : matches) {
    if (!isPlainCase(list)) contested.set(element, rank(list, parseDeclarations(ownStyle(element))))
  }
  const { promoted, forced } = keepCascade(contested, email.report)

  const optionsKey = JSON.stringify(options)
  const limits = limitsOf(email.config)
  let inlinedSize = 0
  for (const [element, list] of matches) {
    const inlined = list.filter(match => match.isInlined)
    if (!inlined.length && !contested.get(element)?.some(entry => forced.has(entry))) continue
    for (const style of styleAttributesOf(element)) {
      const entries = style.guarded ? undefined : contested.get(element)
      const merge = (): Record<string, string> => {
        const ranked = entries ?? rank(inlined, parseDeclarations(style.value ?? ''))
        return mergeWithJuice(element.name, toGroups(ranked, email, element, forced, options), options)
      }
      const rules = inlined.map(({ rule, specificity }) => `${stylesheets.keyOf(rule.declarations)}*${specificity}`)
      const isUnique = entries?.some(entry => forced.has(entry)) || email.overrides.has(element)
      const { style: text, ...others } = isUnique
        ? merge()
        : stylesheets.inlined.get(`${optionsKey}${element.name} ${rules} ${style.value}`, merge)
      style.value = text
      inlinedSize += text?.length ?? 0
      enforce(limits, 'outputSize', inlinedSize, element.origin)
      if (!style.guarded) for (const [name, value] of Object.entries(others)) setAttribute(element, name, value)
    }
  }

  for (const block of email.blocks) {
    removeAttributes(block.element, ({ key }) => EMBED_MARKERS.includes(key))
    mapRules(block, rule => {
      if (!rule.declarations.some(one => promoted.has(one))) return rule
      return {
        ...rule,
        declarations: rule.declarations.map(one => (promoted.has(one) ? { ...one, important: true } : one)),
      }
    })
  }
  if (!options.useAttributeSizes) return
  for (const element of findAll(email.tree, element => /(^|[\s;])(width|height)\s*:/.test(ownStyle(element)))) {
    useAttributeSizes(element, findAttribute(element, 'style') as Attribute, options)
  }
}
