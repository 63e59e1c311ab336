import type { CssOptions } from '../project/config.ts'
import { optionsOf } from '../project/options.ts'
import type { Item } from './sheet.ts'

function widthOf(query: string, bound: 'min' | 'max'): number | undefined {
  const [, number, unit] =
    new RegExp(`${bound}-(?:device-)?(?:width|height)\\s*:\\s*([\\d.]+)(r?em)?`).exec(query) ?? []
  return number === undefined ? undefined : Number(number) * (unit ? 16 : 1)
}

/** Minimum widths rise and maximum widths fall, so that the narrower condition comes later. Print comes last. */
function rankOf(query: string, isDesktopFirst: boolean): [group: number, width: number] {
  if (/\bprint\b/.test(query)) return [3, 0]
  const [min, max] = [widthOf(query, 'min'), widthOf(query, 'max')]
  if (min !== undefined && (max === undefined || !isDesktopFirst)) return [isDesktopFirst ? 1 : 0, min]
  return max === undefined ? [2, 0] : [isDesktopFirst ? 0 : 1, -max]
}

/** Merges equal media queries and moves them, sorted, to the end. */
export function sortMedia(items: readonly Item[], option: CssOptions['media']): readonly Item[] {
  const { sort } = optionsOf(option) ?? {}
  const byWidth = (a: string, b: string): number => {
    const [first, second] = [rankOf(a, sort === 'desktop-first'), rankOf(b, sort === 'desktop-first')]
    return first[0] - second[0] || first[1] - second[1]
  }
  const queryOf = (item: Item): string | undefined => /^@media (.*)/is.exec(item.within[0] ?? '')?.[1]
  const queries = [...new Set(items.flatMap(item => queryOf(item) ?? []))].sort(
    typeof sort === 'function' ? sort : byWidth,
  )
  return [undefined, ...queries].flatMap(query => items.filter(item => queryOf(item) === query))
}
