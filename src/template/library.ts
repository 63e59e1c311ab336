import path from 'node:path'
import { type Diagnostic, diagnose, fail, MailError } from '../diagnostics/diagnostic.ts'
import type { Origin, SourceFile } from '../diagnostics/origin.ts'
import { Report } from '../diagnostics/report.ts'
import { nearest } from '../diagnostics/suggest.ts'
import { Cache } from '../project/cache.ts'
import { Collections } from '../project/collections.ts'
import type { Config } from '../project/config.ts'
import type { Locales } from '../project/locales.ts'
import { limitsOf } from '../project/options.ts'
import { displayPath, isWithin, kindOfPath } from '../project/paths.ts'
import { readSource } from '../project/read-source.ts'
import { shieldTag } from '../syntax/foreign-logic.ts'
import type { TagFinder } from '../syntax/foreign-tags.ts'
import { mendTokens, unshield } from '../syntax/shield.ts'
import { Dialect, spellingOf } from './dialect.ts'
import { Features } from './features.ts'
import { BUILT_IN_FOLDERS, ComponentFinder, searchPathsOf } from './find-component.ts'
import type { ComponentSource, EmittedFile, Template } from './frame.ts'
import { readComponent } from './read-template.ts'
import { Sandbox } from './sandbox.ts'
import { compileScript } from './scripts.ts'

interface Loaded {
  template: Template
  warnings: Diagnostic[]
  /** The text of the props script beside it, if there is one. */
  script?: string
}

