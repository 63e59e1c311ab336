import path from 'node:path'
import { fail, inFile } from '../diagnostics/diagnostic.ts'
import { Cache } from './cache.ts'
import type { Config } from './config.ts'
import { copyEntry, copyList, type Entry } from './data/entries.ts'
import { listFolder, withoutExtension } from './data/folders.ts'
import { readMedia } from './data/media.ts'
import { camelCase } from './data/names.ts'
import {
  DATA_FILE,
  type Reading,
  readList,
  readMarkdownFolder,
  readObject,
  type SpareTags,
  shapesOf,
} from './data/read.ts'
import { displayPath, kindOfPath } from './paths.ts'

interface Variable {
  /** What one item is called, if the variable is a list. */
  entryName?: string
  /** The file or folder in `data/`. */
  source?: string
  read(reading: Reading): Entry | Entry[]
}

const READ = Symbol('read')

/** The prototype of every email's scopes. */
function gettersOf(names: Iterable<string>): object {
  const getters = Object.create(null)
  for (const name of names) {
    Object.defineProperty(getters, name, {
      get() {
        return this[READ](name)
      },
      // A local or a prop of the same name wins.
      set(value) {
        Object.defineProperty(this, name, { value, writable: true, enumerable: true, configurable: true })
      },
    })
  }
  return getters
}

/** The files in `data/`, and the media: `data/order-line.csv` is the variable `orderLineList`. */
export class Collections {
  readonly #root: string
  readonly #folder: string
  readonly #spareTags: SpareTags
  readonly #contents = new Cache<string, { content: Entry | Entry[]; paths: Set<string> }>()
  #variables: Map<string, Variable> | undefined
  #getters: object | undefined

  constructor(root: string, spareTags: SpareTags = (text, convert) => convert(text)) {
    this.#spareTags = spareTags
    this.#root = root
    this.#folder = path.join(root, 'data')
  }

  names(): string[] {
    return [...this.#find().keys()]
  }

  /** The name of an entry, for each list: `blogPost` → `blogPostList`. */
  entryNames(): Map<string, string> {
    return new Map([...this.#find()].flatMap(([name, { entryName }]) => (entryName ? [[entryName, name]] : [])))
  }

  /** A file is read when an email first uses its variable, so a project's unrelated data does no harm. */
  asScope(config: Config, dependencies: Set<string>): Record<string, unknown> {
    const variables = this.#find()
    if (variables.size > 1) dependencies.add(this.#folder)
    const values = new Cache<string, unknown>()
    const read = (name: string): unknown =>
      values.get(name, () => this.#valueOf(name, variables.get(name) as Variable, config, dependencies))
    this.#getters ??= gettersOf(this.names())
    return Object.assign(Object.create(this.#getters), { [READ]: read })
  }

  #valueOf(name: string, variable: Variable, config: Config, dependencies: Set<string>): unknown {
    // Front matter can change the options that a reading depends on.
    const options = variable.source ? (config.markdown as { markdownit?: object })?.markdownit : config.build?.static
    const reading: Reading = { root: this.#root, config, paths: new Set(), spareTags: this.#spareTags }
    try {
      const read = () => ({ content: variable.read(reading), paths: reading.paths })
      const { content, paths } = this.#contents.get(`${name}:${JSON.stringify(options)}`, read)
      reading.paths = paths
      return Array.isArray(content) ? copyList(content, config.timeZone) : copyEntry(content, config.timeZone)
    } finally {
      // Also after a failure, so that mending the file is noticed.
      for (const file of reading.paths) dependencies.add(file)
    }
  }

  #find(): Map<string, Variable> {
    if (this.#variables) return this.#variables
    const variables = new Map<string, Variable>([['mediaList', { entryName: 'media', read: readMedia }]])
    for (const fileName of listFolder(this.#root, this.#folder)) {
      const source = path.join(this.#folder, fileName)
      const isFolder = kindOfPath(source) === 'folder'
      const base = camelCase(isFolder ? fileName : withoutExtension(fileName))
      if (!base || !(isFolder || DATA_FILE.test(fileName))) continue
      for (const shape of isFolder ? ['list'] : shapesOf(source)) {
        const name = shape === 'list' ? `${base}List` : base
        const readFile = shape === 'list' ? readList : readObject
        const rival = variables.get(name)?.source
        const read = (reading: Reading): Entry | Entry[] => {
          if (rival) this.#refuseRivals(name, rival, source)
          return isFolder ? readMarkdownFolder(source, reading) : readFile(source, reading)
        }
        variables.set(name, { source, read, entryName: shape === 'list' ? base : undefined })
      }
    }
    this.#variables = variables
    return variables
  }

  #refuseRivals(name: string, ...sources: [string, string]): never {
    const [first, second = ''] = sources.map(source => displayPath(this.#root, source))
    const message = `${first} and ${second} are both "${name}".`
    return fail({ code: 'bad-data', message, at: inFile(second), hint: 'Rename or remove one.' })
  }
}
