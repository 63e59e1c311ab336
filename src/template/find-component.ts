import { readdirSync } from 'node:fs'
import path from 'node:path'
import { Cache } from '../project/cache.ts'
import type { Config } from '../project/config.ts'
import { contentExtensions, toList } from '../project/options.ts'
import { kindOfPath } from '../project/paths.ts'

const DEFAULT_FOLDERS = [
  'layouts',
  'emails',
  'templates',
  'components',
  'src/layouts',
  'src/templates',
  'src/components',
]

/** Where a config looks for components. It must survive `JSON.stringify`. */
export function searchPathsOf(config: Config, projectRoot: string) {
  const options = config.components ?? {}
  const root = path.resolve(projectRoot, options.root ?? '.')
  const folders = [...toList(options.folders ?? options.roots), ...DEFAULT_FOLDERS]
  const under = (base: string, names: string[]): string[] => names.map(name => path.resolve(base, name))
  return {
    root,
    folders: under(root, options.root ? [...folders, ''] : folders),
    extensions: [...new Set([...toList(options.fileExtension), 'html', ...contentExtensions(config)])],
    separator: options.namespaceSeparator ?? '::',
    namespaces: toList(options.namespaces).map(({ name, custom, root, fallback }) => ({
      name: name.toLowerCase(),
      folders: [custom, root, fallback].flatMap(base =>
        base ? under(path.resolve(projectRoot, base), ['', ...folders]) : [],
      ),
    })),
  }
}

export type SearchPaths = ReturnType<typeof searchPathsOf>

/** File systems differ on case and on how they store accents, and a project has to build the same on each. */
const fold = (name: string): string => name.normalize().toLowerCase()

/** Finds component files. It reads each folder once. */
export class ComponentFinder {
  readonly paths: SearchPaths
  readonly #listings = new Cache<string, string[]>()
  readonly #found = new Cache<string, string | undefined>()

  constructor(paths: SearchPaths) {
    this.paths = paths
  }

  /** `button.alt` is `button/alt.html` or `button/alt/index.html`. */
  byName(name: string): string | undefined {
    return this.#found.get(name, () => this.#search(name))
  }

  byPath(file: string): string | undefined {
    return this.#resolve(this.paths.root, file.split(/[\\/]/))
  }

  /** Every name that a tag could have, for suggestions. */
  names(): string[] {
    const inFolder = (folder: string, prefix: string, depth: number): string[] =>
      this.#list(folder).flatMap(entry => {
        const { name, ext } = path.parse(entry)
        if (this.paths.extensions.includes(fold(ext.slice(1)))) return [fold(prefix + name).replace(/\.index$/, '')]
        const isSkipped = depth > 3 || entry.startsWith('.') || entry === 'node_modules'
        return isSkipped ? [] : inFolder(path.join(folder, entry), `${prefix}${entry}.`, depth + 1)
      })
    return [{ name: '', folders: this.paths.folders }, ...this.paths.namespaces].flatMap(({ name, folders }) =>
      folders.flatMap(folder => inFolder(folder, name && name + this.paths.separator, 0)),
    )
  }

  #search(name: string): string | undefined {
    const [first = '', local] = name.split(this.paths.separator)
    const folders =
      local === undefined ? this.paths.folders : this.paths.namespaces.find(one => one.name === fold(first))?.folders
    const segments = (local ?? first).split('.')
    for (const stem of [segments, [...segments, 'index']]) {
      for (const extension of this.paths.extensions) {
        for (const folder of folders ?? []) {
          const file = this.#resolve(folder, [...stem.slice(0, -1), `${stem.at(-1)}.${extension}`])
          if (file) return file
        }
      }
    }
    return undefined
  }

  #resolve(folder: string, segments: string[]): string | undefined {
    let current = folder
    for (const segment of segments) {
      const entries = /^\.{0,2}$/.test(segment) ? [segment] : this.#list(current)
      const entry = entries.includes(segment) ? segment : entries.find(one => fold(one) === fold(segment))
      if (entry === undefined) return undefined
      current = path.join(current, entry)
    }
    return kindOfPath(current) === 'file' ? current : undefined
  }

  #list(folder: string): string[] {
    return this.#listings.get(folder, () => (kindOfPath(folder) === 'folder' ? readdirSync(folder).sort() : []))
  }
}
