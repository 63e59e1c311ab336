/** The pixels that a column asks for, as `200`, `40%` or `1/3`; undefined if it takes what is left. */
function askedWidth(text, room) {
  if (text === undefined || text === null || text === '') return undefined
  const [, amount, unit, parts] = /^(\d+(?:\.\d+)?)(px|%|\/([1-9]\d*))?$/.exec(String(text).trim()) ?? []
  if (!Number(amount)) throw new Error(`width="${text}" of a column is none of "200", "40%" and "1/3".`)
  if (parts) return (room * amount) / parts
  return unit === '%' ? (room * amount) / 100 : Number(amount)
}

/** Whole pixels for each column of a row. */
function shareWidth(widths, rowWidth, gap) {
  const room = rowWidth - gap * (widths.length - 1)
  const asked = widths.map(text => askedWidth(text, room))
  const taken = asked.reduce((sum, width) => sum + (width ?? 0), 0)
  const share = (room - taken) / asked.filter(width => width === undefined).length
  const result = asked.map(width => Math.floor(width ?? share))
  if (taken > room + 0.5 || result.some(width => width < 1)) {
    throw new Error(`The columns do not fit: the row is ${rowWidth}px wide, which leaves ${room}px beside the gaps.`)
  }
  return result
}

const UNSEEN = /<!--\[if !mso\]><!-->.*?<!\[endif\]-->|<!--.*?-->|<(push|style|script)\b.*?<\/\1>/gs
const COLUMN = /^<div [^>]*display:inline-block;vertical-align:/
// Anything with other characters may be an ESP's tag, which can stand between columns.
const PROSE = /^[\p{L}\p{N}\s.,!?'’-]+$/u

/** The first tag or text of a row's HTML that is in no column. It would be invisible, or break Outlook's table. */
function findStrayContent(html) {
  let depth = 0
  for (const piece of html.replace(UNSEEN, '').split(/(<\/?[a-z][^>]*>)/i)) {
    const isTag = /^<[a-z]/i.test(piece)
    const isStray = isTag ? !COLUMN.test(piece) : PROSE.test(piece.trim())
    if (depth === 0 && isStray) return piece.trim().slice(0, 60)
    if (/^<div\b/i.test(piece)) depth++
    if (/^<\/div\b/i.test(piece)) depth--
  }
  return undefined
}

module.exports = { findStrayContent, shareWidth }
