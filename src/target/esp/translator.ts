import { fail } from '../../diagnostics/diagnostic.ts'
import type { Origin } from '../../diagnostics/origin.ts'
import type { Report } from '../../diagnostics/report.ts'
import { withoutMarkup } from '../../runtime/input.ts'
import { isTrackable, type UrlPair, withBase } from '../../runtime/url.ts'
import { type Landing, percentEncodes } from '../../template/input/landing.ts'
import { flatten, type Loop, type Print, type Segment, type Url } from '../../template/input/segments.ts'
import type { Term } from '../../template/input/term.ts'
import { bare, guardsOf, kindOf, nameOf, truthOf } from '../../template/input/terms.ts'
import { Names } from '../names.ts'
import type { Program } from '../program.ts'

export type Comparison = Term & { op: 'binary' }

/** The tests that remain once `!`, `&&` and `||` have become nested branches. */
export type Test =
  | { kind: 'true' | 'has-items' | 'is-set'; of: Term }
  | { kind: 'first' | 'last'; loop: Loop }
  | { kind: 'compare'; comparison: Comparison }

export const hasLoopInside = ({ body }: Loop): boolean =>
  flatten(body).some(one => typeof one === 'object' && one.kind === 'for')

/** Whether a value goes into plain text, or is markup already. */
export const isUnescaped = ({ writer }: Landing): boolean => /^(inputText|fromHtml|inPlain)/.test(writer)

/** What stays as it is in the path of a URL, with its encoding. */
export function keptIn({ writer }: Landing): [encoded: string, plain: string][] {
  const kept = { inUrlPath: '/@+,=', inUrlHost: '/@+,=:' }[writer as string] ?? ''
  return [...kept].map(char => [encodeURIComponent(char), char])
}

/** The filter that a string's method amounts to. */
const METHODS: Record<string, string> = {
  toUpperCase: 'upcase',
  toLowerCase: 'downcase',
  trim: 'strip',
  replaceAll: 'replace',
}

/** A filter, or a method call as the filter that does the same. */
export function asFilter(term: Term): { name: string; args: Term[] } | undefined {
  if (term.op === 'filter') return term
  if (term.op === 'call' && term.callee.op === 'global' && term.callee.name === 'encodeURIComponent')
    return { name: 'urlEncodeComponent', args: term.args }
  if (term.op !== 'call' || term.callee.op !== 'member') return undefined
  const method = String(term.callee.key.sample)
  const name =
    method === 'join' && term.args.length ? 'joinItems' : Object.hasOwn(METHODS, method) ? METHODS[method] : undefined
  return name ? { name, args: [term.callee.of, ...term.args] } : undefined
}

/** The two sides of `list.includes(item)`. */
export function asInclusion(term: Term): [whole: Term, part: Term] | undefined {
  const isIt =
    term.op === 'call' && term.callee.op === 'member' && term.callee.key.sample === 'includes' && term.args.length === 1
  return isIt && term.callee.op === 'member' ? [term.callee.of, term.args[0] as Term] : undefined
}

const isKnown = (term: Term, value: unknown): boolean => term.op === 'known' && term.value === value

/** Go fails where JavaScript's `===` is merely false. */
function differInType({ operator, left, right }: Comparison): boolean {
  const kinds = [kindOf(left), kindOf(right)]
  return /^[=!]==$/.test(operator) && kinds[0] !== kinds[1] && kinds.every(kind => /string|number|boolean/.test(kind))
}

/** The list whose length a term is. */
export function countedBy(term: Term): Term | undefined {
  const isLength = term.op === 'member' && isKnown(term.key, 'length')
  const counted = isLength ? term.of : term.op === 'filter' && term.name === 'sizeOf' ? term.args[0] : undefined
  return counted && kindOf(counted) !== 'object' ? bare(counted) : undefined
}

/** Writes a program in a sending service's language. This is the part that all of them share. */
export abstract class Translator {
  protected abstract readonly language: string
  /** What makes a tag swallow the whitespace beside it. */
  protected abstract readonly trimMark: string
  protected abstract readonly otherwise: string
  protected abstract readonly endIf: string
  protected readonly names: Names
  /** The loops around what is being written, outermost first. */
  protected readonly loops: Loop[] = []
  protected isSubject = false
  /** In the text or the subject. */
  protected isPlain = false
  /** Whether a comparison tells a missing value from `0`, `''` and `false`. */
  protected readonly comparesMissing: boolean = false
  readonly #report: Report
  #at: Origin | undefined

  constructor({ sample }: Program, report: Report) {
    this.names = new Names(Object.keys(sample))
    this.#report = report
  }

