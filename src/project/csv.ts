import { fail, messageOf } from '../diagnostics/diagnostic.ts'
import { offsetAt, type SourceFile } from '../diagnostics/origin.ts'
import { Document } from './data/document.ts'
import { keyOf } from './data/names.ts'
import { requirePackage } from './require.ts'

interface Row {
  cells: string[]
  line: number
}

const DELIMITERS = [',', ';', '\t', '|']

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

function refuse(file: SourceFile, line: number, message: string, hint?: string): never {
  return fail({ code: 'bad-data', message, at: { file, offset: offsetAt(file.text, { line, column: 1 }) }, hint })
}

function readRows(file: SourceFile): Row[] {
  const { parse } = requirePackage('csv-parse/sync') as typeof import('csv-parse/sync')
  const rows: Row[] = []
  try {
    parse(file.text, {
      delimiter: delimiterOf(file.text),
      from_line: /^"?sep=/i.test(file.text) ? 2 : 1,
      relax_column_count: true,
      relax_quotes: true,
      ltrim: true,
      on_record: (record: string[], { lines }) => {
        const cells = record.map(cell => cell.trim())
        if (cells.some(Boolean)) rows.push({ cells, line: lines })
        return null
      },
    })
  } catch (error) {
    refuse(file, (rows.at(-1)?.line ?? 0) + 1, `The file is not valid CSV: ${messageOf(error)}`)
  }
  return rows
}

/** Reads a table as spreadsheets save it. Every value stays the text that was typed, so `007` keeps its zeros. */
export function parseTable(file: SourceFile): Document {
  const rows = readRows(file)
  const filled = ({ cells }: Row): number => cells.filter(Boolean).length
  // A title above the header fills one cell.
  const headerAt = Math.max(
    0,
    rows.slice(0, 10).findIndex(row => filled(row) > 1),
  )
  const header = rows[headerAt]
  const keys = header?.cells.map(keyOf) ?? []
  const repeated = keys.find((key, index) => key && keys.indexOf(key) !== index)
  if (header && repeated) refuse(file, header.line, `Two columns are both named "${repeated}".`, 'Rename one.')

  const document = new Document(file)
  document.value = rows.slice(headerAt + 1).map(({ cells, line }) => {
    const stray = cells.find((cell, index) => cell && !keys[index])
    if (stray)
      refuse(
        file,
        line,
        `"${stray}" stands in a column without a name.`,
        'Name the column, or quote a value that holds the delimiter.',
      )
    return Object.fromEntries(keys.flatMap((key, index) => (key ? [[key, cells[index] ?? '']] : [])))
  })
  return document
}
