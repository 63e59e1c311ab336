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

/** Our filters' functions, to the filters that every Liquid has. */
const FILTERS: Record<string, string> = {
  ...Object.fromEntries(
    'upcase downcase capitalize strip lstrip rstrip append prepend replace remove split truncate plus minus times modulo round ceil floor abs'
      .split(' ')
      .map(name => [name, name]),
  ),
  replaceFirst: 'replace_first',
  removeFirst: 'remove_first',
  truncateWords: 'truncatewords',
  stripNewlines: 'strip_newlines',
  joinItems: 'join',
  firstOf: 'first',
  lastOf: 'last',
  sizeOf: 'size',
  reverseItems: 'reverse',
  atLeast: 'at_least',
  atMost: 'at_most',
  orDefault: 'default',
  urlEncode: 'url_encode',
}
const OPERATORS: Record<string, string> = { '+': 'plus', '-': 'minus', '*': 'times', '%': 'modulo' }
const URL_ENCODE = " | url_encode | replace: '+', '%20'"
const ON_ONE_LINE = " | newline_to_br | strip_newlines | replace: '<br />', ' '"
/** A variable of such a name is written in brackets. */
const LITERALS = /^(empty|blank|nil|null|true|false)$/

export class Liquid extends Translator {
  protected readonly language = 'Liquid'
  protected readonly trimMark = '-'
  protected readonly otherwise = '{% else %}'
  protected readonly endIf = '{% endif %}'
  protected override readonly comparesMissing = true
  /** Liquid has no brackets, so what is nested is assigned before the tag that needs it. */
  #assignments = ''
  #count = 0

