import { type Declaration, printDeclaration } from '../syntax/declarations.ts'
import { hasToken } from '../syntax/shield.ts'
import type { Element } from '../syntax/tree.ts'
import type { Selector } from './selector.ts'

/** A stylesheet is a flat list of items. They are shared between emails, so they are replaced and never changed. */
export type Item = Rule | Verbatim

interface Placed {
  /** The at-rules around it, outermost first, as in `@media (max-width: 600px)`. */
  readonly within: readonly string[]
  /** Tailwind made it from a class. */
  readonly isGenerated?: boolean
}

export interface Rule extends Placed {
  readonly kind: 'rule'
  readonly selectors: readonly Selector[]
  readonly declarations: readonly Declaration[]
  /** It stays in the stylesheet: a comment says so, only some clients read it, or it stands in a foreign branch. */
  readonly isPinned?: boolean
}

/** What we pass on without reading: `@font-face`, `@keyframes`, a comment, a foreign tag. */
export interface Verbatim extends Placed {
  readonly kind: 'verbatim' | 'comment'
  readonly text: string
}

/** One `<style>` of an email. */
export interface Block {
  readonly element: Element
  items: readonly Item[]
  /** Who reads it: every client, those that meet some condition, or Outlook alone. */
  readonly audience: 'all' | 'some' | 'outlook'
  /** The query in its `media` attribute, if that limits it. */
  readonly media?: string
  /** It stands in a branch of another template language. */
  readonly isGuarded?: boolean
  /** It is inlined and also stays. */
  readonly stays?: boolean
  /** The items that the element's text already says. */
  readonly written?: readonly Item[]
}

export function isRule(item: Item): item is Rule {
  return item.kind === 'rule'
}

export function mapRules(block: Block, map: (rule: Rule) => Item | Item[]): void {
  const items: Item[] = []
  for (const item of block.items) {
    const mapped = isRule(item) ? map(item) : item
    if (Array.isArray(mapped)) items.push(...mapped)
    else items.push(mapped)
  }
  if (items.length !== block.items.length || items.some((item, index) => item !== block.items[index]))
    block.items = items
}

const UNEVENLY_SUPPORTED = /\b(?!url|rgb\()[a-z-]+\(|(?:^|\s)-(?:webkit|moz|ms)-/i

/** Whether a client may skip the declaration, or get it empty at send time, and so fall back on a weaker one. */
export function mayBeSkipped({ value }: Declaration): boolean {
  return hasToken(value) || UNEVENLY_SUPPORTED.test(value)
}

/** Shorthands with longhands that are not named after them. */
const ALSO_SETS = new Map(
  Object.entries({
    font: /^line-height$/,
    'border-radius': /^border-.*-radius$/,
    inset: /^(top|right|bottom|left)$/,
    gap: /^(row|column)-gap$/,
    columns: /^column-(width|count)$/,
    'flex-flow': /^flex-(direction|wrap)$/,
    'place-items': /^(align|justify)-items$/,
    'place-content': /^(align|justify)-content$/,
    'word-wrap': /^overflow-wrap$/,
    'white-space': /^text-wrap/,
  }),
)

/** The sides that a logical property stands for depend on the text's direction, so it counts as the whole box. */
const withoutLogicalSide = (property: string): string => property.replace(/-(inline|block)(-start|-end)?(?=-|$)/, '')

/** Whether `a` sets or resets something that `b` sets too. In doubt, it does. */
export function overlaps(one: string, other: string): boolean {
  if (one === other) return one !== ''
  const [a, b] = [withoutLogicalSide(one), withoutLogicalSide(other)]
  if (a === b || ALSO_SETS.get(a)?.test(b) || ALSO_SETS.get(b)?.test(a)) return true
  const border = /^border(?:-(top|right|bottom|left))?(?:-(width|style|color))?$/
  const [first, second] = [border.exec(a), border.exec(b)]
  if (first || second)
    return !!first && !!second && [1, 2].every(at => !first[at] || !second[at] || first[at] === second[at])
  const [short, long] = a.length < b.length ? [a, b] : [b, a]
  return short === 'all' || (long.startsWith(`${short}-`) && long !== 'color-scheme')
}

function printRule({ selectors, declarations }: Rule, indent: string, compact: boolean): string {
  if (compact) {
    const body = declarations.map(one => printDeclaration(one, '')).join(';')
    const gap = hasToken(body) ? ' ' : ''
    return `${selectors.map(({ text }) => text).join(',')}{${gap}${body}${gap}}`
  }
  const lines = declarations.map(one => `${indent}  ${printDeclaration(one)}${one.property ? ';' : ''}`)
  // An opaque piece may end without a semicolon of its own.
  const body = lines.map((line, index) => (index < lines.length - 1 && !line.endsWith(';') ? `${line};` : line))
  return [`${indent}${selectors.map(({ text }) => text).join(', ')} {`, ...body, `${indent}}`].join('\n')
}

/** `}}` and `{#` are tags to a template engine that reads the email after us. */
function needsGap(before: string, after: string): boolean {
  return /^(\}\}|\{#)/.test(before.slice(-1) + after.charAt(0)) || hasToken(before) || hasToken(after)
}

/** Neighbours under the same at-rules are printed in one block. */
export function printSheet(items: readonly Item[], baseIndent: string, compact = false): string {
  const lines: string[] = []
  const open: string[] = []
  const indent = (): string => (compact ? '' : baseIndent + '  '.repeat(open.length))
  const closeDownTo = (depth: number): void => {
    while (open.length > depth) {
      open.pop()
      lines.push(`${indent()}}`)
    }
  }
  for (const item of items) {
    const differsAt = open.findIndex((prelude, depth) => prelude !== item.within[depth])
    if (differsAt !== -1) closeDownTo(differsAt)
    for (const prelude of item.within.slice(open.length)) {
      lines.push(indent() + prelude + (compact ? '{' : ' {'))
      open.push(prelude)
    }
    if (isRule(item)) lines.push(printRule(item, indent(), compact))
    // A string in CSS cannot hold a line break, so this never changes one.
    else lines.push(compact ? item.text.replace(/(?<![\\\s])\s*\n\s*/g, ' ') : indent() + item.text)
  }
  closeDownTo(0)
  return compact
    ? lines.map((line, index) => (needsGap(lines[index - 1] ?? '', line) ? ` ${line}` : line)).join('')
    : lines.join('\n')
}
