import { type Selector as Part, parse, SelectorType } from 'css-what'
import { hasToken } from '../syntax/shield.ts'
import { words } from '../syntax/tree.ts'

export interface Selector {
  readonly text: string
  readonly specificity: number
  /** Whether it matches or not can be told from the markup alone. */
  readonly isStatic: boolean
  /** It styles a pseudo-element, and not the element that it matches. */
  readonly pseudoElement?: string
  /** Some clients cannot read it and skip its whole rule, which is how `_:-webkit-full-screen, .a` picks out one. */
  readonly mayVoidRule: boolean
  /** It tests an element's place among its siblings. */
  readonly isPositional: boolean
  /** The classes without which it cannot match. */
  readonly requiredClasses: string[]
  /** All classes that it names, also inside `:not()` and the like. */
  readonly classes: string[]
  /** The values of tests such as `[class*="col"]`. */
  readonly classTests: string[]
  /** The attributes that it tests, but for plain classes. */
  readonly attributes: string[]
  /** What can be matched of it, without states and pseudo-elements. Absent if it cannot be read. */
  readonly parts?: Part[]
}

const POSITIONS = words(`first-child last-child only-child first-of-type last-of-type only-of-type
  nth-child nth-last-child nth-of-type nth-last-of-type`)
const STRUCTURE = words('not is where has empty root')
const COMBINATORS = words('descendant child adjacent sibling')

const ID = 1_000_000
const CLASS = 1000

export const isCombinator = (part: Part): boolean => COMBINATORS.has(part.type)

/** css-what marks `.a` and `#a`, as opposed to attribute tests, by this case rule. */
export function shorthandOf(part: Part, attribute: 'class' | 'id'): string | undefined {
  return part.type === SelectorType.Attribute && part.ignoreCase === 'quirks' && part.name === attribute
    ? part.value
    : undefined
}

function nested(part: Part): Part[][] {
  return part.type === SelectorType.Pseudo && Array.isArray(part.data) ? part.data : []
}

function deep(parts: Part[]): Part[] {
  return parts.flatMap(part => [part, ...nested(part).flatMap(deep)])
}

function specificityOf(parts: Part[]): number {
  return parts.reduce((sum, part) => {
    if (part.type === SelectorType.Attribute) return sum + (shorthandOf(part, 'id') ? ID : CLASS)
    if (part.type === SelectorType.Tag || part.type === SelectorType.PseudoElement) return sum + 1
    if (part.type !== SelectorType.Pseudo || part.name === 'where') return sum
    return sum + (nested(part).length ? Math.max(...nested(part).map(specificityOf)) : CLASS)
  }, 0)
}

function isStaticPart(part: Part): boolean {
  if (part.type === SelectorType.PseudoElement) return false
  if (part.type !== SelectorType.Pseudo) return true
  if (POSITIONS.has(part.name)) return !/\bof\b/.test(String(part.data))
  return STRUCTURE.has(part.name) && nested(part).flat().every(isStaticPart)
}

function matchable(part: Part): Part {
  if (!isStaticPart(part)) return { type: SelectorType.Universal, namespace: null }
  const isRoot = part.type === SelectorType.Pseudo && part.name === 'root'
  return isRoot ? { type: SelectorType.Tag, name: 'html', namespace: null } : part
}

function mayVoidRule(parts: Part[]): boolean {
  const pseudoElementAt = parts.findIndex(part => part.type === SelectorType.PseudoElement)
  if (
    pseudoElementAt !== -1 &&
    parts.slice(pseudoElementAt).some(part => part.type !== 'pseudo' && part.type !== 'pseudo-element')
  )
    return true
  return parts.some(
    part => 'name' in part && (part.name === '_' || (part.type.startsWith('pseudo') && part.name.startsWith('-'))),
  )
}

function partsOf(text: string): Part[] | undefined {
  try {
    return hasToken(text) ? undefined : parse(text)[0]
  } catch {
    return undefined
  }
}

export function parseSelector(text: string): Selector {
  const parts = partsOf(text)
  const all = deep(parts ?? [])
  const classesIn = (list: Part[]): string[] => list.flatMap(part => shorthandOf(part, 'class') ?? [])
  return {
    text,
    specificity: specificityOf(parts ?? []),
    isStatic: !!parts?.every(isStaticPart),
    pseudoElement: parts?.find(part => part.type === SelectorType.PseudoElement)?.name,
    mayVoidRule: parts ? mayVoidRule(parts) : !hasToken(text),
    isPositional: all.some(
      part =>
        part.type === 'adjacent' || part.type === 'sibling' || (part.type === 'pseudo' && POSITIONS.has(part.name)),
    ),
    requiredClasses: classesIn(parts ?? []),
    classes: parts ? classesIn(all) : (text.match(/(?<=\.)[\w-]+/g) ?? []),
    // `.size-{{ n }}` may name any class with that start.
    classTests: hasToken(text)
      ? (text.match(/(?<=\.)[\w-]*(?=\uFDD0)/g) ?? [])
      : all.flatMap(part =>
          part.type === 'attribute' && part.name === 'class' && part.ignoreCase !== 'quirks' ? [part.value] : [],
        ),
    attributes: all.flatMap(part =>
      part.type === 'attribute' && !shorthandOf(part, 'class') ? [part.name.toLowerCase()] : [],
    ),
    parts: parts?.map(matchable),
  }
}

export function parseSelectorList(list: string): Selector[] {
  return (list.match(/(?:\\.|\[[^\]]*\]|\((?:[^()]|\([^()]*\))*\)|[^,])+/g) ?? []).map(text =>
    parseSelector(text.trim()),
  )
}
