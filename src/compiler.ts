import { readFileSync } from 'node:fs'
import path from 'node:path'
import { globSync } from 'tinyglobby'
import { Stylesheets } from './css/stylesheets.ts'
import type { Clock } from './diagnostics/clock.ts'
import { diagnose, inFile } from './diagnostics/diagnostic.ts'
import { enforce } from './diagnostics/limits.ts'
import type { SourceFile } from './diagnostics/origin.ts'
import { Report } from './diagnostics/report.ts'
import { type Outcome, type Request, runPipeline, type Shared } from './pipeline.ts'
import { Cache } from './project/cache.ts'
import { originOfKey } from './project/check-config.ts'
import type { Config } from './project/config.ts'
import { findFrontMatter } from './project/front-matter.ts'
import { limitsOf, toList } from './project/options.ts'
import { kindOfPath } from './project/paths.ts'
import { normalizeText, readSource } from './project/read-source.ts'
import { findSources } from './project/sources.ts'
import { entryNameOf, listVariants, pagePathOf, type Variant } from './project/variants.ts'
import { type ComponentDescription, describeComponents } from './template/describe.ts'
import { createExpansion, createFrame } from './template/expansion.ts'
import { fillTemplate } from './template/fill-template.ts'
import { searchPathsOf } from './template/find-component.ts'
import { readFrontMatter } from './template/front-matter.ts'
import { Library } from './template/library.ts'
import { untilSettled } from './template/pending.ts'
import type { Scope } from './template/sandbox.ts'

export interface ProjectOptions {
  /** The folder that paths in the config and in templates start from. Default: the working directory. */
  root?: string
}

interface Page {
  path: unknown
  title: unknown
}

export interface FileRequest extends Omit<Request, 'variables'> {
  /** Default: the first one, in the default locale. */
  variant?: Variant
  /** Where the email counts as standing, which templates and hooks read as `build.current.path`. */
  place?: string
}

/** All the state of rendering. Files are read once, so it sees a project as it was when it first needed them. */
export class ProjectCompiler {
  readonly root: string
  readonly config: Config
  readonly clock: Clock | undefined
  readonly #shared: Shared
  #entries = new Cache<string, { list: unknown[]; files: Set<string> }>()
  #pages: Page[] | undefined
  /** The file whose variants were last asked for, which are compiled next. */
  #lastRead: { file: string; source: SourceFile } | undefined

