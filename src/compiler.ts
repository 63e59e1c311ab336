import { readFileSync } from 'node:fs'
import path from 'node:path'
import { globSync } from 'tinyglobby'
import { Stylesheets } from './css/stylesheets.ts'
import { type Diagnostic, inFile } from './diagnostics/diagnostic.ts'
import { enforce } from './diagnostics/limits.ts'
import type { SourceFile } from './diagnostics/origin.ts'
import { type Outcome, type Request, runPipeline, type Shared } from './pipeline.ts'
import type { Config } from './project/config.ts'
import { limitsOf } from './project/options.ts'
import { kindOfPath } from './project/paths.ts'
import { normalizeText, readSource } from './project/read-source.ts'
import { searchPathsOf } from './template/find-component.ts'
import { Library } from './template/library.ts'

export interface ProjectOptions {
  /** The folder that paths in the config and in templates start from. Default: the working directory. */
  root?: string
}

export interface Rendered {
  html: string
  /** The plain-text version, if `plaintext` is on. */
  text?: string
  /** The config with the email's front matter merged in. */
  config: Config
  warnings: Diagnostic[]
}

/** Renders emails with one config, and reuses components and CSS between them. Failures are `MailError`s. */
export interface Compiler {
  /** Renders an email that is given as text. */
  render(source: string): Promise<Rendered>
  /** Renders an email file, whose path is absolute or starts at the project root. */
  renderFile(file: string): Promise<Rendered>
}

export interface FileRequest extends Request {
  /** Where the email counts as standing, which templates and hooks read as `build.current.path`. */
  place?: string
}

/** All the state of rendering. Files are read once, so it sees a project as it was when it first needed them. */
export class ProjectCompiler {
  readonly root: string
  readonly config: Config
  readonly #shared: Shared

  constructor(config: Config, root: string) {
    this.root = root
    this.config = { ...config, cwd: path.basename(root) }
    this.#shared = { library: new Library(root), stylesheets: new Stylesheets(root) }
  }

  /** Tells which emails are about to be rendered, so that Tailwind can run once for them all. */
  expect(files: readonly string[]): void {
    this.#shared.stylesheets.expect(() => {
      const { folders, extensions } = searchPathsOf(this.config, this.root)
      const emails = new Set(files.map(file => path.resolve(this.root, file)))
      const components = folders
        .filter(folder => kindOfPath(folder) && folder !== this.root && !/(emails|templates)$/.test(folder))
        .flatMap(cwd =>
          globSync(
            extensions.map(extension => `**/*.${extension}`),
            { cwd, absolute: true },
          ),
        )
      // Only a guess is made here, so a file that cannot be read is left for the pipeline to report.
      return [...new Set([...emails, ...components])].flatMap(file => {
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
    this.#shared.library = new Library(this.root)
    this.#shared.stylesheets.forget(changed)
  }

  compile(file: SourceFile, config: Config = this.config, request: Request = {}): Promise<Outcome> {
    return runPipeline(file, config, this.#shared, request)
  }

  async compileFile(file: string, { place = file, ...request }: FileRequest = {}): Promise<Outcome> {
    const config = { ...this.config, build: { ...this.config.build, current: { path: path.parse(place) } } }
    return this.compile(readSource(this.root, file, limitsOf(config)), config, request)
  }

  async compileText(source: string): Promise<Outcome> {
    if (typeof source !== 'string') throw new TypeError(`The email must be a string, and is of type ${typeof source}.`)
    const file = { path: '<email>', text: normalizeText(source) }
    enforce(limitsOf(this.config), 'sourceSize', Buffer.byteLength(source), inFile(file.path))
    return this.compile(file)
  }
}

function toRendered({ html, text, config, warnings }: Outcome): Rendered {
  return { html, ...(text !== undefined && { text }), config, warnings }
}

/** Makes a compiler for `config`. It reads no config file, but does find the project's Tailwind config. */
export function createCompiler(config: Config = {}, { root = '.' }: ProjectOptions = {}): Compiler {
  const compiler = new ProjectCompiler(config, path.resolve(root))
  return {
    render: async source => toRendered(await compiler.compileText(source)),
    renderFile: async file => toRendered(await compiler.compileFile(file)),
  }
}

/** Renders one email. For several, `createCompiler` is much faster. */
export function render(source: string, config?: Config, options?: ProjectOptions): Promise<Rendered> {
  return createCompiler(config, options).render(source)
}
