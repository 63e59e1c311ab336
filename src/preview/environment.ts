import path from 'node:path'
import type { ProjectRequest } from '../compat/open-project.ts'
import { fail, MailError } from '../diagnostics/diagnostic.ts'
import { toList } from '../project/options.ts'
import { displayPath, isWithin } from '../project/paths.ts'
import { baseOf } from '../project/sources.ts'
import { ConfigInputs } from './config-inputs.ts'
import type { SendRequest, SendView } from './protocol.ts'
import type { ArgumentOf, ResultOf } from './render/jobs.ts'
import { Renderer } from './render/renderer.ts'
import type { Outline } from './render/workshop.ts'
import type { Watcher } from './watcher.ts'

/** Longer than all of SMTP's own time-outs, which give better messages. */
const SEND_LIMIT_SECONDS = 600

/** The tasks whose result says which files it was made from. */
type Making = 'bare' | 'email' | 'component' | 'specimen'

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
  #lastRead: string[] = []
  #modules: string[] = []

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
    const { root } = this.#request
    const own = 'file' in argument ? [argument.file] : []
    const follow = (files: string[]): void => {
      this.#lastRead = [...new Set(files.map(file => path.resolve(root, file)))]
      for (const file of this.#lastRead) this.#watcher.include(file)
    }
    try {
      const { value, dependencies, modules } = await this.renderer.run(task, argument)
      this.#modules = modules
      follow([...own, ...dependencies, ...modules])
      return value
    } catch (error) {
      const faulty = error instanceof MailError ? error.diagnostics.flatMap(({ file }) => file ?? []) : []
      follow([...own, ...this.#lastRead, ...faulty])
      throw error
    }
  }

  /** Sends from a renderer of its own, which no save can interrupt and so cause to send twice. */
  async send(request: SendRequest): Promise<SendView> {
    const renderer = new Renderer(this.#request, SEND_LIMIT_SECONDS)
    return renderer.run('send', request).finally(() => renderer.close())
  }

  /** Takes note of a change, and says what it touches: the outline, CSS that is compiled into the open email, or some other file. */
  notice(file: string, isEdit: boolean): 'none' | 'outline' | 'compiled-css' | 'other' {
    const isEmail = this.known?.emails.some(({ source }) => source === file)
    const isOutput = this.known && isWithin(this.known.outputFolder, file) && !isEmail
    if (isOutput && !this.#lastRead.includes(file) && !this.#inputs?.files.has(file)) return 'none'
    // Node also remembers that an import has failed.
    const needsRestart = this.#isBroken || this.#modules.includes(file) || (!isEmail && this.#inputs?.has(file))
    if (needsRestart) this.renderer.restart()
    else this.renderer.forget(file)
    if (isEdit && !needsRestart)
      return this.#lastRead.includes(file) && file.endsWith('.css') ? 'compiled-css' : 'other'
    this.#outline = undefined
    return 'outline'
  }

  async #makeOutline(): Promise<Outline> {
    this.#findInputs()
    try {
      this.known = await this.renderer.run('outline', undefined)
      this.#isBroken = false
    } catch (error) {
      this.#isBroken = true
      throw error
    }
    this.#findInputs()
    return this.known
  }

  #findInputs(): void {
    const { root, configFile } = this.#request
    const listed = toList(this.known?.server.watch).filter(glob => typeof glob === 'string' && !glob.startsWith('!'))
    const more = [...toList(configFile), ...listed.map(baseOf)].map(name => path.resolve(root, name))
    this.#inputs = new ConfigInputs(root, more)
    const outside = (this.known?.emails ?? [])
      .filter(({ source }) => displayPath(root, source).startsWith('../'))
      .map(({ source }) => path.dirname(source))
    for (const target of [...more, ...outside, ...this.#inputs.files]) this.#watcher.include(target)
  }
}
