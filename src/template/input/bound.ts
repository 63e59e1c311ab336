import { fail } from '../../diagnostics/diagnostic.ts'
import {
  inAttribute,
  inComment,
  inCss,
  inHtml,
  inputText,
  inScript,
  inUrl,
  inUrlHost,
  inUrlList,
  inUrlPath,
  inUrlQuery,
  withoutScript,
} from '../../runtime/input.ts'
import { escapeHtml } from '../../runtime/markup.ts'
import { decodeAttribute } from '../../syntax/entities.ts'
import { createToken, hasToken, isKind, splitTokens, tokenText } from '../../syntax/shield.ts'
import type { Node } from '../../syntax/tree.ts'
import type { Scope } from '../sandbox.ts'
import {
  type Landing,
  landingOf,
  mapStretches,
  NOT_IN_NAMES,
  percentEncodes,
  SOME_VALUE,
  type Stretch,
} from './landing.ts'
import { URL_ENCODERS } from './terms.ts'

const PATH = /(?<![\w$.])[A-Za-z_$][\w$]*(?:\??\.[\w$]+)*/g
/** Such text is written the same wherever it lands. */
const HARMLESS = /^[a-zA-Z\d.-]*$/
const WRITERS: Partial<Record<Landing['writer'], typeof inHtml>> = {
  inAttribute,
  inComment,
  inCss,
  inHtml,
  inScript,
  inUrl,
  inUrlHost,
  inUrlList,
  inUrlPath,
  inUrlQuery,
}
const MAX_RECENT = 200

const isScriptUrl = (text: string): boolean => !/^data:/i.test(text) && withoutScript(text) !== text

/**
 * An email's input, where it is known: in the preview, a test message or `render()`. The template works on the real
 * values. This follows them by value, so that each is escaped for where it lands, as a compiled email does it.
 */
export class BoundInput {
  readonly value: object
  readonly #objects = new WeakSet<object>()
  readonly #texts = new Set<string>()
  /** Those that the template has percent-encoded itself. */
  readonly #encoded = new Set<unknown>()
  /** Texts that code has read lately, and may have put into a longer one. */
  readonly #recent = new Set<string>()
  /** Props that were left out because the input lacks their value. */
  readonly #absentProps = new Set<string>()

  constructor(value: object) {
    this.value = value
    this.#add(value)
  }

  /** Notes what an expression has made of the input. */
  observe(source: string, scope: Scope, result: unknown): void {
    const read = this.#inputIn(source, scope)
    if (!read.length) return
    for (const text of read.flatMap(value => (typeof value === 'object' ? Object.values(value as object) : value))) {
      if (typeof text === 'string' && text.length > 2 && !HARMLESS.test(text)) this.#remember(text)
    }
    if (/\bencodeURI/.test(source)) this.#encoded.add(result)
    const isComputed = /\w\(/.test(source) && !source.includes(String(result))
    if (typeof result === 'string' ? isComputed && !this.#recentIn(result) : /\w\(|\|/.test(source)) this.#add(result)
  }

  /** Notes the result of a filter, by the name of its function. */
  derive(from: unknown, result: unknown, filter: string): void {
    if (!this.has(from)) return
    this.#add(result)
    if (URL_ENCODERS.test(filter) || (this.#encoded.has(from) && filter !== 'urlDecode')) this.#encoded.add(result)
  }

  /** Whether an expression without a value lacks it because the input does. */
  lacks(source: string, scope: Scope): boolean {
    const name = /^\s*(?:attr\.)?([\w$]+)/.exec(source)?.[1] ?? ''
    const isLookup = /\]\s*$/.test(source)
    return (
      this.#absentProps.has(name.toLowerCase()) ||
      this.#inputIn(source, scope).some(value => isLookup || typeof value === 'object')
    )
  }

  noteAbsentProp(name: string): void {
    this.#absentProps.add(name.replaceAll('-', '').toLowerCase())
  }

  /** The escaped text of a value, with tokens for the input in it. Undefined if it holds none. */
  mark(value: unknown, write: (text: string) => string): string | undefined {
    if (typeof value !== 'string')
      return this.has(value) && 'getTime' in Object(value) ? this.#token(inputText(value, '')) : undefined
    if (HARMLESS.test(value)) return undefined
    if (this.#texts.has(value)) return this.#token(value)
    const inner = this.#recentIn(value)
    return (
      inner &&
      value
        .split(inner)
        .map(piece => this.mark(piece, write) ?? write(piece))
        .join(this.#token(inner))
    )
  }

  /** Writes each marked value in a finished tree for where it has landed. */
  settle(tree: Node[]): void {
    mapStretches(tree, (text, stretch, element) => {
      if (!hasToken(text, 'input')) return stretch === 'url' && isScriptUrl(text) ? withoutScript(text) : text
      let before = ''
      const pieces = splitTokens(text).map((piece, index) => {
        const isInput = index % 2 === 1 && isKind(piece, 'input')
        const written = isInput ? this.#write(decodeAttribute(tokenText(piece)), stretch, before) : piece
        before += index % 2 ? SOME_VALUE : piece
        return written ?? fail({ ...NOT_IN_NAMES, at: element?.origin })
      })
      return stretch === 'url' ? withoutScript(pieces.join('')) : pieces.join('')
    })
  }

  #write(text: string, stretch: Stretch, before: string): string | undefined {
    if (stretch === 'markdown') return text.replace(/[!-/:-@[-`{-~\n]/g, char => `&#${char.charCodeAt(0)};`)
    const landing = landingOf(stretch, before)
    if (landing && percentEncodes(landing) && this.#encoded.has(text)) return inAttribute(text, '')
    const written = landing && WRITERS[landing.writer]?.(text, '')
    return written && landing?.isInAttribute ? escapeHtml(written) : written
  }

  #token(text: string): string {
    return createToken('input', escapeHtml(text))
  }

  has(value: unknown): boolean {
    return typeof value === 'string' ? this.#texts.has(value) : this.#objects.has(value as object)
  }

  #add(value: unknown): void {
    if (typeof value === 'string') this.#texts.add(value)
    if (typeof value !== 'object' || value === null || this.#objects.has(value)) return
    this.#objects.add(value)
    for (const item of Object.values(value)) this.#add(item)
  }

  #remember(text: string): void {
    this.#recent.delete(text)
    this.#recent.add(text)
    if (this.#recent.size > MAX_RECENT) this.#recent.delete(this.#recent.values().next().value as string)
  }

  #recentIn(text: string): string | undefined {
    return [...this.#recent].filter(one => text.includes(one)).sort((a, b) => b.length - a.length)[0]
  }

  /** For each path in some code, such as `line.title.length`, the last value along it that is input. */
  #inputIn(source: string, scope: Scope): unknown[] {
    return (source.replace(/"[^"]*"|'[^']*'/g, '').match(PATH) ?? []).flatMap(path => {
      let value: unknown = scope
      let found: unknown[] = []
      for (const key of path.split(/\??\./)) {
        value = (value as Scope | undefined)?.[key]
        if (this.has(value)) found = [value]
      }
      return found
    })
  }
}
