import type { UrlPair } from '../../runtime/url.ts'
import { type Landing, percentEncodes } from '../../template/input/landing.ts'
import type { Loop } from '../../template/input/segments.ts'
import type { Term } from '../../template/input/term.ts'
import { bare, kindOf, nameOf } from '../../template/input/terms.ts'
import {
  asFilter,
  asInclusion,
  countedBy,
  hasLoopInside,
  isUnescaped,
  keptIn,
  type Test,
  Translator,
} from './translator.ts'

/** Our filters' functions, to the filters that do the same in both Jinja and Nunjucks. */
const FILTERS: Record<string, string> = {
  upcase: 'upper',
  downcase: 'lower',
  capitalize: 'capitalize',
  strip: 'trim',
  replace: 'replace',
  firstOf: 'first',
  lastOf: 'last',
  abs: 'abs',
  urlEncodeComponent: 'urlencode',
}
const OPERATORS: Record<string, string> = { plus: '+', minus: '-', times: '*', modulo: '%', append: '~' }
/** In Python, `order.items` is the dictionary's method. */
const DICT_METHODS = /^(items|keys|values|get|pop|popitem|update|copy|clear|setdefault|fromkeys)$/
const GLOBALS = /^(range|dict|lipsum|cycler|joiner|namespace)$/
const RESERVED = /^([Nn]one|[Tt]rue|[Ff]alse|null|self|loop|and|or|not|in|is|if|else)$/

export class Jinja extends Translator {
  protected readonly language = 'Jinja'
  protected readonly trimMark = '-'
  protected readonly otherwise = '{% else %}'
  protected readonly endIf = '{% endif %}'
  protected override readonly comparesMissing = true

  /** Each value says itself whether it is escaped, so `autoescape` makes no difference. */
  protected print(term: Term, landing: Landing): string {
    const { name = '', args: [inner = term] = [] } = asFilter(term) ?? {}
    const isMarkup = /^(markSafe|escapeMarkup|newlineToBr)$/.test(name)
    const code = this.#value(isMarkup ? inner : term)
    if (isUnescaped(landing)) {
      const tagless = name === 'markSafe' || landing.writer === 'fromHtml' ? ' | striptags' : ''
      return `{{ ${code}${tagless}${this.isSubject ? ' | replace("\\r", " ") | replace("\\n", " ")' : ''} | safe }}`
    }
    if (landing.writer === 'inHtml' && name === 'markSafe') return `{{ ${code} | safe }}`
    if (landing.writer === 'inHtml' && name === 'newlineToBr')
      return `{{ ${code} | e | replace("\\n", "<br>\\n" | safe) | safe }}`
    if (percentEncodes(landing)) {
      const restored = keptIn(landing).map(([encoded, plain]) => ` | replace("${encoded}", "${plain}")`)
      return `{{ ${code} | string | urlencode${restored.join('')} | e }}`
    }
    this.warnOfEscaping(term, landing)
    return `{{ ${code} | e }}`
  }

  protected openIf(test: Test, guards: Term[]): string {
    return `{% if ${[...guards.map(guard => this.#value(guard)), this.#condition(test)].join(' and ')} %}`
  }

  protected loop(loop: Loop, body: () => string): string {
    const [item, key, index] = [loop.item, loop.key, loop.index].map(one => this.names.of(one))
    const list = this.#value(loop.list)
    const open =
      key === index
        ? `{% for ${item} in ${list} %}`
        : `{% for ${key}, ${item} in (${list}.items() if ${list}.items else ${list}) %}`
    const written = body()
    // An inner loop hides `loop`.
    const state = `{% set ${index}_loop = { "index0": loop.index0, "first": loop.first, "last": loop.last } %}`
    return `${open}${written.includes(`${index}_loop.`) ? state : ''}${written}{% endfor %}`
  }

