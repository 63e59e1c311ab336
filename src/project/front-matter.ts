import { type EventType, load, type State, Type, YAMLException } from 'js-yaml'
import { fail } from '../diagnostics/diagnostic.ts'
import { offsetAt, type SourceFile } from '../diagnostics/origin.ts'
import { createSchema } from './data/yaml-schema.ts'
import { isPlainObject } from './merge.ts'

export interface FrontMatterBlock {
  /** Where the YAML starts and ends in the file. */
  start: number
  end: number
  bodyStart: number
}

const OPENING = /^\s*---(?:ya?ml)?[ \t]*\n/

export function findFrontMatter(file: SourceFile): FrontMatterBlock | undefined {
  const start = OPENING.exec(file.text)?.[0].length
  if (start === undefined) return undefined
  const closing = /^(?:---|\.\.\.)[ \t]*(?:\n|$(?![\s\S]))/gm
  closing.lastIndex = start
  const match = closing.exec(file.text)
  if (match) return { start, end: match.index, bodyStart: closing.lastIndex }
  // A line of dashes with no key after it is a Markdown rule.
  if (!/^\s*[\w"'-]+\s*:/.test(file.text.slice(start, start + 200))) return undefined
  return fail({
    code: 'bad-front-matter',
    message: 'The front matter is never closed.',
    at: { file, offset: file.text.indexOf('---') },
    hint: 'End it with a line that holds only "---".',
  })
}

/** A date in YAML: it has the methods of a Date, and prints as it was typed. */
export class TypedDate extends Date {
  readonly #text: string

  constructor(text: string) {
    // YAML reads a time without a zone as UTC.
    super(/[ T]\d[\d:.]+$/.test(text) ? `${text}Z` : text)
    this.#text = text
  }

  override toString(): string {
    return this.#text
  }

  override toJSON(): string {
    return this.#text
  }
}

/** Templates compute with a price such as `10.50`, so here it is a number, although it prints without its zero. */
const DECIMAL = new Type('!decimal', {
  kind: 'scalar',
  resolve: (text: string) => /^-?(?:0|[1-9]\d*)?\.\d+$/.test(text),
  construct: Number,
})
const SCHEMA = createSchema(text => new TypedDate(text)).extend({ implicit: [DECIMAL] })

/** Gives a string in the YAML its final value. `quote` is the mark around it, if any. */
export type ScalarReader = (text: string, quote: string | undefined) => unknown

/** Reads `yaml`, which has the same lines as the block. */
export function parseFrontMatter(
  yaml: string,
  file: SourceFile,
  block: FrontMatterBlock,
  readScalar: ScalarReader,
): Record<string, unknown> {
  const refuse = (message: string, offset: number, hint?: string): never =>
    fail({ code: 'bad-front-matter', message, at: { file, offset }, hint })

  let previous: EventType | undefined
  const listener = (event: EventType, state: State): void => {
    // A scalar can close twice, when it was first tried as the key of a mapping.
    const isLeaf = event === 'close' && previous === 'open'
    previous = event
    if (!isLeaf || state.kind !== 'scalar' || typeof state.result !== 'string') return
    const last = state.input.charAt(state.position - 1)
    const isQuoted = (last === '"' || last === "'") && (state as State & { tag: string | null }).tag === null
    state.result = readScalar(state.result, isQuoted ? last : undefined)
  }

  let data: unknown
  try {
    data = load(yaml, { schema: SCHEMA, listener }) ?? {}
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error
    const { line = 0, column = 0 } = error.mark ?? {}
    refuse(
      `The front matter is not valid YAML: ${error.reason}.`,
      block.start + offsetAt(file.text.slice(block.start, block.end), { line: line + 1, column: column + 1 }),
      'Indent with spaces, and quote a value that holds ": " or starts with a symbol.',
    )
  }
  return isPlainObject(data) ? data : refuse('The front matter must be "key: value" lines.', block.start)
}
