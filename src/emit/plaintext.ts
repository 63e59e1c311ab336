import { getAttribute, hasAttribute } from '../syntax/attributes.ts'
import { decodeAttribute, decodeText } from '../syntax/entities.ts'
import { branchesIn, statementsIn, turnOf } from '../syntax/foreign-logic.ts'
import { hasToken, splitTokens, tokenText, unshield } from '../syntax/shield.ts'
import { type Element, isElement, type Node, rewrite, words } from '../syntax/tree.ts'
import { joinCells } from './cells.ts'
import { BLOCK_TAGS } from './layout.ts'

const NO_TEXT = words('head title style script xml svg not-plaintext')
const SETS_UP = /^(%%\[|\W*(assign|load)\s|\W*(set\s+|php\s+)?\$?\w+\s*:?=[^=])/
const BULLET = /^([•·▪■●◦‣✓✔*–—-]|\d{1,2}[.)])$/
const SPACED = words('p h1 h2 h3 h4 h5 h6 table ul ol dl blockquote pre hr figure')
/** Invisible characters that pad a preheader or prop up an empty cell. */
const FILLER = /\u034F|[\u200B\uFEFF\u00AD\u2060\u2800]/g
/** Joiners are filler too, unless they stand between two letters or emoji. */
const IDLE_JOINERS = /(?<!\S)(?:\u200C|\u200D)+|(?:\u200C|\u200D)(?!\S)/g

/** Gathers lines. Blocks ask for line breaks, which are written only once more text follows. */
class Writer {
  #parts: string[] = []
  #breaks = 0
  #hasSpace = false
  #endsInLink = false
  /** In a table with headings, where an empty cell has to hold its place. */
  hasColumns = false

  get text(): string {
    return this.#parts.join('')
  }

  get isEmpty(): boolean {
    return !this.#parts.length
  }

  get endsInDigit(): boolean {
    return !this.#hasSpace && /\d$/.test(this.#parts.at(-1) ?? '')
  }

  breakLines(count: number): void {
    this.#breaks = Math.max(this.#breaks, count)
  }

  addBreak(): void {
    this.#breaks = Math.min(this.#breaks + 1, 2)
  }

  /** Writes text as it is. */
  put(text: string): void {
    if (!text) return
    if (!this.isEmpty) this.#parts.push(this.#breaks ? '\n'.repeat(this.#breaks) : this.#hasSpace ? ' ' : '')
    this.#parts.push(text)
    this.#breaks = 0
    this.#hasSpace = false
    this.#endsInLink = false
  }

