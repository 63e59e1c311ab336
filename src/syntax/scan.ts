import { fail } from '../diagnostics/diagnostic.ts'
import { enforce, type Limits } from '../diagnostics/limits.ts'
import type { Origin } from '../diagnostics/origin.ts'
import type { Report } from '../diagnostics/report.ts'
import { createAttribute } from './attributes.ts'
import { BranchTracker } from './foreign-logic.ts'
import { endOfLiteral } from './literal.ts'
import type { Slashed } from './print.ts'
import { type Attribute, type Element, type Node, RAW_TEXT_TAGS } from './tree.ts'

/** A foreign tag or an expression in the source, and the token that takes its place. */
export interface ShieldedSpan {
  start: number
  end: number
  token: string
  isLogic: boolean
}

export interface ScanContext {
  limits: Limits
  originAt(offset: number): Origin | undefined
  report?: Report
}

// Spans are blanked with these, at equal length, so that their quotes and brackets are not seen and offsets hold.
const VALUE = '¤'
const LOGIC = '¦'

const TAG_NAME = /(?:[hH]?¤+|:?[a-zA-Z])(?:[-:.]¤+|[^\s/>¤¦])*/y
const ATTRIBUTE_NAME = /¦+|=?[^\s/>=¦]+|=/y
const EQUALS = /\s*=\s*/y
const UNQUOTED_VALUE = /(?:[^\s>/¦]|\/(?!>)|¦+(?=[^\s>]))*/y
const GAP = /(?:\s|\/(?!>))*/y
/** Markdown's, which is no tag. */
const AUTOLINK = /<https?:\/\//y
const HIDDEN_OPENING = /<!--\s*\[if\s([^\]]{1,500})\]>/iy
const HIDDEN_CLOSING = /<!\s*\[endif\]\s*-->$/i
const MARKER = /^<!(?:--\s*(?:<!\s*)?)?\[(?:if\s|endif\])/i

/** Cuts HTML into a flat list: text, start tags (elements without content), end tags, comments and conditionals. */
export class Scanner {
  readonly #text: string
  readonly #mask: string
  readonly #spans: readonly ShieldedSpan[]
  readonly #context: ScanContext
  readonly #hasComputedEndTag: boolean
  #nextSpan = 0
  #at = 0
  #tagCount = 0

  constructor(text: string, spans: readonly ShieldedSpan[], context: ScanContext) {
    enforce(context.limits, 'elements', spans.length, context.originAt(spans[context.limits.elements]?.start ?? 0))
    this.#text = text
    this.#spans = spans
    this.#context = context
    let mask = ''
    for (const { start, end, isLogic } of spans) {
      mask += text.slice(mask.length, start) + (isLogic ? LOGIC : VALUE).repeat(end - start)
    }
    this.#mask = mask + text.slice(mask.length)
    this.#hasComputedEndTag = this.#mask.includes(`</${VALUE}`)
  }

  scan(from: number, to: number = this.#text.length): Node[] {
    const nodes: Node[] = []
    let textStart = from
    for (let open = this.#find('<', from, to); open !== -1; open = this.#find('<', this.#at, to)) {
      const read = this.#readerAt(open)
      this.#at = open + 1
      if (!read) continue
      if (open > textStart) nodes.push(this.#slice(textStart, open))
      enforce(this.#context.limits, 'elements', ++this.#tagCount / 2, this.#context.originAt(open))
      const node = read.call(this, open, to)
      nodes.push(node)
      textStart = this.#at
      if (typeof node === 'object' && node.kind === 'element') this.#skipRawText(node, to)
    }
    if (to > textStart) nodes.push(this.#slice(textStart, to))
    return nodes
  }

  #readerAt(open: number): ((open: number, to: number) => Node) | undefined {
    const next = this.#mask[open + 1]
    if (next === '!') return this.#mask.startsWith('<!--', open) ? this.#comment : this.#directive
    if (next === '/') return this.#peek(TAG_NAME, open + 2) ? this.#endTag : undefined
    // `Ann <{{ email }}>` is text, unless the file also closes a computed tag.
    if (next === VALUE && !this.#hasComputedEndTag) return undefined
    return this.#peek(TAG_NAME, open + 1) && !this.#peek(AUTOLINK, open) ? this.#startTag : undefined
  }

  #comment(open: number, to: number): Node {
    const dashes = this.#find('-->', open + 2, to)
    const end = dashes === -1 ? to : dashes + 3
    if (dashes === -1) {
      this.#context.report?.warn({
        code: 'unclosed-comment',
        message: 'This comment is never closed, so it hides the rest of the email.',
        at: this.#context.originAt(open),
        hint: 'End it with "-->", or a conditional comment with "<![endif]-->".',
      })
    }
    const opening = this.#peek(HIDDEN_OPENING, open)
    const closing = opening && HIDDEN_CLOSING.exec(this.#mask.slice(Math.max(open + opening.length, end - 40), end))
    if (!closing) return this.#markup('comment', open, end)

    const start = opening.slice(0, opening.indexOf('[') + 4)
    const condition = this.#slice(open + start.length, open + opening.length - 2)
    const content = this.scan(open + opening.length, end - closing[0].length)
    this.#at = end
    return { kind: 'conditional', open: start, condition, close: closing[0], content }
  }

  #directive(open: number, to: number): Node {
    const close = this.#mask.startsWith('<![CDATA[', open) ? ']]>' : '>'
    const index = this.#find(close, open, to)
    return this.#markup('directive', open, index === -1 ? to : index + close.length)
  }

  #markup(kind: 'comment' | 'directive', start: number, end: number): Node {
    const text = this.#slice(start, end)
    this.#at = end
    return { kind: MARKER.test(text) ? 'marker' : kind, text, origin: this.#context.originAt(start) }
  }

