import { escapeHtml, Safe } from '../markup.ts'
import { asText } from './values.ts'

/** A tag, an entity or a character of some markup, with what a reader sees of it. */
interface Cell {
  html: string
  text: string
}

const MARKUP_CELL =
  /<!--[\s\S]*?-->|<(script|style)\b[\s\S]*?<\/\1\s*>|<[a-z/!?](?:=\s*"[^"]*"|=\s*'[^']*'|[^<>])*>|&#?\w+;|[\s\S]/giu
const NAMED_CHARACTERS: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'", nbsp: '\xa0' }

/** Reads numeric entities and those that escaping writes. Any other stays. */
export function decodeEntities(html: string): string {
  return html.replace(/&(?:#(\d+|x[\da-f]+)|(amp|lt|gt|quot|apos|nbsp));/gi, (entity, digits, name) => {
    if (name) return NAMED_CHARACTERS[name] ?? entity
    const code = Number(`0${digits}`)
    return code > 0 && code <= 0x10ffff ? String.fromCodePoint(code) : entity
  })
}

/** A tag has no text, unless it is the very `searched` string: `nl2br | split('<br />')` finds it. */
export function cellsOf(html: string, searched?: unknown): Cell[] {
  return (html.match(MARKUP_CELL) ?? []).map(piece => {
    // A lone "<" could open a tag once the text after it changes.
    if (piece === '<') return { html: '&lt;', text: piece }
    if (piece.startsWith('<')) return { html: piece, text: piece === searched ? piece : '' }
    const text = decodeEntities(piece)
    return { html: piece, text: text.length > 2 ? '\ufffc' : text }
  })
}

/** The text that a reader sees, in which each entity is one character. */
export function visibleText(value: unknown, searched?: unknown): string {
  if (!(value instanceof Safe)) return asText(value)
  return cellsOf(value.html, searched)
    .map(cell => cell.text)
    .join('')
}

export function asHtml(value: unknown): string {
  if (Array.isArray(value)) return value.map(asHtml).join('')
  return value instanceof Safe ? value.html : escapeHtml(asText(value))
}

/** The text that a value stands for, to be encoded in another way than HTML. */
export function asUnescaped(value: unknown): string {
  return value instanceof Safe ? decodeEntities(value.html) : asText(value)
}

/** Joins values. If one of them is markup, the others are escaped and the whole is markup. */
export function joinText(values: unknown[]): string | Safe {
  const flat = values.flat(Infinity)
  return flat.some(value => value instanceof Safe) ? new Safe(asHtml(flat)) : asText(flat)
}

/** The offsets of a stretch of the visible text, and what takes its place. */
export type Edit = [start: number, end: number, replacement?: unknown]

/** Makes edits, which are in order and do not overlap. Tags stay, so that markup remains balanced. */
export function applyEdits(value: unknown, edits: Edit[], searched?: unknown): string | Safe {
  if (value instanceof Safe) return editMarkup(cellsOf(value.html, searched), edits)
  const text = asText(value)
  const pieces: unknown[] = []
  let position = 0
  for (const [start, end, replacement] of edits) {
    pieces.push(text.slice(position, start), replacement)
    position = end
  }
  return joinText([pieces, text.slice(position)])
}

function editMarkup(cells: Cell[], edits: Edit[]): Safe {
  let html = ''
  let position = 0
  let removedUntil = 0
  let next = 0
  for (const cell of cells) {
    for (let edit = edits[next]; cell.text && edit && edit[0] <= position; edit = edits[++next]) {
      html += asHtml(edit[2])
      removedUntil = edit[1]
    }
    if (!cell.text || position >= removedUntil) html += cell.html
    position += cell.text.length
  }
  return new Safe(html + asHtml(edits.slice(next).map(edit => edit[2])))
}

/** Replaces the matches of a global pattern in the visible text. */
export function replaceMatches(value: unknown, pattern: RegExp, change?: (match: string) => unknown): string | Safe {
  const matches = [...visibleText(value).matchAll(pattern)]
  return applyEdits(
    value,
    matches.map(({ 0: match, index }): Edit => [index, index + match.length, change?.(match)]),
  )
}

/** Changes each run of text between tags and entities. `change` must add no markup. */
export function changeLetters(value: unknown, change: (text: string) => string): string | Safe {
  if (!(value instanceof Safe)) return change(asText(value))
  let html = ''
  let run = ''
  for (const cell of cellsOf(value.html)) {
    if (cell.html === cell.text) run += cell.text
    else {
      html += change(run) + cell.html
      run = ''
    }
  }
  return new Safe(html + change(run))
}
