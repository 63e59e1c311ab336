import type { Origin, SourceFile } from '../../diagnostics/origin.ts'

/** A parsed file, which remembers where its keys and items stand. */
export class Document {
  readonly file: SourceFile
  value: unknown
  readonly #offsets = new Map<unknown, Map<string, number>>()

  constructor(file: SourceFile) {
    this.file = file
  }

  /** The first mark of a key holds. */
  mark(parent: unknown, key: string | number, offset: number): void {
    const offsets = this.#offsets.get(parent) ?? new Map<string, number>()
    if (!offsets.has(String(key))) offsets.set(String(key), offset)
    this.#offsets.set(parent, offsets)
  }

  originOf(parent: unknown, key: string | number): Origin {
    const offsets = this.#offsets.get(parent)
    return { file: this.file, offset: offsets?.get(String(key)) ?? offsets?.values().next().value ?? 0 }
  }
}

/** A file that was pasted from a chat or a page may still have its code fence. The lines keep their numbers. */
export function withoutFence(file: SourceFile): SourceFile {
  return { ...file, text: file.text.replace(/^(\s*)```\w*(\n[\s\S]*\n)```\s*$/, '$1$2') }
}