  protected abstract print(term: Term, landing: Landing): string
  /** `guards` have to be true before the test can be read. */
  protected abstract openIf(test: Test, guards: Term[]): string
  protected abstract loop(loop: Loop, body: () => string): string

  /** Adds tracking to a URL that is one value, if the language can. */
  protected track?(term: Term, pairs: readonly UrlPair[], isPlain: boolean): string

  /** Some languages cannot hold all markup as it is. */
  protected markup(html: string): string {
    return html
  }

  protected plainText(template: string): string {
    return template
  }

  translate(program: Program): { subject: string; html: string; text: string } {
    const html = this.#write(program.html, true)
    this.isPlain = true
    const text = this.plainText(this.#write(program.text, false))
    this.isSubject = true
    return { html, text, subject: this.#write(program.subject, false).replace(/\s*\n\s*/g, ' ') }
  }

  protected refuse(what: string, wayOut = 'Work it out before sending and pass the result in the input'): never {
    return fail({
      code: 'untranslatable',
      message: `${this.language} cannot ${what}.`,
      at: this.#at,
      hint: `${wayOut}; or build with --target module.`,
    })
  }

  protected refuseTerm(term: Term): never {
    const method = term.op === 'call' && term.callee.op === 'member' ? `.${term.callee.key.sample}()` : undefined
    const operator = term.op === 'binary' || term.op === 'unary' ? `"${term.operator}"` : undefined
    const what =
      term.op === 'filter'
        ? `the filter "${term.written}"`
        : term.op === 'message'
          ? 'a message with a plural, a choice or a format'
          : (method ?? operator ?? 'this expression')
    return this.refuse(`apply ${what} to ${nameOf(term)}`)
  }

  /** Says that a value will only be escaped for HTML, where more is called for. */
  protected warnOfEscaping(term: Term, landing: Landing): void {
    const place = percentEncodes(landing)
      ? 'a URL'
      : { inCss: 'CSS', inUrlList: 'CSS', inScript: 'a script' }[landing.writer as string]
    if (!place || kindOf(term) === 'number') return
    this.#report.warn({
      code: 'untranslatable',
      message: `${this.language} cannot encode ${nameOf(term)} for ${place}, and only escapes it for HTML.`,
      at: this.#at,
      hint: 'Pass it ready encoded, or pass the whole URL.',
    })
  }

