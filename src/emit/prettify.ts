import type { PrettifyOptions } from '../project/config.ts'
import { dedent } from '../syntax/text.ts'
import { type Piece, splitEdges } from './pieces.ts'

/** Indents an email. A line break goes only where there is whitespace already, or where none can be seen. */
export function prettify(pieces: readonly Piece[], options: PrettifyOptions): string {
  const unit = options.indent_with_tabs ? '\t' : (options.indent_char ?? ' ').repeat(options.indent_size ?? 2)
  const lineAt = (depth: number): string => `\n${unit.repeat(Math.min(depth, 100))}`
  const lines: string[] = []
  let space = ''
  let previous: Piece | undefined

  const write = (piece: Piece, html: string): void => {
    const startsBlock = piece.kind !== 'end' && piece.isFreeBefore
    const followsBlock = previous?.kind !== 'start' && previous?.isFreeAfter
    if (previous) lines.push(startsBlock || followsBlock || space.includes('\n') ? lineAt(piece.depth) : space && ' ')
    lines.push(html)
    previous = piece
    space = ''
  }

  for (const piece of pieces) {
    if (piece.kind === 'text') {
      const [leading, words, trailing] = splitEdges(piece.html)
      space += leading
      if (words)
        write(
          piece,
          words
            .split('\n')
            .map(line => splitEdges(line)[1])
            .filter(Boolean)
            .join(lineAt(piece.depth)),
        )
      space += trailing
    } else if (piece.kind === 'css' && piece.html.includes('\n') && !piece.html.includes('\\\n')) {
      space = '\n'
      const css = dedent(piece.html)
        .split('\n')
        .filter(line => line.trim())
      if (css.length) write(piece, css.join(lineAt(piece.depth)))
      space = '\n'
    } else write(piece, piece.html)
  }
  return `${lines.join('')}\n`
}