/** Pug and Stylus keep what they have read from further files. */
const readsOtherFiles = ({ path, text }: SourceFile): boolean => /\.pug$/i.test(path) || /lang=["']?styl/i.test(text)

/** Data stays text, so a tag is spared only if HTML would not have to escape any of it. */
function spareTagsInData(text: string, convert: (text: string) => string, finder: TagFinder): string {
  return unshield(mendTokens(convert(finder.map(text, tag => (/[<>&"]/.test(tag) ? tag : shieldTag(tag))))))
}

/** A compiler's templates. Each component is read, parsed and compiled once for each way of spelling the language. */
export class Library {
  readonly root: string
  readonly sandbox: Sandbox
  readonly features: Features
  readonly collections: Collections
  readonly builtFiles = new Map<string, EmittedFile[]>()
  locales: Locales | undefined
  readonly #dialects: Cache<string, Dialect>
  /** The latest version of each file, which is used again if the file still has that text. */
  readonly #compiled: Cache<Dialect, Map<string, Loaded>>
  readonly #finders = new Cache<string, ComponentFinder>()
  readonly #loaded = new Cache<Dialect, Cache<string, Loaded>>()
  readonly #files = new Set<string>()
  #hasLocales: boolean | undefined

  /** From `earlier`, it takes over what no changed file has a part in. */
  constructor(root: string, earlier?: Library) {
    this.root = root
    this.sandbox = earlier?.sandbox ?? new Sandbox()
    this.features = earlier?.features ?? new Features()
    this.#dialects = earlier ? earlier.#dialects : new Cache()
    this.#compiled = earlier ? earlier.#compiled : new Cache()
    this.collections = new Collections(root, (text, convert) =>
      spareTagsInData(text, convert, this.dialectOf({}).finder),
    )
  }

  /** The library as it is once `changed` (absolute paths) have been edited, added or deleted. */
  after(changed: readonly string[]): Library {
    // Most saves are edits of a component, which leave the folders and the data as they were.
    const isEdit = (file: string): boolean => this.#files.has(file) && kindOfPath(file) === 'file'
    if (!changed.length || !changed.every(isEdit)) return new Library(this.root, this)
    const isStale = ({ template: { file } }: Loaded): boolean =>
      readsOtherFiles(file) || changed.includes(path.resolve(this.root, file.path))
    for (const loaded of this.#loaded.values()) loaded.delete(isStale)
    this.builtFiles.clear()
    return this
  }

  dialectOf(config: Config): Dialect {
    const spelling = spellingOf(config)
    return this.#dialects.get(JSON.stringify(spelling), () => new Dialect(spelling))
  }

  /** Whether templates have `t()`. Elsewhere, the name is free for another template language. */
  isTranslated({ i18n, lenient }: Config): boolean {
    this.#hasLocales ??= kindOfPath(path.join(this.root, 'locales')) === 'folder'
    return !!i18n?.locales || (this.#hasLocales && !lenient)
  }

  finderOf(config: Config): ComponentFinder {
    const paths = searchPathsOf(config, this.root)
    return this.#finders.get(JSON.stringify(paths), () => new ComponentFinder(paths))
  }

  /** The components of one email. The files that it turns out to use are added to `dependencies`. */
  componentsFor(config: Config, dialect: Dialect, report: Report, dependencies: Set<string>): ComponentSource {
    const finder = this.finderOf(config)
    const loaded = this.#loaded.get(dialect, () => new Cache())
    const used = new Set<string>()

    const load = (file: string, at: Origin, dashedName?: string): Template => {
      dependencies.add(file)
      const { template, warnings } = loaded.get(`${dashedName}:${file}`, () => this.#load(file, config, at, dashedName))
      if (used.has(file)) return template
      used.add(file)
      report.warnings.push(...warnings)
      for (const script of template.scripts.props) dependencies.add(path.resolve(this.root, script.file.path))
      return template
    }
    const loadFound = (file: string | undefined, at: Origin, dashedName?: string): Template | undefined =>
      file === undefined ? undefined : load(file, at, dashedName)

    return {
      file: load,
      dashed: (name, at) => loadFound(finder.byDashedName(name), at, name),
      layout: (name, at) => loadFound(finder.byLayoutName(name), at),
      tagged: (tag, source, dialect, at) => {
        const isNamed = dialect.roleOf(tag.toLowerCase()) !== 'component' || dialect.componentPrefix.test(tag)
        const named = isNamed ? finder.byName(tag.replace(dialect.componentPrefix, '')) : undefined
        // On an x-tag, `src` names the file only if it is a component's; else it is a prop like any other.
        const isPath =
          source !== undefined && (!isNamed || finder.paths.extensions.includes(path.extname(source).slice(1)))
        const byPath = isPath ? finder.byPath(source) : undefined
        const template = loadFound(byPath ?? named, at)
        if (template) return { template, byPath: byPath !== undefined }
        return config.components?.strict === false ? undefined : this.#missing(tag, source, finder, dialect, at)
      },
    }
  }

  #load(absolute: string, config: Config, at: Origin, dashedName: string | undefined): Loaded {
    const { root, sandbox, features } = this
    this.#files.add(absolute)
    const limits = limitsOf(config)
    const report = new Report()
    report.lenient = !!config.lenient
    const isBuiltIn = BUILT_IN_FOLDERS.some(folder => isWithin(folder, absolute))
    const reader = { root, sandbox, features, limits, report, dialect: this.dialectOf(isBuiltIn ? {} : config) }
    const file = readSource(root, absolute, limits, at)
    const compiled = this.#compiled.get(this.dialectOf(config), () => new Map())
    const key = `${dashedName}:${absolute}`
    try {
      const sibling = absolute.replace(/\.[^.]+$/, '.js')
      const script = kindOfPath(sibling) === 'file' ? readSource(root, sibling, limits) : undefined
      const earlier = compiled.get(key)
      if (earlier?.template.file.text === file.text && earlier.script === script?.text) return earlier

      const template = readComponent(file, reader, { dashedName, isBuiltIn })
      if (script) template.scripts.props.unshift(compileScript(script.text, script, 0, sandbox))
      const loaded = { template, warnings: report.warnings, script: script?.text }
      if (!readsOtherFiles(file)) compiled.set(key, loaded)
      return loaded
    } catch (error) {
      if (!(error instanceof MailError)) throw error
      const { chain } = diagnose('error', { code: 'missing-component', message: '', at: { file: at.file, usedAt: at } })
      throw new MailError(error.diagnostics.map(diagnostic => ({ ...diagnostic, chain })))
    }
  }

  #missing(tag: string, source: string | undefined, finder: ComponentFinder, dialect: Dialect, at: Origin): never {
    const prefix = dialect.componentPrefix.exec(tag)?.[0]
    if (prefix === undefined) {
      const attribute = dialect.spelling.sourceAttribute
      const message = source ? `There is no component at ${source}.` : `<${tag}> needs a "${attribute}" attribute.`
      return fail({
        code: 'missing-component',
        message,
        at,
        hint: 'The path starts at the project root, or at components.root.',
      })
    }
    const name = tag.slice(prefix.length)
    const suggestion = nearest(name, finder.names())
    return fail({
      code: 'missing-component',
      message: `There is no component <${tag}>.`,
      at,
      hint: suggestion ? `Did you mean <${prefix}${suggestion}>?` : this.#whereToCreate(name, finder),
    })
  }

  #whereToCreate(name: string, finder: ComponentFinder): string {
    const [first = '', local] = name.split(finder.paths.separator)
    const searched = local === undefined ? finder.paths.folders : finder.namespace(first)?.folders
    if (!searched) return `Add "${first}" to components.namespaces in the config.`
    const folders = searched.filter(kindOfPath).map(folder => `${displayPath(this.root, folder) || '.'}/`)
    return `Create ${(local ?? name).replaceAll('.', '/')}.html in ${folders.join(' or ') || 'components/'}.`
  }
}