  protected print(term: Term, landing: Landing): string {
    const { name = '', args: [inner = term] = [] } = asFilter(term) ?? {}
    const isMarkup = /^(markSafe|escapeMarkup|newlineToBr)$/.test(name)
    const code = this.#chain(isMarkup ? inner : term)
    if (isUnescaped(landing))
      return this.#tag(
        `{{ ${code}${name === 'markSafe' || landing.writer === 'fromHtml' ? ' | strip_html' : ''}${this.isSubject ? ON_ONE_LINE : ''} }}`,
      )
    if (landing.writer === 'inHtml' && isMarkup)
      return this.#tag(
        `{{ ${code}${name === 'markSafe' ? '' : ' | escape'}${name === 'newlineToBr' ? ' | newline_to_br' : ''} }}`,
      )
    if (percentEncodes(landing)) {
      const restored = keptIn(landing).map(([encoded, plain]) => ` | replace: '${encoded}', '${plain}'`)
      return this.#tag(`{{ ${code}${URL_ENCODE}${restored.join('')} }}`)
    }
    this.warnOfEscaping(term, landing)
    return this.#tag(`{{ ${code} | escape }}`)
  }

  protected openIf(test: Test): string {
    return this.#tag(`{% if ${this.#condition(test)} %}`)
  }

  protected loop(loop: Loop, body: () => string): string {
    const [item, key, index] = [loop.item, loop.key, loop.index].map(one => this.names.of(one))
    const open = this.#tag(`{% for ${key === index ? item : `${item}_pair`} in ${this.#operand(loop.list)} %}`)
    const pair = key === index ? '' : `{% assign ${key} = ${item}_pair[0] %}{% assign ${item} = ${item}_pair[1] %}`
    // An inner loop hides `forloop`.
    const saved = hasLoopInside(loop)
      ? `{% assign ${index} = forloop.index0 %}{% assign ${index}_last = forloop.last %}`
      : ''
    const written = body()
    return `${open}${pair}${new RegExp(`\\{[{%][^}]*\\b${index}(_last)?\\b`).test(written) ? saved : ''}${written}{% endfor %}`
  }

  protected override track(term: Term, pairs: readonly UrlPair[], isPlain: boolean): string {
    const added = pairs.map(
      ([name, value]) =>
        `{% unless mail_query contains ${this.#literal(`&${name}=`)} %}{% assign mail_head = mail_head | append: mail_glue | append: ${this.#literal(`${name}=${value}`)} %}{% assign mail_glue = '&' %}{% endunless %}`,
    )
    return this.#tag(
      `{% assign mail_url = ${this.#chain(term)} %}{% assign mail_head = mail_url | split: '#' | first %}{% assign mail_fragment = mail_url | remove_first: mail_head %}` +
        `{% assign mail_query = mail_head | replace: '?', '&' %}{% assign mail_glue = '?' %}{% if mail_head contains '?' %}{% assign mail_glue = '&' %}{% endif %}` +
        `{% assign mail_scheme = mail_url | slice: 0, 4 | downcase %}{% if mail_scheme == 'http' %}${added.join('')}{% endif %}` +
        `{{ mail_head | append: mail_fragment${isPlain ? '' : ' | escape'} }}`,
    )
  }

  #tag(tag: string): string {
    const assignments = this.#assignments
    this.#assignments = ''
    return assignments + tag
  }

  #condition(test: Test): string {
    if (test.kind === 'compare')
      return `${this.#operand(test.comparison.left)} ${test.comparison.operator} ${this.#operand(test.comparison.right)}`
    if ('loop' in test) {
      if (!hasLoopInside(test.loop)) return `forloop.${test.kind}`
      return this.names.of(test.loop.index) + (test.kind === 'first' ? ' == 0' : '_last')
    }
    const inclusion = asInclusion(test.of)
    if (inclusion) return inclusion.map(one => this.#operand(one)).join(' contains ')
    const tested = bare(test.of)
    if (tested.op === 'member' && tested.key.sample === 'size')
      this.refuse(`tell whether ${nameOf(tested)} is there, since every object has a size`, 'Rename it')
    const value = this.#operand(test.of)
    if (test.kind !== 'true') return test.kind === 'is-set' ? `${value} != nil` : `${value}.size > 0`
    // In Liquid, 0 and the empty string are true.
    const empties = { string: ["''"], number: ['0'], unknown: ["''", '0'] }[kindOf(test.of)] ?? []
    return [value, ...empties.map(empty => `${value} != ${empty}`)].join(' and ')
  }

  #literal(value: unknown): string {
    if (typeof value === 'number' || typeof value === 'boolean') return String(value)
    const mark = ["'", '"'].find(one => typeof value === 'string' && !value.includes(one) && !/[%}]\}|\\/.test(value))
    return mark ? mark + value + mark : this.refuse(`write the value ${JSON.stringify(value)}`)
  }

  /** A value that needs no filter. */
  #operand(term: Term): string {
    const code = this.#chain(term)
    if (!code.replace(/'[^']*'|"[^"]*"/g, '').includes('|')) return code
    const name = `mail_${++this.#count}`
    this.#assignments += `{% assign ${name} = ${code} %}`
    return name
  }

  #chain(given: Term): string {
    const term = bare(given)
    const counted = countedBy(term)
    if (counted) return `${this.#operand(counted)}.size`
    if (term.op === 'known') return this.#literal(term.value)
    if (term.op === 'one-of') return this.#chain(term.of)
    if (term.op === 'variable') {
      const loop = this.loops.find(({ index }) => index === term)
      return loop && !hasLoopInside(loop) ? 'forloop.index0' : (this.names.of(term) ?? this.refuseTerm(term))
    }
    if (term.op === 'member') {
      const key = term.key.op === 'known' ? String(term.key.value) : undefined
      if (key && /^[a-z_][\w-]*$/i.test(key) && !LITERALS.test(key))
        return term.of.op === 'input' ? key : `${this.#operand(term.of)}.${key}`
      return `${term.of.op === 'input' ? '' : this.#operand(term.of)}[${key && /^\d+$/.test(key) ? key : this.#operand(term.key)}]`
    }
    if (term.op === 'text')
      return term.parts.map((part, index) => (index ? ` | append: ${this.#operand(part)}` : this.#chain(part))).join('')
    if (term.op === 'binary' && OPERATORS[term.operator])
      return `${this.#chain(term.left)} | ${OPERATORS[term.operator]}: ${this.#operand(term.right)}`
    const { name = '', args: [value, ...args] = [] } = asFilter(term) ?? {}
    if (value && name === 'urlEncodeComponent' && !/object|list/.test(kindOf(value)))
      return this.#chain(value) + URL_ENCODE
    const isStrftime = name === 'formatDate' && args.length === 1 && String(args[0]?.sample).includes('%')
    if (!value || !(Object.hasOwn(FILTERS, name) || isStrftime)) return this.refuseTerm(term)
    return `${this.#chain(value)} | ${FILTERS[name] ?? 'date'}${args.length ? `: ${args.map(arg => this.#operand(arg)).join(', ')}` : ''}`
  }
}
