import { createHash } from 'node:crypto'
import path from 'node:path'
import type { ProjectRequest } from '../compat/open-project.ts'
import { diagnosticsOf, fail } from '../diagnostics/diagnostic.ts'
import { toList } from '../project/options.ts'
import { isWithin } from '../project/paths.ts'
import { baseOf } from '../project/sources.ts'
import { ConfigInputs, readText } from './config-inputs.ts'
import { isWebAsset } from './http/content-types.ts'
import type { SendRequest, SendView } from './protocol.ts'
import type { ArgumentOf, ResultOf } from './render/jobs.ts'
import { Renderer } from './render/renderer.ts'
import type { Outline } from './render/workshop.ts'
import type { Watcher } from './watcher.ts'

/** Longer than all of SMTP's own time-outs, which give better messages. */
const SEND_LIMIT_SECONDS = 600

/** The tasks whose result says which files it was made from. */
type Making = 'bare' | 'email' | 'component' | 'specimen'

/** What a change may have touched: the HTML of an email, a file that the browser loads, or the lists too. */
export type Effect = 'html' | 'asset' | 'lists'

/** One environment of the project, kept up to date with its files. */
export class Environment {
  readonly renderer: Renderer
  /** The last outline that could be made. */
  known: Outline | undefined
  readonly #request: ProjectRequest
  readonly #watcher: Watcher
  #outline: Promise<Outline> | undefined
  #isBroken = false
  #inputs: ConfigInputs | undefined
  /** What went into the last email, and into any. */
  #lastRead: string[] = []
  readonly #everRead = new Set<string>()
  /** A render that fails does not tell what it has read, so any change may be the cure. */
  readonly #failing = new Set<string>()
  #modules: string[] = []
  readonly #digests = new Map<string, string>()

  constructor(request: ProjectRequest, watcher: Watcher) {
    this.renderer = new Renderer(request)
    this.#request = request
    this.#watcher = watcher
  }

  outline(): Promise<Outline> {
    this.#outline ??= this.#makeOutline()
    return this.#outline
  }

  /** Makes sure that `file` is the source path of an email, since a request can name any file. */
  async requireEmail(file: string): Promise<void> {
    if (await this.hasEmail(file)) return
    fail({ code: 'no-emails', message: `${file} is not one of this environment's emails.` })
  }

  async hasEmail(file: string): Promise<boolean> {
    const absolute = path.resolve(this.#request.root, file)
    return (await this.outline()).emails.some(({ source }) => source === absolute)
  }

  /** A request may come sooner after a save than the news of it, so the likely files are looked at first. */
  catchUp(): void {
    for (const file of [...this.#lastRead, ...(this.#inputs?.files ?? [])]) this.#watcher.look(file)
  }

  async make<Name extends Making>(task: Name, argument: ArgumentOf<Name>): Promise<ResultOf<Name>['value']> {
    const [name, own] = 'file' in argument ? [argument.file, [argument.file]] : [`${task} ${argument.tag}`, []]
    try {
      const { value, dependencies, modules } = await this.renderer.run(task, argument)
      this.#failing.delete(name)
      this.#modules = modules
      this.#follow([...own, ...dependencies, ...modules])
      return value
    } catch (error) {
      this.#failing.add(name)
      this.#follow([...own, ...this.#lastRead, ...diagnosticsOf(error).flatMap(({ file }) => file ?? [])])
      throw error
    }
  }

  /** Sends from a renderer of its own, which no save can interrupt and so cause to send twice. */
  async send(request: SendRequest): Promise<SendView> {
    const renderer = new Renderer(this.#request, SEND_LIMIT_SECONDS)
    return renderer.run('send', request).finally(() => renderer.close())
  }

  /** Takes note of a file that was edited, or has come or gone. */
  notice(file: string, isEdit: boolean): Effect[] {
    const isEmail = this.known?.emails.some(({ source }) => source === file)
    const isSource = isEmail || this.#everRead.has(file)
    const isOutput = this.known && isWithin(this.known.outputFolder, file)
    if (isOutput && !isSource && !this.#inputs?.files.has(file)) return []
    this.renderer.forget(file)
    const isLoaded = this.#modules.includes(file) || (!isEmail && this.#inputs?.has(file))
    // Node also remembers that an import has failed.
    const needsRestart = this.#isBroken || (isLoaded && this.#hasNewText(file))
    if (needsRestart) this.renderer.restart()
    const effects: Effect[] = []
    if (needsRestart || !isEdit) {
      this.#outline = undefined
      effects.push('lists')
    }
    if (isWebAsset(file) && !(isSource && file.endsWith('.css'))) effects.push('asset')
    if (isSource || this.#failing.size || this.#listed().some(listed => isWithin(listed, file))) effects.push('html')
    return effects
  }

  /** A hook that writes a file at each render must not set off the next one. */
  #hasNewText(file: string): boolean {
    const digest = createHash('sha1').update(readText(file)).digest('hex')
    const isNew = digest !== this.#digests.get(file)
    this.#digests.set(file, digest)
    return isNew
  }

  #follow(files: string[]): void {
    this.#lastRead = [...new Set(files.map(file => path.resolve(this.#request.root, file)))]
    for (const file of this.#lastRead) {
      if (!this.#everRead.has(file)) this.#watcher.include(file)
      this.#everRead.add(file)
    }
  }

  async #makeOutline(): Promise<Outline> {
    if (!this.#inputs) this.#findInputs()
    try {
      this.known = await this.renderer.run('outline', undefined)
      this.#isBroken = false
      return this.known
    } catch (error) {
      this.#isBroken = true
      this.#outline = undefined
      throw error
    } finally {
      this.#findInputs()
    }
  }

  /** The files and folders of `server.watch`. */
  #listed(): string[] {
    const globs = toList(this.known?.server.watch).filter(glob => typeof glob === 'string' && !glob.startsWith('!'))
    return globs.map(glob => path.resolve(this.#request.root, baseOf(glob)))
  }

  #findInputs(): void {
    const { root, configFile } = this.#request
    const more = [...toList(configFile).map(name => path.resolve(root, name)), ...this.#listed()]
    this.#inputs = new ConfigInputs(root, more)
    const emailFolders = new Set(this.known?.emails.map(({ source }) => path.dirname(source)))
    for (const target of [...more, ...emailFolders, ...(this.known?.componentFolders ?? []), ...this.#inputs.files])
      this.#watcher.include(target)
  }
}
