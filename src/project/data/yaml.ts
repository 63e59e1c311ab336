import { type EventType, loadAll, type Schema, type State, YAMLException } from 'js-yaml'
import type { Code } from '../../diagnostics/codes.ts'
import { fail } from '../../diagnostics/diagnostic.ts'
import { offsetAt, type SourceFile } from '../../diagnostics/origin.ts'
import { TypedDate } from '../front-matter.ts'
import { Document } from './document.ts'
import { createSchema } from './yaml-schema.ts'

interface Child {
  value: unknown
  offset: number
  isKey: boolean
}

const DATA_SCHEMA = createSchema(text => new TypedDate(text))
const HINT = 'Indent with spaces, and quote a value that holds ": " or starts with a symbol such as "{".'

/** The parser reports the opening and the close of each node, from which the places of keys and items follow. */
function markerFor(document: Document, start: number, code: Code): (event: EventType, state: State) => void {
  const open: { offset: number; children: Child[] }[] = []
  const blank = /(?:\s|#.*)*/y
  return (event, { input, position, result }) => {
    if (event === 'open') {
      blank.lastIndex = position
      open.push({ offset: start + position + (blank.exec(input)?.[0].length ?? 0), children: [] })
      return
    }
    const { offset = 0, children = [] } = open.pop() ?? {}
    for (const [index, child] of children.entries()) {
      if (Array.isArray(result)) document.mark(result, index, child.offset)
      else if (child.isKey) document.mark(result, String(child.value), child.offset)
    }
    const rest = input.slice(position, position + 40)
    const color = /^: +(#(?:[\da-f]{3,4}){1,2}) *\n/i.exec(rest)?.[1]
    if (color) {
      const at = { file: document.file, offset }
      fail({ code, message: `YAML reads ${color} as a comment.`, at, hint: `Quote it: "${color}".` })
    }
    open.at(-1)?.children.push({ value: result, offset, isKey: /^ *:/.test(rest) })
  }
}

/** Reads the file, or the stretch of it from `start` to `end`. */
export function parseYaml(
  file: SourceFile,
  code: Code,
  { schema = DATA_SCHEMA, start = 0, end }: { schema?: Schema; start?: number; end?: number } = {},
): Document {
  const document = new Document(file)
  const text = file.text.slice(start, end)
  // YAML takes a no-break space for a letter, and would silently move the line out of its parent.
  const odd = /^[ -]*(?:[\w-]+:(?=\xa0)|(?=[\xa0\u3000]+[\w -]+:))/m.exec(text)
  if (odd) {
    const at = { file, offset: start + odd.index + odd[0].length }
    fail({ code, message: 'A no-break space stands where YAML needs a plain one.', at, hint: 'Type the space again.' })
  }
  let values: unknown[]
  try {
    values = loadAll(text, null, { schema, listener: markerFor(document, start, code) }).filter(value => value !== null)
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error
    const { line = 0, column = 0 } = error.mark ?? {}
    const at = { file, offset: start + offsetAt(text, { line: line + 1, column: column + 1 }) }
    fail({ code, message: `The file is not valid YAML: ${error.reason}.`, at, hint: HINT })
  }
  if (values.length > 1) {
    const at = document.originOf(values[1], 0)
    fail({ code, message: 'The file holds more than one YAML document.', at, hint: 'Remove the "---" between them.' })
  }
  document.value = values[0]
  return document
}
