import { list } from 'postcss'

/** The same text with every escape, string and bracketed part blanked out, so that its structure can be searched. */
export function outlineOf(selector: string): string {
  const blank = (text: string): string => '_'.repeat(text.length)
  let depth = 0
  return selector
    .replace(/\\[0-9a-f]{1,6}\s?|\\.|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'/gi, blank)
    .replace(/./gs, char => {
      if (char === ')' || char === ']') depth--
      const shown = depth > 0 ? '_' : char
      if (char === '(' || char === '[') depth++
      return shown
    })
}

/** Where the last compound starts: the `b.c` of `a > b.c`. */
function lastCompoundAt(selector: string): number {
  return outlineOf(selector).search(/[^\s>+~]*$/)
}

/** Joins two compounds for one element. A tag name has to come first. */
function joinCompounds(a: string, b: string): string {
  if (a === '*' || b === '*') return (a === '*' ? b : a) || '*'
  const tag = /^[a-z][\w-]*/i.exec(b)?.[0] ?? ''
  return tag + a + b.slice(tag.length)
}

/** The selectors of a nested rule, written out. `&` becomes `:is(parent)`, which is what it means. */
export function nestSelectors(parents: readonly string[] | undefined, nested: string): string[] {
  const selectors = list.comma(nested)
  if (!parents) return selectors
  const ampersand = /\\.|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|&/g
  return parents.flatMap(parent =>
    selectors.map(selector => {
      if (!selector.match(ampersand)?.includes('&')) return `${parent} ${selector}`
      const isCompound = lastCompoundAt(parent) === 0 && /^[.#[:]/.test(parent)
      return selector.replace(ampersand, (piece, at) => {
        if (piece !== '&') return piece
        return at === 0 || isCompound ? parent : `:is(${parent})`
      })
    }),
  )
}

/** `:is()` forgives a client for not knowing these. A plain list does not, and Tailwind always names an older twin. */
const RECENT = /^:(dir\(|popover-open$|open$)/

/** Writes `:is()` and `:where()` out as plain selectors, wherever that can be done. */
export function withoutGroups(selector: string): string[] {
  const outline = outlineOf(selector)
  for (const { 0: group, 1: opening = '', index } of outline.matchAll(/(:(?:is|where)\()_*\)/g)) {
    const all = list.comma(selector.slice(index + opening.length, index + group.length - 1))
    const known = all.filter(option => !RECENT.test(option))
    const options = known.length ? known : all
    const start = lastCompoundAt(selector.slice(0, index))
    const [ancestors, compound] = [selector.slice(0, start), selector.slice(start, index)]
    // `.a :is(.b .c)` allows `.a` and `.b` in either order, which no one selector says.
    if (ancestors && options.some(option => lastCompoundAt(option) > 0)) continue
    if (/^[a-z]/i.test(compound) && options.some(option => /^[a-z]/i.test(option.slice(lastCompoundAt(option)))))
      continue
    return options.flatMap(option => {
      const last = lastCompoundAt(option)
      const joined = option.slice(0, last) + joinCompounds(compound, option.slice(last))
      return withoutGroups(ancestors + joined + selector.slice(index + group.length))
    })
  }
  return [selector]
}
