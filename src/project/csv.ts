import { fail, messageOf } from '../diagnostics/diagnostic.ts'
import type { SourceFile } from '../diagnostics/origin.ts'
import { Document } from './data/document.ts'
import { keyOf } from './data/names.ts'
import { requirePackage } from './require.ts'

interface Row {
  cells: string[]
  /** How many cells are not empty. */
  filled: number
  followsGap: boolean
  /** A space follows each of its delimiters, as it does a comma in a sentence. */
  isSpaced: boolean
  offset: number
}

const DELIMITERS = [',', ';', '\t', '|']
const TOTAL = /^(?:(?:grand )?totals?|sum|summe|gesamt|totaal|totale):?$/i

/** The delimiter that splits the most lines into the same number of cells. */
function delimiterOf(text: string): string {
  const declared = /^"?sep=(.)/i.exec(text)?.[1]
  if (declared) return declared
  const lines = text
    .slice(0, 50_000)
    .replace(/"[^"]*"/g, '')
    .split('\n')
  const score = (delimiter: string): number => {
    const linesByCount = new Map<number, number>()
    for (const { length } of lines.map(line => line.split(delimiter))) {
      if (length > 1) linesByCount.set(length, (linesByCount.get(length) ?? 0) + 1)
    }
    return Math.max(0, ...linesByCount.values())
  }
  return DELIMITERS.reduce((best, delimiter) => (score(delimiter) > score(best) ? delimiter : best))
}

function refuse(file: SourceFile, { offset }: Pick<Row, 'offset'>, message: string, hint: string): never {
  return fail({ code: 'bad-data', message, at: { file, offset }, hint })
}

function readRows(file: SourceFile): Row[] {
  const { parse } = requirePackage('csv-parse/sync') as typeof import('csv-parse/sync')
  const lineStarts = [0, ...Array.from(file.text.matchAll(/\n/g), match => match.index + 1)]
  const rows: Row[] = []
  let linesRead = /^"?sep=/i.test(file.text) ? 1 : 0
  let followsGap = false
  const delimiter = delimiterOf(file.text)
  try {
    parse(file.text, {
      delimiter,
      from_line: linesRead + 1,
      relax_column_count: true,
      relax_quotes: true,
      ltrim: true,
      on_record: (record: string[], { lines }) => {
        const cells = record.map(cell => cell.trim())
        const filled = cells.filter(Boolean).length
        const offset = lineStarts[linesRead] ?? 0
        const [, ...later] = file.text.slice(offset, lineStarts[lines]).split(delimiter)
        const isSpaced = later.length > 0 && later.every(cell => cell.startsWith(' '))
        if (filled) rows.push({ cells, filled, followsGap, isSpaced, offset })
        followsGap = !filled
        linesRead = lines
        return null
      },
    })
  } catch (error) {
    const isUnclosed = (error as { code?: string }).code === 'CSV_QUOTE_NOT_CLOSED'
    const message = `The file is not valid CSV: ${isUnclosed ? 'a quote in this row is never closed.' : messageOf(error)}`
    refuse(file, { offset: lineStarts[linesRead] ?? 0 }, message, 'Write a quote inside a quoted value twice.')
  }
  return rows
}

/** Above the header may stand titles, which fill one cell, and notes, which an empty row sets apart. */
function findHeader(rows: Row[]): number {
  const top = rows.slice(0, 20)
  // One stray delimiter in a list of one column must not make its row the header.
  const startsTable = (row: Row, index: number): boolean => {
    const below = rows.slice(index + 1, index + 20)
    const asWide = below.filter(other => other.cells.length >= row.filled)
    return asWide.length > 0 && asWide.length * 2 >= below.length
  }
  const afterNotes = top.findIndex(
    (row, index) =>
      row.followsGap &&
      top.slice(0, index).every(note => note.filled < row.filled || (note.isSpaced && !row.isSpaced)) &&
      startsTable(row, index),
  )
  const afterTitles = top.findIndex(row => row.filled > 1)
  const candidate = top[afterTitles]
  if (!candidate) return 0
  if (afterNotes > afterTitles && !top[afterNotes]?.cells.some(isAmount)) return afterNotes
  const isWide = (top[0]?.cells.length ?? 0) > 1 || candidate.followsGap || startsTable(candidate, afterTitles)
  return isWide ? afterTitles : 0
}

function isAmount(cell: string | undefined): boolean {
  return /^[-+$€£]?\d[\d.,\s]*$/.test(cell ?? '')
}

/** A row of units or of totals would be sent as an entry. It may be meant as one, so it is not dropped silently. */
function refuseAnnotations(file: SourceFile, rows: Row[]): void {
  const [first, last] = [rows[0], rows.at(-1)]
  if (!first || !last || first === last) return
  const isUnit = (cell: string, column: number): boolean =>
    !/\d|^(?:-+|n\/?a)$/i.test(cell) && isAmount(rows[1]?.cells[column])
  if (!first.cells[0] && first.cells.every((cell, column) => !cell || isUnit(cell, column))) {
    refuse(file, first, 'The row under the header holds units, not an entry.', 'Remove the row.')
  }
  const hasGap = first.cells.some(
    (_, column) => !last.cells[column] && rows.every(row => row === last || row.cells[column]),
  )
  if (hasGap && TOTAL.test(last.cells.find(Boolean) ?? '')) {
    refuse(file, last, 'The last row holds totals, not an entry.', 'Remove the row: the "sum" filter adds up a column.')
  }
}

/** Reads a table as spreadsheets save it. Every value stays the text that was typed, so `007` keeps its zeros. */
export function parseTable(file: SourceFile): Document {
  const all = readRows(file)
  const start = findHeader(all)
  const [header, ...rows] = all.slice(start)
  // One word may be the name of a column as well as a title.
  const followsWord = start === 1 && /^[^\s,]+$/.test(String(all[0]?.cells))
  if (followsWord && header?.isSpaced && !header.followsGap) {
    const hint = 'In a file of one column, quote the values. Under a title, leave an empty row.'
    refuse(file, header, 'This row may be a header under a title, or a value with a delimiter in it.', hint)
  }
  const keys = header?.cells.map(keyOf) ?? []
  const repeated = keys.find((key, index) => key && keys.indexOf(key) !== index)
  if (header && repeated) refuse(file, header, `Two columns are both named "${repeated}".`, 'Rename one.')
  refuseAnnotations(file, rows)

  const document = new Document(file)
  const entries: Record<string, string>[] = []
  for (const row of rows) {
    const stray = row.cells.find((cell, index) => cell && !keys[index])
    if (stray) {
      const hint = 'Name each column in one header row, and quote a value that holds the delimiter.'
      refuse(file, row, `"${stray}" stands in a column without a name.`, hint)
    }
    const entry = Object.fromEntries(keys.flatMap((key, index) => (key ? [[key, row.cells[index] ?? '']] : [])))
    document.mark(entries, entries.length, row.offset)
    document.mark(entry, 0, row.offset)
    entries.push(entry)
  }
  document.value = entries
  return document
}
