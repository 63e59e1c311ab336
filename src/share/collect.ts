import { readFileSync } from 'node:fs'
import path from 'node:path'
import { globSync } from 'tinyglobby'
import type { Project } from '../compat/open-project.ts'
import { fail, messageOf } from '../diagnostics/diagnostic.ts'
import type { Origin, SourceFile } from '../diagnostics/origin.ts'
import { Report } from '../diagnostics/report.ts'
import { Collections } from '../project/collections.ts'
import type { Config } from '../project/config.ts'
import { findFrontMatter } from '../project/front-matter.ts'
import { limitsOf } from '../project/options.ts'
import { displayPath, isWithin, kindOfPath } from '../project/paths.ts'
import { readSource } from '../project/read-source.ts'
import { walk } from '../syntax/tree.ts'
import { Dialect, spellingOf } from '../template/dialect.ts'
import { BUILT_IN_FOLDERS, ComponentFinder, searchPathsOf } from '../template/find-component.ts'
import { parseTemplate } from '../template/parse-template.ts'
import { objectionToPlace } from './paths.ts'
import { readPugElements } from './pug-elements.ts'
import type { Collector, Kind } from './references.ts'
import { scanElement } from './scan-markup.ts'
import { scanAssets, scanCss, scanScript } from './scan-text.ts'

const DEFINITION = /<:define\s(?:"[^"]*"|'[^']*'|[^>"'])*?(?<![\w:-])tag\s*=\s*["']?([\w.-]+)/gi
/** Dashed tags of AMP and SVG. */
const STANDARD_TAG = /^(amp-|font-face|color-profile$|missing-glyph$)/

const tagsDefinedIn = (text: string): string[] =>
  [...text.matchAll(DEFINITION)].map(([, tag = '']) => tag.toLowerCase())

/** Gathers files and all that they refer to. It reads them and runs nothing, so no branch is missed. */
export class Gathering implements Collector {
  readonly root: string
  readonly config: Config
  readonly dialect: Dialect
  readonly finder: ComponentFinder
  readonly report = new Report()
  readonly files = new Map<string, Buffer>()
  readonly components = new Map<string, string>()
  readonly packages = new Set<string>()
  readonly #scanned = new Set<string>()
  readonly #defined = new Set<string>()
  readonly #undefined = new Map<string, Origin>()

  constructor({ root, config }: Project) {
    this.root = root
    this.config = config
    this.dialect = new Dialect(spellingOf(config))
    this.finder = new ComponentFinder(searchPathsOf(config, root))
  }

