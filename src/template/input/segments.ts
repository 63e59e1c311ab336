import type { Origin } from '../../diagnostics/origin.ts'
import type { UrlPair } from '../../runtime/url.ts'
import type { Landing } from './landing.ts'
import type { Term } from './term.ts'
import { kindOf, operandsOf } from './terms.ts'

/** A text with holes: literal strings, and what is done at send time between them. */
export type Segment = string | Print | Branch | Loop | Url

export interface Print {
  kind: 'print'
  term: Term
  isRaw: boolean
  at: Origin
  /** Known once the email is finished. */
  landing?: Landing
}

export interface Branch {
  kind: 'if'
  test: Term
  yes: Segment[]
  no: Segment[]
  at: Origin
}

export interface Loop {
  kind: 'for'
  list: Term
  item: Term
  /** For a list, the same as `index`. */
  key: Term
  index: Term
  body: Segment[]
  at: Origin
}

/** What a transform wants done to a URL. */
export type UrlStep = { base: string } | { pairs: readonly UrlPair[]; strict: boolean }

/** A URL that starts with a hole. */
export interface Url {
  kind: 'url'
  body: Segment[]
  step: UrlStep
  at: Origin
  /** It stands in the plain text, so its entities are decoded. */
  isPlain?: boolean
}

const isEscaped = (term: Term): boolean => term.op === 'escaped' || operandsOf(term).some(isEscaped)

/** Takes a term that is printed apart, so that the rest of the pipeline sees every piece that is known already. */
export function unfold(
  term: Term,
  isRaw: boolean,
  at: Origin,
  write: (value: unknown, isRaw: boolean) => string,
): Segment[] {
  const inner = (part: Term, staysRaw = isRaw): Segment[] => unfold(part, staysRaw, at, write)
  if (term.op === 'known' && term.value !== undefined && term.value !== null) return [write(term.value, isRaw)]
  if (term.op === 'escaped') return inner(term.of, false)
  if (term.op === 'text')
    return term.parts.flatMap(part => inner(part.op === 'known' ? { ...part, value: String(part.value) } : part))
  if (term.op === 'choice') return [{ kind: 'if', test: term.test, yes: inner(term.yes), no: inner(term.no), at }]
  return [{ kind: 'print', term, isRaw: isRaw && !isEscaped(term) && kindOf(term) !== 'number', at }]
}

/** The lists of segments inside a segment. */
function bodiesOf(segment: Segment): Segment[][] {
  if (typeof segment === 'string' || segment.kind === 'print') return []
  return segment.kind === 'if' ? [segment.yes, segment.no] : [segment.body]
}

export function flatten(segments: readonly Segment[]): Segment[] {
  return segments.flatMap(segment => [segment, ...bodiesOf(segment).flatMap(flatten)])
}

export const isBranch = (segment: Segment): segment is Branch => typeof segment === 'object' && segment.kind === 'if'

/** The segments as they are once one branch has been decided. */
export function decide(segments: readonly Segment[], test: Term, isTrue: boolean): Segment[] {
  return segments.flatMap(segment =>
    isBranch(segment) && segment.test === test ? decide(isTrue ? segment.yes : segment.no, test, isTrue) : [segment],
  )
}
