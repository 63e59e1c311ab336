import { randomBytes } from 'node:crypto'
import { fail } from '../../diagnostics/diagnostic.ts'
import { shieldTag } from '../../syntax/foreign-logic.ts'
import { replaceTokens, tokenText } from '../../syntax/shield.ts'
import type { Segment } from './segments.ts'

export type Marked = Exclude<Segment, string>
export type Keyword = 'if' | 'else' | 'endif' | 'for' | 'endfor'

/**
 * Holes travel down the pipeline as the tags of a made-up template language, so every stage already knows to leave
 * them alone, and a hook that prints and parses the email loses nothing. The key is random, so data cannot forge one.
 *
 *     {% if mail1f2e3d4c_0 %} Paid {% else mail1f2e3d4c_0 %} {{ mail1f2e3d4c_1 }} {% endif mail1f2e3d4c_0 %}
 */
export class Markers {
  readonly #key = `mail${randomBytes(4).toString('hex')}`
  readonly #pattern = new RegExp(`\\{[{%] (?:(\\w+) )?${this.#key}_(\\d+) [%}]\\}`, 'g')
  readonly #marked: Marked[] = []
  readonly #numbers = new Map<Marked, number>()

  /** Whether a text holds a marker, shielded or not. */
  isIn(text: string): boolean {
    return this.exposed(text).includes(this.#key)
  }

  /** The text with its markers out of their tokens. */
  exposed(text: string): string {
    return replaceTokens(text, token => (tokenText(token).includes(this.#key) ? tokenText(token) : token))
  }

  token(segment: Marked, keyword?: Keyword): string {
    if (!this.#numbers.has(segment)) this.#numbers.set(segment, this.#marked.push(segment) - 1)
    const name = `${this.#key}_${this.#numbers.get(segment)}`
    return shieldTag(keyword ? `{% ${keyword} ${name} %}` : `{{ ${name} }}`)
  }

  write(segments: readonly Segment[]): string {
    return segments
      .map(one => {
        if (typeof one === 'string') return one
        if (one.kind === 'for') return this.token(one, 'for') + this.write(one.body) + this.token(one, 'endfor')
        if (one.kind !== 'if') return this.token(one)
        return (
          this.token(one, 'if') +
          this.write(one.yes) +
          this.token(one, 'else') +
          this.write(one.no) +
          this.token(one, 'endif')
        )
      })
      .join('')
  }

  /** The markers in a text, in order, and the literal text around them. */
  scan(text: string): (string | { segment: Marked; keyword?: Keyword })[] {
    const pieces = this.exposed(text).split(this.#pattern)
    return pieces.flatMap((piece, index): ReturnType<Markers['scan']> => {
      if (index % 3 === 0) return piece ? [piece] : []
      return index % 3 === 1
        ? [{ keyword: piece as Keyword | undefined, segment: this.#marked[Number(pieces[index + 1])] as Marked }]
        : []
    })
  }

  /** Reads a text back into segments. `leaf` may replace each value that is printed. */
  read(text: string, leaf: (segment: Marked) => Segment = segment => segment): Segment[] {
    const root: Segment[] = []
    const open: { written: Marked; copy: Marked; into: Segment[] }[] = []
    const refuse = (segment?: Marked): never =>
      fail({
        code: 'send-time-mismatch',
        message: 'A hook, a plugin or a filter has damaged a send-time value, condition or loop.',
        at: segment?.at,
        hint: 'It sees them as tags in braces, and has to leave those whole and in order.',
      })
    for (const piece of this.scan(text)) {
      const top = open.at(-1)
      const into = top?.into ?? root
      if (typeof piece === 'string') {
        if (piece.toLowerCase().includes(this.#key)) refuse()
        into.push(piece)
      } else if (!piece.keyword) into.push(leaf(piece.segment))
      else if (piece.keyword === 'if' || piece.keyword === 'for') {
        const body: Segment[] = []
        const copy = piece.segment.kind === 'if' ? { ...piece.segment, yes: body, no: [] } : { ...piece.segment, body }
        into.push(copy)
        open.push({ written: piece.segment, copy, into: body })
      } else if (top?.written !== piece.segment) refuse(piece.segment)
      else if (top.copy.kind === 'if' && piece.keyword === 'else') top.into = top.copy.no
      else open.pop()
    }
    return open.length ? refuse(open[0]?.written) : root
  }
}