  #endTag(open: number, to: number): Node {
    const nameEnd = open + 2 + this.#peek(TAG_NAME, open + 2).length
    const close = this.#find('>', nameEnd, to)
    if (close === -1) return this.#unfinished(open, to)
    this.#at = close + 1
    const name = this.#text.slice(open + 2, nameEnd).toLowerCase()
    return { kind: 'end-tag', name, text: this.#slice(open, this.#at), origin: this.#context.originAt(open) }
  }

  #startTag(open: number, to: number): Node {
    const firstSpan = this.#nextSpan
    const name = this.#text.slice(open + 1, open + 1 + this.#take(TAG_NAME).length)
    const tag = this.#slice(open + 1, this.#at)
    const attributes: Attribute[] = []
    const branches = new BranchTracker()
    let glued: boolean
    for (;;) {
      glued = this.#take(GAP) === ''
      if (this.#at < to && (this.#mask[this.#at] === '>' || this.#mask[this.#at] === '/')) break
      const attribute = this.#at < to ? this.#attribute(to, branches, name) : undefined
      if (!attribute) {
        this.#nextSpan = firstSpan
        return this.#unfinished(open, to)
      }
      if (glued) attribute.glued = true
      if (glued && /["']/.test(attribute.name)) this.#warnOfQuote(attributes.at(-1))
      attributes.push(attribute)
    }
    const ending = this.#mask[this.#at] === '/' ? 'slash' : 'none'
    this.#at += ending === 'slash' ? 2 : 1
    const origin = this.#context.originAt(open)
    const element: Slashed = { kind: 'element', tag, name: name.toLowerCase(), attributes, content: [], ending, origin }
    if (ending === 'slash' && glued) element.isSlashGlued = true
    return element
  }

  #attribute(to: number, branches: BranchTracker, tagName: string): Attribute | undefined {
    const start = this.#at
    this.#take(ATTRIBUTE_NAME)
    const firstSpan = this.#nextSpan
    const name = this.#slice(start, this.#at)
    const attribute = createAttribute(name)
    attribute.offset = start
    if (this.#mask[start] === LOGIC) {
      for (const span of this.#spans.slice(firstSpan, this.#nextSpan))
        branches.passTag(this.#text.slice(span.start, span.end))
      return attribute
    }
    if (branches.isInside) attribute.guarded = true
    if (!this.#take(EQUALS)) return attribute

    const quote = this.#mask[this.#at]
    if (quote === '"' || quote === "'") {
      const close = this.#find(quote, this.#at + 1, to)
      if (close === -1) return undefined
      attribute.quote = quote
      attribute.offset = this.#at + 1
      attribute.value = this.#slice(attribute.offset, close)
      this.#at = close + 1
    } else {
      attribute.offset = this.#at
      const literalEnd = tagName.includes('-') ? endOfLiteral(this.#mask, this.#at, to) : undefined
      if (literalEnd) this.#at = literalEnd
      this.#take(UNQUOTED_VALUE)
      // In `<a href=https://example.com/>`, the slash is the URL's.
      if (/^a$/i.test(tagName) && this.#mask[this.#at] === '/') this.#at++
      attribute.value = this.#slice(attribute.offset, this.#at)
    }
    return attribute
  }

  /** The content of `<style>` and the like holds no tags: it becomes the next stretch of text. */
  #skipRawText(element: Element, to: number): void {
    if (element.ending === 'slash' || !RAW_TEXT_TAGS.has(element.name)) return
    const endTag = new RegExp(`</${element.name}[\\s/>]`, 'gi')
    endTag.lastIndex = this.#at
    const index = endTag.exec(this.#mask)?.index ?? to
    if (index >= to && this.#context.report) {
      fail({
        code: 'unclosed-tag',
        message: `<${element.name}> is never closed, so it swallows the rest of the email.`,
        at: element.origin,
        hint: `Add </${element.name}>.`,
      })
    }
    this.#at = Math.min(index, to)
  }

  /** The value ended at a quote that was not meant to end it. */
  #warnOfQuote(attribute: Attribute | undefined): void {
    if (!attribute?.quote || !/[<>(]/.test(attribute.value ?? '')) return
    this.#context.report?.warn({
      code: 'unclosed-tag',
      message: `The value of "${attribute.name}" runs on to the next quote, and what follows is read as attributes.`,
      at: this.#context.originAt(attribute.offset ?? 0),
      hint: 'A closing quote is missing, or the value holds a quote of its own kind.',
    })
  }

  #unfinished(open: number, to: number): Node {
    this.#context.report?.mistake({
      code: 'unclosed-tag',
      message: 'This tag never ends.',
      at: this.#context.originAt(open),
      hint: 'A closing quote or ">" is missing.',
    })
    return this.#markup('directive', open, to)
  }

  #find(needle: string, from: number, to: number): number {
    const index = this.#mask.indexOf(needle, from)
    return index + needle.length <= to ? index : -1
  }

  #peek(pattern: RegExp, at: number): string {
    pattern.lastIndex = at
    return pattern.exec(this.#mask)?.[0] ?? ''
  }

  #take(pattern: RegExp): string {
    const match = this.#peek(pattern, this.#at)
    this.#at += match.length
    return match
  }

  /** The source between two offsets, with tokens for its spans. Offsets only grow from call to call. */
  #slice(from: number, to: number): string {
    let result = ''
    let passed = from
    for (let span = this.#spans[this.#nextSpan]; span && span.start < to; span = this.#spans[++this.#nextSpan]) {
      if (span.start < from) continue
      result += this.#text.slice(passed, span.start) + span.token
      passed = span.end
    }
    return result + this.#text.slice(passed, to)
  }
}
