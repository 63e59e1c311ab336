import { createRequire } from 'node:module'
import { openProject, type Project, type ProjectRequest } from '../../compat/open-project.ts'
import { ProjectCompiler } from '../../compiler.ts'
import { type Diagnostic, diagnosticsOf } from '../../diagnostics/diagnostic.ts'
import { formatSize, GMAIL_CLIP_BYTES } from '../../diagnostics/size.ts'
import type { Outcome } from '../../pipeline.ts'
import type { ServerOptions } from '../../project/config/server.ts'
import type { Config } from '../../project/config.ts'
import { limitsOf, toList } from '../../project/options.ts'
import { isWithin, kindOfPath } from '../../project/paths.ts'
import { readSource } from '../../project/read-source.ts'
import { findSources, outputFolderOf, type Sources } from '../../project/sources.ts'
import { maskDiagnostic } from '../../send/secrets.ts'
import { searchPathsOf } from '../../template/find-component.ts'
import type { Email } from '../../transforms/email.ts'
import { runBeforeCreate } from '../../workspace.ts'
import type { Gallery } from '../gallery/gallery.ts'
import { toNote } from '../notes.ts'
import type {
  Choice,
  ComponentItem,
  ComponentView,
  EmailRequest,
  EmailView,
  SendRequest,
  SendView,
  Shown,
  SpecimenRequest,
} from '../protocol.ts'
import { chooseVariant } from './variants.ts'

/** What the server has to know of a project without rendering anything. */
export interface Outline extends Sources {
  server: Pick<ServerOptions, 'port' | 'maxRetries' | 'watch' | 'hmr'>
  locales: Choice
  /** The folders that components are looked for in, where they exist. */
  componentFolders: string[]
  warnings: Diagnostic[]
}

/** A result, and the files that it was made from. */
export interface Made<Value> {
  value: Value
  dependencies: string[]
  /** What scripts have loaded with `require`, which only a restart forgets. */
  modules: string[]
}

/** A bare email is served at its source path, so its relative URLs are made to start at the server's root. */
function defaultBaseUrl(email: Email): void {
  email.config = { ...email.config, baseURL: email.config.baseURL ?? email.config.baseUrl ?? '/' }
}

function toShown({ html, text = '', subject, config }: Outcome, source: string): Shown {
  const from = String(config.send?.from ?? '')
  return { html, text, source, subject: subject ?? String(config.title ?? ''), from }
}

function made<Value>(value: Value, dependencies: Iterable<string>): Made<Value> {
  const modules = Object.keys(createRequire(import.meta.url).cache).filter(file => !file.includes('node_modules'))
  return { value, dependencies: [...dependencies], modules }
}

/** One environment of a project, loaded. It is the only part of the preview that runs the project's code. */
export class Workshop {
  readonly #project: Project
  readonly #config: Config
  readonly #compiler: ProjectCompiler
  #gallery: Gallery | undefined

  private constructor(project: Project) {
    this.#project = project
    this.#config = { ...project.config, _dev: true }
    this.#compiler = new ProjectCompiler(this.#config, project.root)
  }

  static async open(request: ProjectRequest): Promise<Workshop> {
    return new Workshop(await openProject(request))
  }

  forget(changed: readonly string[]): void {
    this.#compiler.forget(changed)
    this.#gallery = undefined
  }

  async outline(): Promise<Outline> {
    const { root, warnings } = this.#project
    const config = await this.#prepare()
    const { port, maxRetries, watch, hmr } = config.server ?? {}
    const locales = { options: [...new Set(toList(config.i18n?.locales))], chosen: this.#compiler.config.locale }
    const { folders, namespaces } = searchPathsOf(config, root)
    const componentFolders = [...folders, ...namespaces.flatMap(one => one.folders)].filter(
      folder => kindOfPath(folder) && !isWithin(folder, root),
    )
    const settings = {
      server: { port, maxRetries, watch, hmr },
      locales,
      componentFolders,
      warnings: warnings.map(maskDiagnostic),
    }
    try {
      return { ...findSources(root, config), ...settings }
    } catch (error) {
      if (diagnosticsOf(error)[0]?.code !== 'no-emails') throw error
      return { outputFolder: outputFolderOf(root, config), emails: [], assets: [], ...settings }
    }
  }

  async bare(request: EmailRequest): Promise<Made<string>> {
    await this.#prepare()
    const asked = { ...this.#choose(request).asked, onStyled: defaultBaseUrl }
    const { html, dependencies } = await this.#compiler.compileFile(request.file, asked)
    return made(html, dependencies)
  }

  async email(request: EmailRequest): Promise<Made<EmailView>> {
    await this.#prepare()
    const { asked, entries } = this.#choose(request)
    const outcome = await this.#compiler.compileFile(request.file, { ...asked, wantsText: true })
    const { html, config, dependencies, hasInput } = outcome
    const source = readSource(this.#project.root, request.file, limitsOf(config)).text
    const bytes = Buffer.byteLength(html)
    const size = { label: formatSize(bytes), bytes, limit: GMAIL_CLIP_BYTES }
    const sample = hasInput ? JSON.stringify(config.input, null, 2) : undefined
    return made({ ...toShown(outcome, source), size, entries, sample }, dependencies)
  }

  async check(request: EmailRequest): Promise<Diagnostic[]> {
    const { checkEmail } = await import('../../check/index.ts')
    return (await checkEmail(this.#compiler, request.file, this.#choose(request).asked)).findings
  }

  async components(): Promise<ComponentItem[]> {
    return (await this.#openGallery()).list()
  }

  async component(request: SpecimenRequest): Promise<Made<ComponentView>> {
    const { value, dependencies } = (await this.#openGallery()).describe(request)
    return made(value, dependencies)
  }

  async specimen(request: SpecimenRequest): Promise<Made<Shown>> {
    const { outcome, source } = await (await this.#openGallery()).render(request)
    return made(toShown(outcome, source), outcome.dependencies)
  }

  async transport(): Promise<string | null> {
    const { describeTransport } = await import('../../send/index.ts')
    return describeTransport(this.#project) ?? null
  }

  async send(request: SendRequest): Promise<SendView> {
    const { sendEmail } = await import('../../send/index.ts')
    const { file, to, cc, from, subject, input, locale, entry } = request
    // Sending runs `beforeCreate` itself, so it is run here only if it may decide what the variants are.
    if (locale ?? entry) await this.#prepare()
    const variant = (locale ?? entry) ? chooseVariant(this.#compiler, request).variant : undefined
    const sent = await sendEmail(this.#project, file, { to, cc, from, subject, input, variant })
    const { status, transport, inbox, warnings } = sent
    return { status, transport, to: [...sent.to, ...sent.cc], message: inbox?.id, notes: warnings.map(toNote) }
  }

  #choose(request: EmailRequest) {
    const { variant, entries } = chooseVariant(this.#compiler, request)
    return { asked: { variant, input: request.input }, entries }
  }

  async #openGallery(): Promise<Gallery> {
    const { Gallery } = await import('../gallery/gallery.ts')
    this.#gallery ??= await Gallery.open(this.#compiler, await this.outline())
    return this.#gallery
  }

  /** Runs `beforeCreate` on a fresh config. The compiler is kept, since a new one would start Tailwind cold. */
  async #prepare(): Promise<Config> {
    const { root } = this.#project
    if (!this.#config.beforeCreate) return this.#config
    const config = await runBeforeCreate(root, this.#config)
    const current = this.#compiler.config
    for (const key of Object.keys(current)) delete current[key]
    return Object.assign(current, new ProjectCompiler(config, root).config)
  }
}
