import { Safe } from '../markup.ts'
import { applyEdits, cellsOf, type Edit, visibleText } from './edit.ts'
import { asNumber, asText, isNil, typeTag } from './values.ts'

function literalPattern(text: string): RegExp {
  // An empty search stands between any two characters.
  return new RegExp(text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&') || '(?<=.)(?=.)', 'gsu')
}

function findEdits(value: unknown, search: unknown, replacement: unknown): Edit[] {
  const text = visibleText(value, search)
  if (typeTag(search) !== 'RegExp') {
    const matches = [...text.matchAll(literalPattern(asText(search)))]
    return matches.map(match => [match.index, match.index + match[0].length, replacement])
  }
  const { source, flags, global } = search as RegExp
  const matches = [...text.matchAll(new RegExp(source, global ? flags : `${flags}g`))]
  return matches
    .slice(0, global ? undefined : 1)
    .map(match => [match.index, match.index + match[0].length, fillGroups(replacement, match)])
}

/** Fills in `$1`, `$<name>` and `$&`. What they stand for is text, also in a replacement that is markup. */
function fillGroups(replacement: unknown, match: RegExpMatchArray): unknown {
  if (typeof replacement === 'function') return replacement(...match)
  const pieces = asText(replacement).split(/\$(\d\d?|&|\$|<\w+>)/)
  return pieces.map((piece, index) => {
    if (index % 2 === 0) return replacement instanceof Safe ? new Safe(piece) : piece
    if (piece.startsWith('<')) return match.groups?.[piece.slice(1, -1)]
    if (piece === '&') return match[0]
    return Number(piece) < match.length ? match[Number(piece)] : `$${piece.replace('$', '')}`
  })
}

export function replace(value: unknown, search: unknown, replacement?: unknown, limit?: unknown): string | Safe {
  const edits = findEdits(value, search, replacement)
  return applyEdits(value, isNil(limit) || limit === -1 ? edits : edits.slice(0, asNumber(limit)), search)
}

export function replaceFirst(value: unknown, search: unknown, replacement?: unknown): string | Safe {
  return asText(search) ? replace(value, search, replacement, 1) : applyEdits(value, [[0, 0, replacement]])
}

export function replaceLast(value: unknown, search: unknown, replacement?: unknown): string | Safe {
  const start = visibleText(value, search).lastIndexOf(asText(search))
  return applyEdits(value, start < 0 ? [] : [[start, start + asText(search).length, replacement]], search)
}

export function remove(value: unknown, search: unknown): string | Safe {
  return replace(value, search)
}

export function removeFirst(value: unknown, search: unknown): string | Safe {
  return replaceFirst(value, search)
}

export function removeLast(value: unknown, search: unknown): string | Safe {
  return replaceLast(value, search)
}

/** Cuts markup at the separators, which are in order. A tag goes with the piece that it stands in. */
function splitMarkup(html: string, separators: Edit[], searched: unknown): Safe[] {
  const pieces = ['']
  let position = 0
  let skippedUntil = 0
  for (const cell of cellsOf(html, searched)) {
    const separator = separators[pieces.length - 1]
    if (cell.text && separator && separator[0] <= position) {
      pieces.push('')
      skippedUntil = separator[1]
    }
    if (!cell.text || position >= skippedUntil) pieces[pieces.length - 1] += cell.html
    position += cell.text.length
  }
  return pieces.map(piece => new Safe(piece))
}

/** As in Liquid, a space splits at any whitespace, and empty pieces at the end are dropped. */
export function split(value: unknown, separator?: unknown): unknown[] {
  let pattern = typeTag(separator) === 'RegExp' ? (separator as RegExp) : literalPattern(asText(separator))
  if (separator === ' ') pattern = /[ \t-\r]+/
  const pieces =
    value instanceof Safe
      ? splitMarkup(value.html, findEdits(value, separator === ' ' ? /[ \t-\r]+/g : separator, ''), separator)
      : asText(value).split(pattern)
  if (separator === ' ' && !asText(pieces[0])) pieces.shift()
  return pieces.slice(0, pieces.findLastIndex(piece => asText(piece)) + 1)
}
