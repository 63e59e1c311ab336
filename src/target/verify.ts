import { fail, MailError, messageOf } from '../diagnostics/diagnostic.ts'
import type { Outcome } from '../pipeline.ts'
import { isPlainObject } from '../project/merge.ts'
import { findAll } from '../syntax/tree.ts'
import { type Difference, type Document, type Fact, firstDifference, readDocument } from './compare.ts'

export interface SendableEmail {
  subject: string
  html: string
  text: string
}

function mapDeep(value: unknown, change: (value: unknown) => unknown): unknown {
  if (Array.isArray(value)) return change(value.map(item => mapDeep(item, change)))
  if (!isPlainObject(value)) return change(value)
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, mapDeep(item, change)]))
}

/** Ways to vary the sample, so that a decision which was wrongly taken at build time shows. */
const VARIATIONS: Record<string, (value: unknown) => unknown> = {
  'the sample': value => value,
  'empty lists': value => (Array.isArray(value) ? [] : value),
  'flipped booleans': value => (typeof value === 'boolean' ? !value : value),
  'longer lists': value => (Array.isArray(value) && value.length < 3 ? [...value, ...value, ...value] : value),
  'other texts and numbers': value =>
    typeof value === 'number' ? value + 1 : typeof value === 'string' && /^\p{L}/u.test(value) ? `${value}x` : value,
}

function documentOf({ subject = '', html }: Pick<Outcome, 'subject' | 'html'>): Document {
  const document = readDocument(html)
  document.facts.push({ what: 'subject', value: subject })
  return document
}

function describe(fact: Fact | undefined, other: Fact | undefined): string {
  if (!fact) return 'nothing'
  const from = [...fact.value].findIndex((char, index) => char !== other?.value[index])
  const start = Math.max(0, from - 30)
  return `${fact.what === 'tag' ? '' : `${fact.what} `}"${start ? '…' : ''}${fact.value.slice(start, start + 100)}"`
}

function refuse(variation: string, { wanted, found }: Difference, outcome: Outcome): never {
  const [name, count = 0] = (wanted ?? found)?.element ?? []
  return fail({
    code: 'send-time-mismatch',
    message: `With ${variation}, the email should have ${describe(wanted, found)} here, but compiled it would have ${describe(found, wanted)}.`,
    at: findAll(outcome.tree, element => element.name === name)[count]?.origin ?? { file: outcome.file },
    hint: 'Something at build time depends on the input: a selector such as :last-child, a hook, or a script. For a position, choose the class with loop.first, loop.last or loop.index.',
  })
}

/** Holds a compiled email against the whole pipeline, on the sample and on variations of it. */
export async function verify(
  render: (input: unknown) => SendableEmail,
  sampled: Outcome,
  build: (input: object) => Promise<Outcome>,
): Promise<void> {
  const tried = new Set<string>()
  for (const [variation, change] of Object.entries(VARIATIONS)) {
    const json = JSON.stringify(mapDeep(sampled.config.input, change))
    if (tried.has(json)) continue
    const isSample = tried.add(json).size === 1
    // A variation may be input that the email rightly refuses, such as a value outside an enum.
    const outcome = isSample
      ? sampled
      : await build(JSON.parse(json)).catch(error => (error instanceof MailError ? undefined : Promise.reject(error)))
    if (!outcome) continue

    let found: Document
    try {
      found = documentOf(render(JSON.parse(json)))
    } catch (error) {
      if (!isSample) continue
      fail({
        code: 'send-time-mismatch',
        message: `With the sample, the compiled email fails: ${messageOf(error)}`,
        at: { file: outcome.file },
      })
    }
    const wanted = documentOf(outcome)
    const difference =
      firstDifference(wanted, found) && firstDifference(wanted, found, documentOf(await build(JSON.parse(json))))
    if (difference) refuse(variation, difference, outcome)
  }
}
