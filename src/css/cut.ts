import { CLIENT_SAFELIST } from './safelist.ts'
import type { Selector } from './selector.ts'
import { type Item, isRule } from './sheet.ts'

/**
 * Cuts Tailwind's rules for a whole project down to those of one email. The choice rests on the selector and the
 * email's classes alone, so an email comes out the same whichever others were built with it.
 */
export function cutToEmail(
  items: readonly Item[],
  has: (className: string) => boolean,
  separator: string,
): readonly Item[] {
  const isWanted = ({ requiredClasses, classes }: Selector): boolean => {
    const names = requiredClasses.length ? requiredClasses : classes
    if (!names.length) return true
    // In `.dark .dark\:p-0`, the class with a variant is the one that asked for the rule.
    const variants = names.filter(name => name.includes(separator))
    if (variants.length) return has(variants.reduce((longest, name) => (name.length > longest.length ? name : longest)))
    if (!names.some(has)) return false
    return !requiredClasses.length || names.every(name => has(name) || CLIENT_SAFELIST.test(`.${name}`))
  }

  const kept: Item[] = []
  for (const item of items) {
    if (!item.isGenerated || !isRule(item) || item.selectors.every(isWanted)) kept.push(item)
    else if (item.selectors.length > 1 && item.selectors.some(isWanted))
      kept.push({ ...item, selectors: item.selectors.filter(isWanted) })
  }
  return kept
}

export function withoutUnusedKeyframes(items: readonly Item[]): readonly Item[] {
  const isAnimated = (name: string): boolean =>
    items.some(
      item =>
        isRule(item) && item.declarations.some(one => one.property.includes('animation') && one.value.includes(name)),
    )
  return items.filter(item => {
    const animation =
      item.isGenerated && !isRule(item) ? /^@(?:-\w+-)?keyframes\s+([\w-]+)/.exec(item.text)?.[1] : undefined
    return animation === undefined || isAnimated(animation)
  })
}
