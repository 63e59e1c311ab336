import { readdirSync } from 'node:fs'
import path from 'node:path'
import type { Limits } from '../diagnostics/limits.ts'
import { Cache } from './cache.ts'
import { camelCase, parseTable } from './csv.ts'
import { kindOfPath } from './paths.ts'
import { readSource } from './read-source.ts'

/** The spreadsheets in `data/`: `data/order-line.csv` is the variable `orderLineList`. */
export class Collections {
  readonly #root: string
  readonly #tables = new Cache<string, unknown>()
  #files: string[] | undefined

  constructor(root: string) {
    this.#root = root
  }

  /** A file is read when an email first uses its variable, so a project's unrelated data does no harm. */
  asScope(limits: Limits, dependencies: Set<string>): Record<string, unknown> {
    const folder = path.join(this.#root, 'data')
    this.#files ??= kindOfPath(folder) === 'folder' ? readdirSync(folder).filter(name => /\.[ct]sv$/i.test(name)) : []
    const scope = Object.create(null)
    for (const entry of this.#files) {
      const name = `${camelCase(path.parse(entry).name)}List`
      const file = path.join(folder, entry)
      Object.defineProperty(scope, name, {
        configurable: true,
        get: () => {
          dependencies.add(file)
          return this.#tables.get(file, () => parseTable(readSource(this.#root, file, limits)))
        },
        // A local or a prop of the same name wins.
        set(value) {
          Object.defineProperty(this, name, { value, writable: true, enumerable: true, configurable: true })
        },
      })
    }
    return scope
  }
}
