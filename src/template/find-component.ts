import { readdirSync } from 'node:fs'
import path from 'node:path'
import { fileURLToPath } from 'node:url'
import { Cache } from '../project/cache.ts'
import type { Config } from '../project/config.ts'
import { contentExtensions, toList } from '../project/options.ts'
import { kindOfPath } from '../project/paths.ts'
import { componentOptionsOf } from './dialect.ts'

const DEFAULT_FOLDERS = [
  'layouts',
  'emails',
  'templates',
  'components',
  'src/layouts',
  'src/templates',
  'src/components',
]

/** The package's own components and layouts, which every project can use. */
export const BUILT_IN_FOLDERS = ['components', 'layouts'].map(name =>
  fileURLToPath(new URL(`../../${name}`, import.meta.url)),
)

/** Where a config looks for components. It must survive `JSON.stringify`. */
export function searchPathsOf(config: Config, projectRoot: string) {
  const options = componentOptionsOf(config)
  const root = path.resolve(projectRoot, options.root ?? '.')
  const folders = [...toList<string>(options.folders ?? options.roots), ...DEFAULT_FOLDERS]
  const under = (base: string, names: string[]): string[] => names.map(name => path.resolve(base, name))
  const ownExtensions = toList(options.fileExtension).map(extension => extension.replace(/^\./, ''))
  return {
    root,
    folders: under(root, options.root ? [...folders, ''] : folders),
    extensions: [...new Set([...ownExtensions, 'html', ...contentExtensions(config), 'pug'])],
    isLenient: !!config.lenient,
    separator: options.namespaceSeparator ?? '::',
    namespaces: toList(options.namespaces).map(({ name, custom, root, fallback }) => {
      const bases = [custom, root, fallback, options.namespaceFallback ? (options.root ?? '.') : undefined]
      const layers = bases.flatMap(base => (base ? [under(path.resolve(projectRoot, base), ['', ...folders])] : []))
      return { name: name.toLowerCase(), layers, folders: layers.flat() }
    }),
  }
}

export type SearchPaths = ReturnType<typeof searchPathsOf>

/** File systems differ on case and on how they store accents, and a project has to build the same on each. */
const fold = (name: string): string => name.normalize().toLowerCase()

const isEmailFolder = (folder: string): boolean => /[\\/](emails|templates)$/.test(folder)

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
    return this.#found.get(name, () => this.#byTagName(name))
  }

  /** A dashed tag is only ever one of the project's own components, and never an email that happens to have its name. */
  byDashedName(name: string): string | undefined {
    const isOwn = (folder: string): boolean => !isEmailFolder(folder) && !BUILT_IN_FOLDERS.includes(folder)
    const extensions = this.paths.extensions.filter(extension => extension !== 'md')
    return this.#found.get(`<${name}`, () => this.#search(name, this.paths.folders.filter(isOwn), extensions))
  }

  byLayoutName(name: string): string | undefined {
    const folders = this.paths.folders.filter(folder => /layouts$/.test(folder))
    return (
      this.byPath(name) ??
      this.#search(name.replace(/\.(html|pug)$/, '').replaceAll('/', '.'), folders) ??
      this.#search(name, BUILT_IN_FOLDERS)
    )
  }

  byPath(file: string): string | undefined {
    return this.#resolve(this.paths.root, file.split(/[\\/]/))
  }

  namespace(name: string): SearchPaths['namespaces'][number] | undefined {
    return this.paths.namespaces.find(one => one.name === fold(name))
  }

  /** Every name that a tag could have. */
  names(): string[] {
    const inFolder = (folder: string, prefix: string, depth: number): string[] =>
      this.#list(folder).flatMap(entry => {
        const { name, ext } = path.parse(entry)
        if (this.paths.extensions.includes(fold(ext.slice(1)))) return [fold(prefix + name).replace(/\.index$/, '')]
        const isSkipped = depth > 3 || entry.startsWith('.') || entry === 'node_modules'
        return isSkipped ? [] : inFolder(path.join(folder, entry), `${prefix}${entry}.`, depth + 1)
      })
    return [{ name: '', folders: [...this.paths.folders, ...BUILT_IN_FOLDERS] }, ...this.paths.namespaces].flatMap(
      ({ name, folders }) => folders.flatMap(folder => inFolder(folder, name && name + this.paths.separator, 0)),
    )
  }

  #byTagName(name: string): string | undefined {
    const [first = '', local] = name.split(this.paths.separator)
    if (local === undefined) {
      const own = this.#search(name, this.paths.folders)
      // An email that has a built-in's name does not take its place, unless Maizzle would have used it as a component.
      const componentFolders = this.paths.folders.filter(one => !isEmailFolder(one))
      if (own && (this.paths.isLenient || this.#search(name, componentFolders))) return own
      return this.#search(name, BUILT_IN_FOLDERS, ['html']) ?? own
    }
    return this.namespace(first)
      ?.layers.map(folders => this.#search(local, folders))
      .find(Boolean)
  }

  #search(name: string, folders: readonly string[], extensions = this.paths.extensions): string | undefined {
    const segments = name.split('.')
    for (const stem of [segments, [...segments, 'index']]) {
      for (const extension of extensions) {
        for (const folder of folders) {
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
