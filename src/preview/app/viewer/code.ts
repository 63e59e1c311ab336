import { fill, h } from '../dom.ts'

type Token = [kind: string | undefined, text: string]

const MARKUP =
  /(^---\n[\s\S]*?\n---|<!--[\s\S]*?-->|<![^>]*>)|(\{\{[\s\S]*?\}\}\}?)|(<\/?[a-z:][\w:.-]*)((?:"[^"]*"|'[^']*'|[^'"<>])*?)(\/?>)/gi
/** Past this, colours would cost more time than they are worth. */
const MAX_COLOURED_LENGTH = 400_000
const MAX_HANGING_INDENT = 24

function* attributeTokens(text: string): Generator<Token> {
  for (const [index, part] of text.split(/("[^"]*"|'[^']*')/).entries()) yield [index % 2 ? 'value' : 'name', part]
}

function* markupTokens(text: string): Generator<Token> {
  let position = 0
  for (const { 0: whole, 1: comment, 2: expression, 3: tag, 4: attributes, 5: end, index } of text.matchAll(MARKUP)) {
    yield [undefined, text.slice(position, index)]
    position = index + whole.length
    if (comment) yield ['comment', comment]
    else if (expression) yield ['expression', expression]
    else yield* [['element', tag ?? ''], ...attributeTokens(attributes ?? ''), ['element', end ?? '']] as Token[]
  }
  yield [undefined, text.slice(position)]
}

/** Numbered lines of text, coloured if it is markup. */
export function codeLines(text: string, isMarkup: boolean): DocumentFragment {
  const body = text.replace(/\r?\n$/, '')
  const tokens: Iterable<Token> =
    isMarkup && text.length < MAX_COLOURED_LENGTH ? markupTokens(body) : [[undefined, body]]
  const lines = new DocumentFragment()
  let line = lines.appendChild(h('div'))
  for (const [kind, token] of tokens) {
    for (const [index, part] of token.split(/\r?\n/).entries()) {
      if (index) line = lines.appendChild(h('div'))
      if (part) line.append(kind ? h('span', { class: kind }, part) : part)
    }
  }
  // The rest of a wrapped line hangs under its start.
  for (const row of lines.children as Iterable<HTMLElement>) {
    const indent = row.textContent.search(/\S/)
    if (indent > 0) row.style.setProperty('--indent', `${Math.min(indent, MAX_HANGING_INDENT)}ch`)
  }
  return lines
}

export class CodeView {
  readonly element = h('div', { class: 'code', tabindex: 0 })
  #text: string | undefined
  #identity = ''

  show(text: string, isMarkup: boolean, identity: string): void {
    const top = identity === this.#identity ? this.element.scrollTop : 0
    if (text !== this.#text) fill(this.element, codeLines(text, isMarkup))
    this.element.scrollTop = top
    this.#text = text
    this.#identity = identity
  }
}