  add(file: string, kind: Kind, at?: Origin): void {
    const name = displayPath(this.root, file)
    if (this.#scanned.has(`${kind}:${name}`) || !this.#canHold(file, kind, at)) return
    this.#scanned.add(`${kind}:${name}`)
    try {
      this.files.set(name, readFileSync(file))
    } catch (error) {
      fail({ code: 'unreadable-file', message: `Cannot read ${name}: ${messageOf(error)}.`, at })
    }
    if (kind === 'asset') return

    const source = readSource(this.root, file, limitsOf(this.config), at)
    if (kind === 'template') this.#scanTemplate(source)
    if (kind === 'stylesheet') scanCss(source.text, { file: source }, this)
    if (kind === 'script') scanScript(source.text, { file: source }, this)
    if (kind === 'template' || kind === 'script') this.#warnOfProjectData(source)
    scanAssets({ file: source }, this)
  }

  addComponent(name: string, file: string, at?: Origin): void {
    this.add(file, 'template', at)
    const held = displayPath(this.root, file)
    if (this.files.has(held)) this.components.set(name.toLowerCase(), held)
  }

  addPackage(specifier: string): void {
    this.packages.add(
      specifier
        .split('/')
        .slice(0, specifier.startsWith('@') ? 2 : 1)
        .join('/'),
    )
  }

  needDefinition(name: string, at: Origin): void {
    if (!this.#undefined.has(name) && !STANDARD_TAG.test(name)) this.#undefined.set(name, at)
  }

  /** The library in the component folders that has a `<:define>` for a tag. */
  findLibrary(tag: string): string | undefined {
    const { folders, extensions } = this.finder.paths
    const patterns = [...extensions, 'htm'].map(extension => `**/*.${extension}`)
    return folders
      .filter(folder => !/[\\/](emails|templates)$/.test(folder))
      .flatMap(cwd => globSync(patterns, { cwd, absolute: true, ignore: ['**/node_modules/**'] }).sort())
      .map(file => path.resolve(file))
      .find(file => tagsDefinedIn(readFileSync(file, 'utf8')).includes(tag.toLowerCase()))
  }

  /** A component may use a tag whose library it leaves to the email to import. */
  addMissingLibraries(): void {
    for (const [name, at] of this.#undefined) {
      if (this.#defined.has(name)) continue
      const library = this.findLibrary(name)
      if (library) this.add(library, 'template', at)
      else
        this.report.warn({
          code: 'missing-component',
          message: `No component or library defines <${name}>, so it counts as plain markup.`,
          at,
        })
    }
  }

  #canHold(file: string, kind: Kind, at: Origin | undefined): boolean {
    const name = displayPath(this.root, file)
    const isBuiltIn = BUILT_IN_FOLDERS.some(folder => isWithin(folder, file) && path.dirname(folder) !== this.root)
    if (isBuiltIn) return false
    const inPackage = /^(?:.*\/)?node_modules\/(.+)/.exec(name)?.[1]
    if (inPackage) {
      this.addPackage(inPackage)
      return false
    }
    const objection = objectionToPlace(this.root, name)
    if (!objection) return true
    const problem = { code: 'bad-bundle', message: `The bundle cannot hold ${name}, which ${objection}.`, at } as const
    if (kind === 'template') fail(problem)
    this.report.warn(problem)
    return false
  }

  #scanTemplate(file: SourceFile): void {
    const { root, config, dialect } = this
    for (const tag of tagsDefinedIn(file.text)) this.#defined.add(tag)
    const start = findFrontMatter(file)?.bodyStart ?? 0
    const report = new Report()
    report.lenient = !!config.lenient
    const nodes = /\.pug$/i.test(file.path)
      ? readPugElements(file, start, this)
      : parseTemplate(file, start, dialect, limitsOf(config), report)
    walk(nodes, element => scanElement(element, element.origin ?? { file }, this))

    const stem = path.resolve(root, file.path).replace(/\.[^.\\/]+$/, '')
    if (kindOfPath(`${stem}.js`) === 'file') this.add(`${stem}.js`, 'script', { file })
    const folder = stem.replace(/[\\/]index$/, '')
    const isOwnFolder = kindOfPath(folder) === 'folder' && !this.finder.paths.folders.includes(folder)
    const pages = isOwnFolder ? globSync('**/*.md', { cwd: folder, absolute: true }) : []
    for (const page of [`${stem}.md`, `${folder}.md`, ...pages]) {
      if (kindOfPath(page) === 'file') this.add(page, 'text', { file })
    }
  }

  /** Data and translations are the project's own, and may be private, so they stay behind. */
  #warnOfProjectData(file: SourceFile): void {
    const variables = new Collections(this.root).names()
    for (const { 0: name, index } of file.text.matchAll(/(?<![\w$./-])(?:\w+List\b|\w+(?=\.\w|\[)|t(?=\(["']))/g)) {
      if (name !== 't' ? !variables.includes(name) : file.text[index + 1] !== '(') continue
      this.report.warn({
        code: 'bad-bundle',
        message: `The component reads ${name === 't' ? 'translations' : `"${name}"`} from this project, and the bundle does not hold that.`,
        at: { file, offset: file.text.search(new RegExp(`(?<![\\w$./-])${name}${name === 't' ? '\\(' : '\\b'}`)) },
        hint: 'Pass the value as an attribute, or give the other project the same data.',
      })
    }
  }
}