  constructor(config: Config, root: string, clock?: Clock) {
    this.clock = clock
    this.root = root
    const locale = config.i18n?.default ?? config.i18n?.locales?.[0]
    this.config = { ...(locale && { locale }), ...config, cwd: path.basename(root) }
    this.#shared = {
      library: new Library(root),
      stylesheets: new Stylesheets(root),
      pages: () => this.#listPages(),
      clock,
    }
  }

  /** The absolute paths of the files in the component folders, with their own extensions or those of `more`. */
  componentFiles(more: readonly string[] = []): string[] {
    const { folders, extensions } = searchPathsOf(this.config, this.root)
    const patterns = [...extensions, ...more].map(extension => `**/*.${extension}`)
    return folders
      .filter(folder => kindOfPath(folder) && folder !== this.root && !/(emails|templates)$/.test(folder))
      .flatMap(cwd => globSync(patterns, { cwd, absolute: true }))
  }

  /** Tells which emails are about to be rendered, so that Tailwind can run once for them all. */
  expect(files: readonly string[]): void {
    this.#shared.stylesheets.expect(() => {
      const emails = files.map(file => path.resolve(this.root, file))
      // Only a guess is made here, so a file that cannot be read is left for the pipeline to report.
      return [...new Set([...emails, ...this.componentFiles()])].flatMap(file => {
        try {
          return readFileSync(file, 'utf8').slice(0, 1_000_000)
        } catch {
          return []
        }
      })
    })
  }

  /** Forgets what was read from files, after `changed` (absolute paths) were edited, added or deleted. */
  forget(changed: readonly string[]): void {
    this.#shared.library = this.#shared.library.after(changed)
    this.#entries = new Cache()
    this.#pages = undefined
    this.#lastRead = undefined
    this.#shared.stylesheets.forget(changed)
  }

  compile(file: SourceFile, config: Config = this.config, request: Request = {}): Promise<Outcome> {
    return runPipeline(file, config, this.#shared, request)
  }

  /** The emails that a file gives: one for each locale, and for each entry if its `path` names one. */
  variantsOf(file: string): Variant[] {
    this.#lastRead = { file, source: readSource(this.root, file, limitsOf(this.config)) }
    return this.#variantsIn(this.#lastRead.source)
  }

  async compileFile(file: string, request: FileRequest = {}): Promise<Outcome> {
    const source =
      (request.variant && this.#lastRead?.file === file && this.#lastRead.source) ||
      readSource(this.root, file, limitsOf(this.config))
    const variant = request.variant ?? { entry: this.#variantsIn(source)[0]?.entry }
    const config = this.#configFor(file, variant, request.place)
    const outcome = await this.compile(source, config, { ...request, variables: this.#variablesOf(variant) })
    for (const read of variant.entry ? this.#entriesOf(variant.entry.name).files : []) outcome.dependencies.add(read)
    if (!variant.entry) this.#warnOfOpenPath(outcome)
    return outcome
  }

  describeComponents(): Promise<ComponentDescription[]> {
    return describeComponents(this.#shared.library, this.config)
  }

  fillTemplate(text: string): Promise<string> {
    const expansion = createExpansion({ ...this.#shared, variables: {} }, new Report())
    return untilSettled(expansion.report, () => fillTemplate(text, createFrame(this.config, expansion)))
  }

  async compileText(source: string, request?: Request): Promise<Outcome> {
    if (typeof source !== 'string') throw new TypeError(`The email must be a string, and is of type ${typeof source}.`)
    const file = { path: '<email>', text: normalizeText(source) }
    enforce(limitsOf(this.config), 'sourceSize', Buffer.byteLength(source), inFile(file.path))
    return this.compile(file, this.config, request)
  }

  #configFor(file: string, { locale }: Variant, place = file): Config {
    const { root, config } = this
    return {
      ...(!config.lenient && { path: pagePathOf(root, file, config) }),
      ...config,
      ...(locale && { locale }),
      build: { ...config.build, current: { path: path.parse(place) } },
    }
  }

  #warnOfOpenPath({ config, file, warnings }: Outcome): void {
    const name = !config.lenient && /\{\{\s*(\w+)\./.exec(String(config.path))?.[1]
    const known = [...this.#shared.library.collections.entryNames().keys()].filter(one => one !== 'media')
    if (!name || !known.length) return
    const message = `The path names "${name}", which is the entry of no collection, so this file gives one email.`
    const at = originOfKey(file, 'path')
    warnings.push(
      diagnose('warning', {
        code: 'unresolved-expression',
        message,
        at,
        hint: `The entries are: ${known.join(', ')}.`,
      }),
    )
  }

  #entriesOf(name: string): { list: unknown[]; files: Set<string> } {
    return this.#entries.get(name, () => {
      const { collections } = this.#shared.library
      const files = new Set<string>()
      return { list: toList(collections.asScope(this.config, files)[collections.entryNames().get(name) ?? '']), files }
    })
  }

  #variantsIn(source: SourceFile): Variant[] {
    const name = entryNameOf(source, this.#shared.library.collections)
    return listVariants(this.config, name, name ? this.#entriesOf(name).list : [])
  }

  #variablesOf({ entry }: Variant): Scope {
    return entry ? { [entry.name]: this.#entriesOf(entry.name).list[entry.index] } : {}
  }

  #listPages(): Page[] {
    this.#pages ??= findSources(this.root, this.config).emails.flatMap(({ source }) => {
      const file = readSource(this.root, source, limitsOf(this.config))
      const variants = this.#variantsIn(file)
      return variants
        .filter(({ locale }) => locale === variants[0]?.locale)
        .map(({ entry }) => {
          const expansion = createExpansion(
            { ...this.#shared, pages: () => [], variables: this.#variablesOf({ entry }) },
            new Report(),
          )
          const { data } = readFrontMatter(file, findFrontMatter(file), this.#configFor(source, {}), expansion)
          return { path: entry ? data.path : pagePathOf(this.root, source, this.config), title: data.title }
        })
    })
    return this.#pages
  }
}