  protected override track(term: Term, pairs: readonly UrlPair[], isPlain: boolean): string {
    const added = pairs.map(
      ([name, value]) =>
        `{% if ${JSON.stringify(`&${name}=`)} not in mail_head | replace("?", "&") %}{% set mail_head = mail_head ~ ("&" if "?" in mail_head else "?") ~ ${JSON.stringify(`${name}=${value}`)} %}{% endif %}`,
    )
    return (
      `{% set mail_url = ${this.#value(term)} %}{% set mail_head = mail_url.split("#")[0] %}{% set mail_fragment = mail_url | replace(mail_head, "", 1) %}` +
      `{% if (mail_url | lower).split(":")[0] in ["http", "https"] %}${added.join('')}{% endif %}{{ (mail_head ~ mail_fragment) | ${isPlain ? 'safe' : 'e'} }}`
    )
  }

  #condition(test: Test): string {
    if (test.kind === 'compare') return this.#value(test.comparison).slice(1, -1)
    if ('loop' in test) return `${this.#loopName(test.loop)}.${test.kind}`
    if (test.kind === 'true' && kindOf(test.of) === 'list')
      this.refuse(`count the empty list ${nameOf(test.of)} as true, as JavaScript does`, 'Test its .length')
    const value = this.#value(test.of)
    const condition =
      value + { true: '', 'has-items': ' | length', 'is-set': ` is defined and ${value} != none` }[test.kind]
    const tested = bare(test.of)
    if (tested.op !== 'member') return condition
    // Where these are missing, Jinja finds a function of its own.
    const key = String(tested.key.sample)
    if (tested.of.op !== 'input')
      return DICT_METHODS.test(key) ? `"${key}" in ${this.#value(tested.of)} and ${condition}` : condition
    return GLOBALS.test(key) ? this.refuse(`tell whether ${nameOf(tested)} is there`, 'Rename it') : condition
  }

  #loopName(loop: Loop): string {
    return hasLoopInside(loop) ? `${this.names.of(loop.index)}_loop` : 'loop'
  }

  #literal(value: unknown): string {
    if (Array.isArray(value)) return `[${value.map(item => this.#literal(item)).join(', ')}]`
    if (value === null || value === undefined) return 'none'
    return typeof value === 'object' ? this.refuse(`write the value ${JSON.stringify(value)}`) : JSON.stringify(value)
  }

  #value(given: Term): string {
    const term = bare(given)
    const counted = countedBy(term)
    const inclusion = asInclusion(term)
    if (counted) return `(${this.#value(counted)} | length)`
    if (inclusion) return `(${this.#value(inclusion[1])} in ${this.#value(inclusion[0])})`
    if (term.op === 'known') return this.#literal(term.value)
    if (term.op === 'one-of') return this.#value(term.of)
    if (term.op === 'text') return `(${term.parts.map(part => this.#value(part)).join(' ~ ')})`
    if (term.op === 'variable') {
      const loop = this.loops.find(({ index }) => index === term)
      return loop ? `${this.#loopName(loop)}.index0` : (this.names.of(term) ?? this.refuseTerm(term))
    }
    if (term.op === 'member') {
      const key = term.key.op === 'known' ? String(term.key.value) : ''
      const isWord = /^[a-z_]\w*$/i.test(key)
      if (term.of.op === 'input')
        return isWord && !RESERVED.test(key) ? key : this.refuse(`name a variable "${key}"`, 'Rename it')
      return (
        this.#value(term.of) +
        (isWord && !DICT_METHODS.test(key) ? `.${key}` : `[${/^\d+$/.test(key) ? key : this.#value(term.key)}]`)
      )
    }
    if (term.op === 'binary' && /^([-+*%]|[<>]=?|[=!]==?)$/.test(term.operator)) {
      return `(${this.#value(term.left)} ${term.operator.slice(0, 2)} ${this.#value(term.right)})`
    }
    const { name = '', args = [] } = asFilter(term) ?? {}
    const [value, ...rest] = args.map(arg => this.#value(arg))
    if (Object.hasOwn(OPERATORS, name)) return `(${value} ${OPERATORS[name]} ${rest[0]})`
    if (name === 'joinItems' && rest.length < 2) return `(${value} | join(${rest[0] ?? '" "'}))`
    if (!Object.hasOwn(FILTERS, name)) return this.refuseTerm(term)
    return `(${value} | ${FILTERS[name]}${rest.length ? `(${rest.join(', ')})` : ''})`
  }
}
