import { statementsIn, turnOf } from '../syntax/foreign-logic.ts'
import { tokenText } from '../syntax/shield.ts'

/** A cell of a row, or the text between two, which may hold another language's branches. */
export interface Cell {
  isCell: boolean
  text: string
}

type Row = (Cell & { barBefore?: boolean; barAfter?: boolean })[]

/** What the row may end in so far, and whether it may still be empty. */
interface Ending {
  lastCells: Row
  mayBeEmpty: boolean
}

const LOOP = /^\W*(php\s+)?(for|foreach|forelse|each|range|list)\b/

const either = (a: Ending, b: Ending): Ending => ({
  lastCells: [...new Set([...a.lastCells, ...b.lastCells])],
  mayBeEmpty: a.mayBeEmpty || b.mayBeEmpty,
})

/** A row as one line. Where a branch decides if a cell is the first, the bar goes with the cell before it. */
export function joinCells(cells: readonly Cell[]): string {
  const row: Row = cells.map(cell => ({ ...cell }))
  const open: { before: Ending; repeats: boolean; earlierSides?: Ending }[] = []
  let ending: Ending = { lastCells: [], mayBeEmpty: true }
  for (const cell of row) {
    if (cell.isCell) {
      cell.barBefore = !ending.mayBeEmpty
      if (ending.mayBeEmpty) for (const last of ending.lastCells) last.barAfter = true
      ending = { lastCells: [cell], mayBeEmpty: false }
      continue
    }
    for (const tag of statementsIn(cell.text).map(tokenText)) {
      const [turn, top] = [turnOf(tag), open.at(-1)]
      if (turn === 'opens') open.push({ before: ending, repeats: LOOP.test(tag) })
      else if (turn === 'closes' && top) {
        if (top.repeats && top.before.mayBeEmpty) for (const last of ending.lastCells) last.barAfter = true
        ending = either(ending, open.pop()?.earlierSides ?? top.before)
      } else if (turn === 'continues' && top) {
        top.earlierSides = either(ending, top.earlierSides ?? ending)
        ending = top.before
      }
    }
  }
  return row
    .map(({ text, barBefore, barAfter }) => (barBefore ? ` | ${text}`.trimEnd() : text) + (barAfter ? ' | ' : ''))
    .join('')
}
