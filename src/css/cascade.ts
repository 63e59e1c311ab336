import type { Declaration } from '../syntax/declarations.ts'
import type { Element } from '../syntax/tree.ts'
import { mayBeSkipped, overlaps, type Rule } from './sheet.ts'

/** A rule that applies, or may apply, to an element. */
export interface Match {
  rule: Rule
  specificity: number
  /** The rule's place among all rules of the email. */
  order: number
  /** Its declarations go into the element's `style`. */
  isInlined: boolean
  /** It stays in a `<style>`. */
  isKept: boolean
}

export interface Entry {
  declaration: Declaration
  /** Absent for the element's own `style`. */
  match?: Match
  /** Its rule is inlined, but this declaration is left to the stylesheet on this element. */
  isHeld?: boolean
}

/** An element's declarations from the weakest to the strongest. `matches` come in source order. */
export function rank(matches: readonly Match[], own: readonly Declaration[]): Entry[] {
  const entries: Entry[] = matches
    .toSorted((a, b) => a.specificity - b.specificity)
    .flatMap(match => match.rule.declarations.map(declaration => ({ declaration, match })))
  for (const declaration of own) entries.push({ declaration })
  return [
    ...entries.filter(entry => !entry.declaration.important),
    ...entries.filter(entry => entry.declaration.important),
  ]
}

export const isInlined = ({ match, isHeld }: Entry): boolean => !match || (match.isInlined && !isHeld)
const isKept = ({ match }: Entry): boolean => !!match?.isKept
const compete = (a: Entry, b: Entry): boolean => overlaps(a.declaration.property, b.declaration.property)

/** Whether a declaration can never count on the element. One that is there as a fallback can. */
function isBeaten(entries: readonly Entry[], index: number): boolean {
  const { declaration, match } = entries[index] as Entry
  return entries.some(
    (other, at) =>
      at > index &&
      isInlined(other) &&
      other.declaration.property === declaration.property &&
      (other.match !== match || other.declaration.important !== declaration.important) &&
      !mayBeSkipped(other.declaration),
  )
}

/** Marks the entries that compete with any of `properties`, directly or through a shorthand, as held. */
export function hold(entries: readonly Entry[], properties: Iterable<string>): void {
  const reached = new Set(properties)
  for (const property of reached) {
    for (const entry of entries) {
      if (!overlaps(entry.declaration.property, property)) continue
      entry.isHeld = true
      reached.add(entry.declaration.property)
    }
  }
}

export interface Adjustments {
  /** Declarations that stay in a `<style>` and need `!important` to go on winning. */
  promoted: Set<Declaration>
  /** Inlined declarations that need it for the same reason. */
  forced: Set<Entry>
  /** The properties whose order no flags can restore, by element. */
  conflicts: [Element, string][]
}

/**
 * Inlining lifts declarations above every normal rule that stays behind, and drops their `!important`, which puts them
 * below every important one. This finds the flags that restore the order which the author wrote. `frozen`
 * declarations may not get one.
 */
export function keepCascade(ranked: ReadonlyMap<Element, Entry[]>, frozen: ReadonlySet<Declaration>): Adjustments {
  const promoted = new Set<Declaration>()
  const forced = new Set<Entry>()
  const conflicts: Adjustments['conflicts'] = []
  const isLoud = ({ declaration }: Entry): boolean => declaration.important || promoted.has(declaration)

  for (let before = -1; before !== promoted.size; ) {
    before = promoted.size
    for (const [element, entries] of ranked) {
      entries.forEach((entry, index) => {
        if (!isKept(entry) || isLoud(entry) || isBeaten(entries, index)) return
        // An unlayered rule beats a layered one anyway.
        if (entry.match?.rule.within.some(prelude => prelude.startsWith('@layer'))) return
        const isLifted = (other: Entry): boolean =>
          (isInlined(other) && !isInlined(entry)) || (isKept(other) && isLoud(other))
        if (!entries.some((other, at) => at < index && isLifted(other) && compete(entry, other))) return
        if (frozen.has(entry.declaration)) conflicts.push([element, entry.declaration.property])
        else promoted.add(entry.declaration)
      })
    }
  }

  for (const [element, entries] of ranked) {
    entries.forEach((entry, index) => {
      if (isBeaten(entries, index)) return
      const weaker = entries.slice(0, index).filter(other => compete(entry, other))
      // Tailwind's `important` option is there to beat inlined CSS; its utilities are not meant to keep the flag.
      const yields = (other: Entry): boolean => !!entry.match?.rule.isGenerated && other.declaration.important
      const winsInSheet = (other: Entry): boolean =>
        isKept(entry) &&
        isLoud(entry) &&
        (entry.declaration.important === other.declaration.important || outranks(entry, other))
      const isOvertaken = weaker.some(
        other => forced.has(other) || (isKept(other) && isLoud(other) && !yields(other) && !winsInSheet(other)),
      )
      const losesToOwn = !isInlined(entry) && weaker.some(other => !other.match && other.declaration.important)
      if (!isOvertaken || losesToOwn) return
      if (isInlined(entry)) forced.add(entry)
      else conflicts.push([element, entry.declaration.property])
    })
  }
  return { promoted, forced, conflicts }
}

/** Whether `a` beats `b` in a stylesheet once both are important. */
function outranks(a: Entry, b: Entry): boolean {
  const [first, second] = [a.match as Match, b.match as Match]
  return first.specificity === second.specificity ? first.order >= second.order : first.specificity > second.specificity
}
