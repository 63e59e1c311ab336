import type { Landing } from '../../template/input/landing.ts'
import type { Loop } from '../../template/input/segments.ts'
import type { Term } from '../../template/input/term.ts'
import { bare, kindOf, nameOf } from '../../template/input/terms.ts'
import { asFilter, countedBy, type Test, Translator } from './translator.ts'

const COMPARISONS: Record<string, string> = { '==': 'eq', '<': 'lt', '<=': 'le', '>': 'gt', '>=': 'ge' }
/** html/template drops comments and escapes any other `<!` but a doctype, and with them Outlook's conditionals. */
const UNWRITABLE = /<!--\s*\[if[^\]]*\]>(?:\s*<!--\s*>|<!-->)?|(?:<!--\s*)?<!\[[^\]]*\](?:\s*--)?>|<\?[^>]*>/gi

const unwrapped = (code: string): string => code.replace(/^\((.*)\)$/s, '$1')

/** Go's html/template escapes each value for its place itself. The subject and the text are for text/template. */
export class Go extends Translator {
  protected readonly language = "Go's html/template"
  protected readonly trimMark = '-'
  protected readonly otherwise = '{{else}}'
  protected readonly endIf = '{{end}}'

  protected override markup(html: string): string {
    return html.replace(UNWRITABLE, found => `{{safeHTML ${JSON.stringify(found)}}}`)
  }

  protected print(term: Term, landing: Landing): string {
    const { writer } = landing
    const { name = '', args: [encoded] = [] } = asFilter(term) ?? {}
    if (name === 'urlEncode' && encoded) return `{{urlquery ${this.#value(encoded)}}}`
    if (writer === 'inUrlPath') this.warnOfEscaping(term, landing)
    this.warnOfTags(term, landing)
    const filter = term.op === 'filter' && /^(markSafe|escapeMarkup)$/.test(term.name) ? term : undefined
    const code = this.#value(filter?.args[0] ?? term)
    if (writer === 'inputText' || (writer === 'inHtml' && filter?.name === 'markSafe')) return `{{safeHTML ${code}}}`
    return /^inUrlQuery$/.test(writer) ? `{{urlquery ${code}}}` : `{{${unwrapped(code)}}}`
  }

  protected openIf(test: Test, guards: Term[]): string {
    const operands = [...guards.map(guard => this.#value(guard)), this.#condition(test)]
    return `{{if ${guards.length ? `and ${operands.join(' ')}` : unwrapped(operands.join(''))}}}`
  }

  protected loop({ list, item, key, index }: Loop, body: () => string): string {
    if (key !== index) this.refuse(`keep the order of the keys of ${nameOf(list)}`, 'Pass a list')
    return `{{range $${this.names.of(index)}, $${this.names.of(item)} := ${unwrapped(this.#value(list))}}}${body()}{{end}}`
  }

  #condition(test: Test): string {
    if (test.kind === 'compare') {
      const { operator, left, right } = test.comparison
      // Go does not compare a fraction with `1`.
      const hasFraction = [left, right].some(one => kindOf(one) === 'number' && !Number.isInteger(one.sample))
      const operands = [left, right].map(one => this.#value(one).replace(/^-?\d+$/, hasFraction ? '$&.0' : '$&'))
      return `(${COMPARISONS[operator]} ${operands.join(' ')})`
    }
    if ('loop' in test) {
      const index = this.#value(test.loop.index)
      return test.kind === 'first' ? `(eq ${index} 0)` : `(eq (len (slice ${this.#value(test.loop.list)} ${index})) 1)`
    }
    const kind = kindOf(test.of)
    if (test.kind === 'true' && kind === 'list')
      this.refuse(`count the empty list ${nameOf(test.of)} as true, as JavaScript does`, 'Test its .length')
    if (test.kind === 'is-set' && kind !== 'object')
      this.refuse(`tell a missing ${nameOf(test.of)} from an empty one`, 'Use "||" in place of "??"')
    return this.#value(test.of)
  }

  #value(given: Term): string {
    const term = bare(given)
    const counted = countedBy(term)
    // Its `len` counts the bytes of a string.
    if (counted && kindOf(counted) === 'list') return `(len ${this.#value(counted)})`
    if (term.op === 'known' && typeof term.value !== 'object' && term.value !== undefined)
      return JSON.stringify(term.value)
    if (term.op === 'input') return '$'
    if (term.op === 'one-of') return this.#value(term.of)
    if (term.op === 'variable' && this.names.of(term)) return `$${this.names.of(term)}`
    if (term.op !== 'member' || counted) return this.refuseTerm(term)
    const key = term.key.op === 'known' ? String(term.key.value) : ''
    if (!/^[a-z_]\w*$/i.test(key))
      return `(index ${this.#value(term.of)} ${/^\d+$/.test(key) ? key : this.#value(term.key)})`
    return `${term.of.op === 'input' && !this.loops.length ? '' : this.#value(term.of)}.${key}`
  }
}
