export interface SourceFile {
  /** Relative to the project root, with forward slashes. */
  path: string
  text: string
  /** Added to line numbers where `text` is not the whole file, as after a hook has wrapped it. */
  lineShift?: number
}

/** Where something was written, and the component tag through which it reached the email. */
export interface Origin {
  file: SourceFile
  /** Absent when only the file is known. */
  offset?: number
  usedAt?: Origin
}

export interface Position {
  line: number
  column: number
}

export function positionAt(text: string, offset: number): Position {
  let line = 1
  let lineStart = 0
  for (let end = text.indexOf('\n'); end !== -1 && end < offset; end = text.indexOf('\n', lineStart)) {
    line++
    lineStart = end + 1
  }
  return { line, column: offset - lineStart + 1 }
}

export function offsetAt(text: string, { line, column }: Position): number {
  let lineStart = 0
  for (let passed = 1; passed < line; passed++) {
    const end = text.indexOf('\n', lineStart)
    if (end === -1) return text.length
    lineStart = end + 1
  }
  return Math.min(lineStart + column - 1, text.length)
}

const CONTEXT_LINES = 2
const FRAME_WIDTH = 100

/** The lines around a position, with a caret under it. Long lines are cropped around the caret. */
export function codeFrame({ text, lineShift = 0 }: SourceFile, { line, column }: Position): string {
  const first = Math.max(1, line - CONTEXT_LINES, 1 - lineShift)
  const lines = text.split('\n', line + CONTEXT_LINES).slice(first - 1)
  if (lines.at(-1) === '' && first + lines.length - 1 > line) lines.pop()
  const gutter = String(first + lines.length - 1 + lineShift).length
  const cropStart = column > FRAME_WIDTH - 10 ? column - FRAME_WIDTH / 2 : 0
  const crop = (content: string): string =>
    (cropStart && content.length > cropStart ? '…' : '') +
    content.slice(cropStart, cropStart + FRAME_WIDTH).replaceAll('\t', ' ') +
    (content.length > cropStart + FRAME_WIDTH ? '…' : '')

  return lines
    .flatMap((content, index) => {
      const isMarked = first + index === line
      const row = `${isMarked ? '>' : ' '} ${String(first + index + lineShift).padStart(gutter)} | ${crop(content)}`
      const caret = `  ${' '.repeat(gutter)} | ${' '.repeat(column - 1 - cropStart + (cropStart ? 1 : 0))}^`
      return isMarked ? [row, caret] : [row.trimEnd()]
    })
    .join('\n')
}
