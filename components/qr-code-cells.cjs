const createCode = require('qrcode-generator')

/** The blank squares that scanners need on each side. */
const QUIET_ZONE = 4
const SMALLEST_SQUARE = 2
const ESP_TAG = /\{\{.*\}\}|\{%.*%\}|<%.*%>|<\?.*\?>|\*\|.+\|\*|%%.+%%|\$\{.+\}/s

function encode(text, correction) {
  if (ESP_TAG.test(text)) {
    throw new Error(`A QR code is drawn at build time, so it cannot hold a value that comes later: ${text}`)
  }
  const code = createCode(0, correction)
  // The library takes each character for one byte.
  code.addData(Buffer.from(text, 'utf8').toString('latin1'), 'Byte')
  try {
    code.make()
  } catch {
    throw new Error(`${Buffer.byteLength(text)} bytes are too many for a QR code.`)
  }
  return code
}

/** Neighbours of one colour share a cell. The first cell starts in the border, and the last one is dark. */
function runsOf(code, row) {
  const runs = [{ isDark: false, length: 1 }]
  for (let column = 0; column < code.getModuleCount(); column++) {
    const isDark = code.isDark(row, column)
    if (isDark === runs.at(-1).isDark) runs.at(-1).length++
    else runs.push({ isDark, length: 1 })
  }
  return runs.at(-1).isDark ? runs : runs.slice(0, -1)
}

/** The cells of a table that shows `text` as a QR code, in squares of whole pixels. */
function drawQrCode(text, correction, maxWidth) {
  if (!text) throw new Error('A QR code needs a value.')
  const code = encode(text, correction)
  const count = code.getModuleCount()
  const across = count + 2 * QUIET_ZONE
  const square = Math.floor(maxWidth / across)
  if (square < SMALLEST_SQUARE) {
    throw new Error(`This QR code needs width="${across * SMALLEST_SQUARE}" or more to be scanned.`)
  }
  const border = QUIET_ZONE * square
  return {
    square,
    border,
    width: across * square,
    columns: [border, ...Array(count).fill(square), border],
    rows: Array.from({ length: count }, (_, row) => runsOf(code, row)),
  }
}

module.exports = { drawQrCode }
