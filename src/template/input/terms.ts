import { isPlainObject } from '../../project/merge.ts'
import type { Term } from './term.ts'

export const known = (value: unknown): Term => ({ op: 'known', value, sample: value })

export function operandsOf(term: Term): Term[] {
  switch (term.op) {
    case 'member':
      return [term.of, term.key]
    case 'unary':
    case 'one-of':
    case 'escaped':
      return [term.of]
    case 'binary':
      return [term.left, term.right]
    case 'choice':
      return [term.test, term.yes, term.no]
    case 'text':
      return term.parts
    case 'list':
      return term.items
    case 'record':
      return term.entries.map(([, value]) => value)
    case 'call':
      return [term.callee, ...term.args]
    case 'lambda':
      return [term.body]
    case 'filter':
      return term.args
    case 'message':
      return [term.values]
    default:
      return []
  }
}

export function bare(term: Term): Term {
  return term.op === 'escaped' ? bare(term.of) : term
}

export function kindOf({ sample }: Term): string {
  if (sample === null || sample === undefined) return 'unknown'
  return Array.isArray(sample) ? 'list' : typeof sample
}

/** How a message names a term: `input.order.id`, or the first such path in it. */
export function nameOf(term: Term): string {
  if (term.op === 'input') return 'input'
  if (term.op === 'variable') return term.name
  if (term.op === 'member' && term.key.op === 'known') return `${nameOf(term.of)}.${String(term.key.value)}`
  return operandsOf(term).map(nameOf).find(Boolean) ?? ''
}

export function isPresent(term: Term): boolean {
  return term.op === 'escaped'
    ? !!term.isPresent || isPresent(term.of)
    : ['text', 'list', 'record', 'one-of'].includes(term.op)
}

/** Whether a term is true, where that does not depend on the input. */
export function truthOf(term: Term): boolean | undefined {
  if (term.op === 'known') return !!term.value
  if (term.op === 'text') return term.parts.some(part => part.op === 'known' && part.value !== '') || undefined
  if (term.op === 'one-of') return term.values.every(Boolean) || undefined
  if (term.op === 'escaped') return truthOf(term.of)
  if (term.op === 'choice') return truthOf(term.yes) === truthOf(term.no) ? truthOf(term.yes) : undefined
  return term.op === 'list' || term.op === 'record' || undefined
}

export function choice(test: Term, yes: Term, no: Term): Term {
  const truth = truthOf(test)
  if (truth !== undefined) return truth ? yes : no
  if (yes.op === 'known' && no.op === 'known' && yes.value === no.value) return yes
  return { op: 'choice', test, yes, no, sample: yes.sample ?? no.sample }
}

export function comparison(operator: string, left: Term, right: Term): Term {
  return { op: 'binary', operator, left, right, sample: true }
}

export function text(parts: Term[]): Term {
  const flat = parts
    .flatMap(part => (part.op === 'text' ? part.parts : part))
    .filter(part => part.op !== 'known' || part.value !== '')
  return { op: 'text', parts: flat, sample: flat.map(({ sample }) => String(sample ?? '')).join('') }
}

/** One sample for all the items of a list, with every field that any of them has. */
function sampleOfItems(items: readonly unknown[]): unknown {
  const present = items.filter(item => item !== null && item !== undefined)
  if (present.length && present.every(Array.isArray)) return present.flat()
  if (!present.length || !present.every(isPlainObject)) return present[0]
  const keys = new Set(present.flatMap(Object.keys))
  return Object.fromEntries([...keys].map(key => [key, sampleOfItems(present.map(item => item[key]))]))
}

export function itemOf(list: Term, name: string): Term {
  return { op: 'variable', name, sample: sampleOfItems(Object.values(Object(list.sample))) }
}

/** The choice between all-known values that a term is, if it is one. */
export function knownChoicesOf(term: Term): unknown[] | undefined {
  if (term.op === 'known') return [term.value]
  if (term.op === 'escaped') return knownChoicesOf(term.of)
  if (term.op !== 'choice') return undefined
  const [yes, no] = [knownChoicesOf(term.yes), knownChoicesOf(term.no)]
  return yes && no && [...yes, ...no]
}

/** Writes a value that is one of several as the tests that tell which. */
export function asChoices(term: Term, values: readonly unknown[], resultOf: (value: unknown) => Term): Term {
  const plain = bare(term)
  const subject = plain.op === 'one-of' ? plain.of : plain
  if (kindOf(subject) === 'boolean') return choice(subject, resultOf(true), resultOf(false))
  const typed = (value: unknown): unknown => (kindOf(subject) === 'number' ? Number(value) : value)
  return values.reduceRight<Term>(
    (rest, value) => choice(comparison('===', subject, known(typed(value))), resultOf(value), rest),
    known(undefined),
  )
}

/** The filters' functions, and JavaScript's own, whose result is fit for a URL. */
export const URL_ENCODERS = /^(urlEncode|urlEncodeComponent|cgiEscape|uriEscape|encodeURI|encodeURIComponent)$/

export function isUrlEncoded(given: Term): boolean {
  const term = bare(given)
  if (term.op === 'call') return term.callee.op === 'global' && URL_ENCODERS.test(term.callee.name)
  if (term.op !== 'filter' || term.name === 'urlDecode') return false
  return URL_ENCODERS.test(term.name) || isUrlEncoded(term.args[0] as Term)
}

/** What has to be there for a term written with `?.` to be read, outermost first. */
export function guardsOf(given: Term): Term[] {
  const term = bare(given)
  if (term.op !== 'member') return []
  return [...guardsOf(term.of), ...(term.isOptional && term.of.op !== 'input' ? [term.of] : [])]
}