  /** Says that markup from the input will stand in the text version as it is. */
  protected warnOfTags(term: Term, { writer }: Landing): void {
    if (!this.isPlain || (writer !== 'fromHtml' && asFilter(term)?.name !== 'markSafe')) return
    this.#report.warn({
      code: 'untranslatable',
      message: `${this.language} cannot take the tags out of ${nameOf(term)} for the plain text.`,
      at: this.#at,
      hint: 'Put it in <not-plaintext>, and pass a text for <plaintext> beside it.',
    })
  }

  #write(segments: readonly Segment[], isHtml: boolean): string {
    return segments.reduce<string>((written, segment, index) => {
      if (typeof segment === 'string') return written + (isHtml ? this.markup(segment) : segment)
      let tags = this.#segment(segment, isHtml)
      const next = segments[index + 1]
      const gap = this.trimMark === '-' ? ' ' : ''
      // A brace or a backslash beside a tag would change it.
      if (/[{\\]$/.test(written) && tags) tags = ` ${tags.replace(/^(\{[{%]) ?/, `$1${this.trimMark}${gap}`)}`
      if (typeof next === 'string' && next.startsWith('}'))
        tags = `${tags.replace(/ ?([%}]\})$/, `${gap}${this.trimMark}$1`)} `
      return written + tags
    }, '')
  }

  #segment(segment: Exclude<Segment, string>, isHtml: boolean): string {
    const inner = (segments: readonly Segment[]): string => this.#write(segments, isHtml)
    const [yes = '', no = ''] = segment.kind === 'if' ? [inner(segment.yes), inner(segment.no)] : []
    this.#at = segment.at
    if (segment.kind === 'if') return yes || no ? this.#branch(segment.test, yes, no) : ''
    if (segment.kind === 'print') return this.#print(segment)
    if (segment.kind === 'url') return this.#url(segment, inner)
    return this.names.within([segment.item, segment.key, segment.index], () =>
      this.loop(segment, () => {
        this.loops.push(segment)
        const body = inner(segment.body)
        this.loops.pop()
        return body
      }),
    )
  }

  #print({ term, landing = { writer: 'inAttribute' } }: Print): string {
    // It stands for a choice that nothing fits, which no such language can turn into an error.
    if (term.op === 'known') return ''
    if (kindOf(term) === 'boolean') return this.#branch(term, 'true', 'false')
    const isText = term.op === 'filter' && kindOf(term) !== 'list'
    if (!isText && /object|list/.test(kindOf(term))) this.refuse(`print ${nameOf(term)} as JSON`)
    return this.print(term, landing)
  }

  #url(url: Url, inner: (segments: readonly Segment[]) => string): string {
    const { step, isPlain } = url
    const plain = (one: Segment): Segment => {
      if (typeof one === 'string') return withoutMarkup(one)
      return one.kind === 'print' && one.landing?.writer === 'inUrl'
        ? { ...one, landing: { writer: 'inPlainUrl' } }
        : ({ ...one, isPlain } as Url)
    }
    const body = isPlain ? url.body.map(plain) : url.body
    let [start] = url.body
    while (typeof start === 'object' && start.kind === 'url') [start] = start.body
    const term = (start as Print).term
    const sample = String(term.sample ?? 'https:')
    const [first] = url.body
    const isWhole = flatten(url.body).every(one => one === start || (typeof one === 'object' && one.kind === 'url'))
    if (!('base' in step)) {
      const hasBase =
        typeof first === 'object' &&
        first.kind === 'url' &&
        'base' in first.step &&
        withBase(sample, first.step.base) !== sample
      if (step.strict && !hasBase && !isTrackable(sample, true)) return inner(body)
      if (this.track && isWhole && !hasBase) return this.track(term, step.pairs, !!isPlain)
      const wayOut = 'Write the start of the URL in the email, or set "urlParameters: false" in its front matter'
      return this.refuse(`add urlParameters to a URL that starts with ${nameOf(term)}`, wayOut)
    }
    // Whether the URL is relative is taken from the sample, as the type of every other value is.
    if (withBase(sample, step.base) === sample) return inner(body)
    return withBase('x', step.base).slice(0, sample.startsWith('/') ? -2 : -1) + inner(body)
  }

  #branch(given: Term, yes: string, no: string): string {
    const term = bare(given)
    const truth = truthOf(term)
    if (truth !== undefined) return truth ? yes : no
    if (term.op === 'unary' && term.operator === '!') return this.#branch(term.of, no, yes)
    if (term.op === 'text') return term.parts.reduceRight((rest, part) => this.#branch(part, yes, rest), no)
    if (term.op === 'call' && term.callee.op === 'global' && term.callee.name === 'Boolean')
      return this.#branch(term.args[0] as Term, yes, no)
    if (term.op === 'choice') {
      const side = (one: Term, isTrue: boolean): string =>
        one === term.test ? (isTrue ? yes : no) : this.#branch(one, yes, no)
      return this.#branch(term.test, side(term.yes, true), side(term.no, false))
    }
    if (term.op === 'binary' && differInType(term)) return term.operator === '===' ? no : yes
    const [test, isTrue] = term.op === 'binary' ? this.#comparison(term) : [this.#truth(term), true]
    const [first, second] = isTrue ? [yes, no] : [no, yes]
    return (
      this.openIf(test, guardsOf(term.op === 'binary' ? term.left : term)) +
      first +
      (second && this.otherwise + second) +
      this.endIf
    )
  }

  #truth(term: Term): Test {
    const list = countedBy(term)
    return list ? { kind: 'has-items', of: list } : { kind: 'true', of: term }
  }

  /** The simplest test that says the same as a comparison, and the outcome of it that does. */
  #comparison(comparison: Comparison): [Test, boolean] {
    const [left, right] = [bare(comparison.left), bare(comparison.right)]
    const { operator } = comparison
    const isEqual = operator.startsWith('=')
    if (!/^([<>]=?|[=!]==?)$/.test(operator)) return [{ kind: 'true', of: comparison }, true]
    if (countedBy(left) && ((operator === '>' && isKnown(right, 0)) || (operator === '>=' && isKnown(right, 1))))
      return [this.#truth(left), true]
    if (!/^[=!]/.test(operator)) return [{ kind: 'compare', comparison }, true]

    const loop = this.loops.find(({ index }) => index === left)
    const isLastIndex =
      right.op === 'binary' && right.operator === '-' && countedBy(right.left) === loop?.list && isKnown(right.right, 1)
    if (loop && (isKnown(right, 0) || isLastIndex)) return [{ kind: isLastIndex ? 'last' : 'first', loop }, isEqual]
    if (isKnown(right, null) || isKnown(right, undefined)) return [{ kind: 'is-set', of: left }, !isEqual]
    const isTyped = right.op === 'known' && typeof right.value === kindOf(left)
    const mayBeMissing = this.comparesMissing && left.op === 'member' && !countedBy(left)
    if (isTyped && (right.sample === true || (!right.sample && !mayBeMissing)))
      return [this.#truth(left), isEqual === !!right.sample]
    return [{ kind: 'compare', comparison: { ...comparison, operator: '==' } }, isEqual]
  }
}
