/** One filter of a chain, with the source of its arguments. */
export interface Pipe {
  name: string
  args: string
}

const PIECE =
  /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|`(?:\\.|[^`\\])*`|(?<=(?:^|[(,=!&|?:])\s*)\/(?:\\.|[^/\\])+\/|\|\||[()[\]{}|]/g

/** Cuts at each `|` that stands outside brackets and strings. */
export function splitAtPipes(source: string): string[] {
  const segments: string[] = []
  let depth = 0
  let start = 0
  for (const { 0: piece, index } of source.matchAll(PIECE)) {
    if ('([{'.includes(piece)) depth++
    else if (')]}'.includes(piece)) depth--
    else if (piece === '|' && depth === 0) {
      segments.push(source.slice(start, index))
      start = index + 1
    }
  }
  return [...segments, source.slice(start)]
}

/** Reads `name` or `name(arguments)`, and gives what follows it too. */
export function readPipe(segment: string): (Pipe & { rest: string }) | undefined {
  const [head, name] = /^\s*([a-z_][\w]*(?:-[a-z]+)*)\s*/i.exec(segment) ?? []
  if (!head || !name) return undefined
  const tail = segment.slice(head.length)
  if (!tail.startsWith('(')) return { name, args: '', rest: tail }
  let depth = 0
  for (const { 0: piece, index } of tail.matchAll(PIECE)) {
    if (piece === '(') depth++
    else if (piece === ')' && --depth === 0) return { name, args: tail.slice(1, index), rest: tail.slice(index + 1) }
  }
  return undefined
}
