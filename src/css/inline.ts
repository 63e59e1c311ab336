import { enforce } from '../diagnostics/limits.ts'
import type { InlineOptions } from '../project/config.ts'
import { limitsOf, optionsOf } from '../project/options.ts'
import { createAttribute, findAttribute, removeAttributes, setAttribute } from '../syntax/attributes.ts'
import { type Declaration, parseDeclarations, printDeclarations } from '../syntax/declarations.ts'
import { type Attribute, type Element, findAll } from '../syntax/tree.ts'
import { type Entry, isInlined, rank } from './cascade.ts'
import { planInlining } from './inline-plan.ts'
import { mergeWithJuice } from './juice.ts'
import { mapRules } from './sheet.ts'
import { EMBED_MARKERS, type Styled } from './styles.ts'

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
    const { property, value, important, spelling } = overrides?.get(entry.declaration) ?? entry.declaration
    if (!previous || previous.match !== entry.match) groups.push([])
    previous = entry
    const group = groups.at(-1) as Declaration[]
    // What reads as an entity in an attribute was plain text in the stylesheet.
    const text = entry.match ? value.replace(/&(?=#?\w+;)/g, '&amp;') : value
    const keepsFlag = important && (!entry.match || !!options.preserveImportant)
    if (text || !entry.match) group.push({ property, value: text, important: keepsFlag, spelling })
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
  const { matches, contested, promoted, forced } = planInlining(email, options)
  const ownStyle = (element: Element): string => findAttribute(element, 'style')?.value ?? ''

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
      const isUnique = entries?.some(entry => forced.has(entry) || entry.isHeld) || email.overrides.has(element)
      const merged = isUnique
        ? merge()
        : stylesheets.inlined.get(`${optionsKey}${element.name} ${rules} ${style.value}`, merge)
      style.value = merged.style
      inlinedSize += merged.style?.length ?? 0
      enforce(limits, 'outputSize', inlinedSize, element.origin)
      if (!style.guarded) for (const name in merged) setAttribute(element, name, merged[name])
    }
  }

  for (const block of email.blocks) {
    removeAttributes(block.element, ({ key }) => EMBED_MARKERS.includes(key))
    mapRules(block, rule => {
      if (!rule.declarations.some(one => promoted.has(one))) return rule
      // What was important already goes last, to go on beating what is promoted.
      const ordered = rule.declarations.toSorted((a, b) => Number(a.important) - Number(b.important))
      return { ...rule, declarations: ordered.map(one => (promoted.has(one) ? { ...one, important: true } : one)) }
    })
  }
  if (!options.useAttributeSizes) return
  for (const element of findAll(email.tree, element => /(^|[\s;])(width|height)\s*:/.test(ownStyle(element)))) {
    useAttributeSizes(element, findAttribute(element, 'style') as Attribute, options)
  }
}