  /** Writes a link, which never runs into the one before it. */
  putLink(text: string): void {
    if (this.#endsInLink) this.#hasSpace = true
    this.put(text)
    this.#endsInLink = true
  }

  /** Writes running text, whose whitespace collapses. */
  flow(text: string): void {
    const spaced = text.replace(FILLER, '').replace(IDLE_JOINERS, '').replace(/\s+/g, ' ')
    if (spaced.startsWith(' ')) this.#hasSpace = true
    this.put(spaced.trim())
    if (spaced.endsWith(' ')) this.#hasSpace = true
  }
}

function textOf(nodes: readonly Node[]): string {
  const writer = new Writer()
  write(nodes, writer)
  return writer.text
}

function verbatim(nodes: readonly Node[]): string {
  return nodes
    .map(node =>
      typeof node === 'string'
        ? decodeText(node)
        : !isElement(node)
          ? ''
          : node.name === 'br'
            ? '\n'
            : verbatim(node.content),
    )
    .join('')
}

function linkText(url: string, label: string): string {
  if (/^(#|javascript:|$)/i.test(url)) return label
  const bare = (address: string): string => address.replace(/^(https?:\/\/|mailto:|tel:)|\/$/gi, '')
  const isSpeltOut = bare(url) === bare(label) || (/^tel:/i.test(url) && bare(url) === label.replace(/[\s().-]/g, ''))
  const address = /^mailto:[^?]*$|^tel:/i.test(url) ? bare(url) : url
  if (isSpeltOut && address !== url) return label
  return isSpeltOut || !label ? address : `${label} (${address})`
}

/** Where another language's branches choose the `href`, they choose the address in the text too. */
function urlOf({ attributes }: Element): string {
  const href = attributes.find(({ key }) => key === 'href')
  if (!href?.guarded) return decodeAttribute(href?.value ?? '').trim()
  return attributes
    .flatMap(({ key, name, value = '' }) => (key === 'href' ? decodeAttribute(value).trim() : statementsIn(name)))
    .join('')
}

function writeLink(link: Element, writer: Writer): void {
  const url = urlOf(link)
  const branches = branchesIn(link.content)
  if (branches.hasLeft && !branches.isInside) {
    // After the label, the address would be outside the branch that chooses it.
    writer.flow(` ${linkText(url, '')} `)
    write(link.content, writer)
    return
  }
  const label = textOf(link.content)
  const edges = verbatim(link.content)
  // Without a space, two linked images in a row would run their addresses together.
  const standsApart = !edges.trim()
  if (standsApart || /^\s/.test(edges)) writer.flow(' ')
  if (label.includes('\n')) writer.breakLines(1)
  writer.putLink(linkText(url, label))
  if (standsApart || /\s$/.test(edges)) writer.flow(' ')
}

function writeList(list: Element, writer: Writer): void {
  let number = Number(getAttribute(list, 'start')) || 1
  // Another language's loop repeats an item, so its number is unknown.
  const isCounted =
    list.name === 'ol' && !list.content.some(node => typeof node === 'string' && hasToken(node, 'logic'))
  for (const node of list.content) {
    if (!isElement(node) || node.name !== 'li') write([node], writer)
    else {
      number = Number(getAttribute(node, 'value')) || number
      const marker = isCounted ? `${number++}. ` : '- '
      const text = textOf(node.content).replace(/\n+/g, `\n${' '.repeat(marker.length)}`)
      writer.breakLines(1)
      writer.put(text && marker + text)
      writer.breakLines(1)
    }
  }
}

/** A row of short cells is a line of data. Any other row is layout, and its cells follow each other. */
function writeRow(row: Element, writer: Writer): void {
  const all = row.content.map(node => ({ isCell: isElement(node), text: textOf([node]) }))
  const filled = all.filter(({ text }) => text)
  const [first] = filled
  if (first && filled.length === 2 && BULLET.test(first.text) && filled[1]?.isCell) {
    writer.breakLines(1)
    writer.put(`${first.text} ${filled[1].text}`)
    return
  }
  const [start, end] = [all.findIndex(({ text }) => text), all.findLastIndex(({ text }) => text)]
  const cells = writer.hasColumns ? all.slice(start, end + 1).filter(({ isCell, text }) => isCell || text) : filled
  if (filled.length > 1 && row.content.every(node => !isElement(node) || node.name === 'th')) {
    writer.hasColumns = all.every(({ isCell, text }) => text || !isCell)
  }
  // Under headings, the further lines of an item follow its row.
  const item = writer.hasColumns ? cells.find(({ isCell }) => isCell) : undefined
  const [head = '', ...details] =
    item && !/\n\n/.test(item.text) && !hasToken(item.text, 'logic') ? item.text.split('\n') : []
  const isData = cells.every(
    cell => !cell.text.includes('\n') || (cell === item && details.length && cells.every(one => one.isCell)),
  )
  const gap = isData ? 1 : 2
  writer.breakLines(gap)
  if (isData)
    writer.put(
      [
        joinCells(cells.map(cell => (cell === item && details.length ? { ...cell, text: head } : cell))),
        ...details,
      ].join('\n  '),
    )
  else {
    for (const { text } of cells) {
      writer.put(text)
      writer.breakLines(gap)
    }
  }
  writer.breakLines(gap)
}

function isNeverShown(element: Element): boolean {
  const isHidden = hasAttribute(element, 'hidden') || /display\s*:\s*none/i.test(getAttribute(element, 'style') ?? '')
  return isHidden && (element.name === 'img' || getAttribute(element, 'aria-hidden') === 'true')
}

function writeElement(element: Element, writer: Writer): void {
  const { name, content } = element
  const style = getAttribute(element, 'style') ?? ''
  const gap = SPACED.has(name)
    ? 2
    : BLOCK_TAGS.has(name) || name === 'option' || /display\s*:\s*block/i.test(style)
      ? 1
      : 0
  writer.breakLines(gap)
  if (name === 'table') writer.hasColumns = false
  // Else 10<sup>2</sup> would read as 102.
  if (name === 'sup' && writer.endsInDigit && /^\d/.test(verbatim(content))) writer.put('^')
  if (name === 'br') writer.addBreak()
  else if (name === 'hr') writer.put('---')
  else if (name === 'img') writer.flow(decodeAttribute(getAttribute(element, 'alt') ?? ''))
  else if (name === 'a') writeLink(element, writer)
  else if (name === 'ul' || name === 'ol') writeList(element, writer)
  else if (name === 'tr') writeRow(element, writer)
  else if (name === 'blockquote')
    writer.put(
      textOf(content)
        .replace(/^(?=.)/gm, '> ')
        .replace(/\n(?=\n)/g, '\n>'),
    )
  else if (name === 'pre' || /white-space\s*:\s*pre/i.test(style))
    writer.put(verbatim(content).replace(/^\n/, '').trimEnd())
  else if (name === 'plaintext' && !content.some(isElement)) writeLines(verbatim(content), writer)
  else write(content, writer)
  writer.breakLines(gap)
}

/** What is written for the text version alone keeps its lines. */
function writeLines(text: string, writer: Writer): void {
  text.split('\n').forEach((line, index) => {
    if (index) writer.addBreak()
    writer.flow(line)
  })
}

/** The statements in the head that give the body its variables and tags, with the branches around them. */
function setUpIn({ content }: Element): string {
  const statements = content.flatMap(node => (typeof node === 'string' ? statementsIn(node) : []))
  const isSetUp = (token: string): boolean => SETS_UP.test(tokenText(token))
  return statements.some(isSetUp) ? statements.filter(token => isSetUp(token) || turnOf(tokenText(token))).join('') : ''
}

function write(nodes: readonly Node[], writer: Writer): void {
  for (const node of nodes) {
    if (typeof node === 'string') writer.flow(decodeText(node))
    else if (isElement(node) && node.name === 'head') writer.put(setUpIn(node))
    else if (isElement(node) && !NO_TEXT.has(node.name) && !isNeverShown(node)) writeElement(node, writer)
    // Branches are put in comments to hide them from editors, and still decide what is sent.
    else if (node.kind === 'comment') writer.put(statementsIn(node.text).join(''))
  }
}

/** Blade's `@else` is no directive once a word touches it, and in the HTML a tag kept them apart. */
function withSpacedDirectives(text: string): string {
  return splitTokens(text)
    .map((piece, index, pieces) => {
      if (index % 2 === 0 || !/^@\w/.test(tokenText(piece))) return piece
      const before = pieces[index - 1] || unshield(pieces[index - 2] ?? '')
      const touchesNext = /\w$/.test(tokenText(piece)) && /^[\w(]/.test(pieces[index + 1] ?? '')
      return `${/\w$/.test(before) ? ' ' : ''}${piece}${touchesNext ? ' ' : ''}`
    })
    .join('')
}

/** The text version of an email. What only Outlook sees is left out, as it repeats or props up the rest. */
export function toPlaintext(tree: readonly Node[]): string {
  return `${unshield(withSpacedDirectives(textOf(tree)))}\n`
}

/** The tree for the HTML version: `<plaintext>` goes, and `<not-plaintext>` gives up its content. */
export function withoutPlaintextTags(tree: Node[]): Node[] {
  return rewrite(tree, node => {
    if (!isElement(node)) return undefined
    return node.name === 'plaintext' ? [] : node.name === 'not-plaintext' ? node.content : undefined
  })
}
