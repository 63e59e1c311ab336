import path from 'node:path'
import { openProject, type Project, type ProjectRequest } from '../../compat/open-project.ts'
import { ProjectCompiler } from '../../compiler.ts'
import { type Diagnostic, diagnosticsOf } from '../../diagnostics/diagnostic.ts'
import { formatSize, GMAIL_CLIP_BYTES } from '../../diagnostics/size.ts'
import { toPlaintext } from '../../emit/plaintext.ts'
import type { ServerOptions } from '../../project/config/server.ts'
import type { Config } from '../../project/config.ts'
import { cloneConfig } from '../../project/merge.ts'
import { limitsOf } from '../../project/options.ts'
import { readSource } from '../../project/read-source.ts'
import { findSources, outputFolderOf, type Sources } from '../../project/sources.ts'
import { runUserCode } from '../../project/user-code.ts'
import { maskDiagnostic } from '../../send/secrets.ts'
import type { Email } from '../../transforms/email.ts'
import { toNote } from '../notes.ts'
import type { EmailRequest, EmailView, SendRequest, SendView } from '../protocol.ts'

/** What the server has to know of a project without rendering anything. */
export interface Outline extends Sources {
  server: Pick<ServerOptions, 'port' | 'maxRetries' | 'watch' | 'hmr'>
  warnings: Diagnostic[]
}

/** A result, and the files that it was made from. */
export interface Made<Value> {
  value: Value
  dependencies: string[]
}

/** A bare email is served at its source path, so its relative URLs are made to start at the server's root. */
function defaultBaseUrl(email: Email): void {
  email.config = { ...email.config, baseURL: email.config.baseURL ?? email.config.baseUrl ?? '/' }
}

function senderOf({ from, send }: Config): string {
  const sender = from ?? send?.from ?? ''
  return typeof sender === 'string' ? sender : String(sender.name ?? sender.address ?? '')
}

/** One environment of a project, loaded. It is the only part of the preview that runs the project's code. */
export class Workshop {
  readonly #project: Project
  readonly #config: Config
  readonly #compiler: ProjectCompiler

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
  }

  async outline(): Promise<Outline> {
    const { root, warnings } = this.#project
    const config = await this.#prepare()
    const { port, maxRetries, watch, hmr } = config.server ?? {}
    const settings = { server: { port, maxRetries, watch, hmr }, warnings: warnings.map(maskDiagnostic) }
    try {
      return { ...findSources(root, config), ...settings }
    } catch (error) {
      if (diagnosticsOf(error)[0]?.code !== 'no-emails') throw error
      return { outputFolder: outputFolderOf(root, config), emails: [], assets: [], ...settings }
    }
  }

  async bare({ file }: EmailRequest): Promise<Made<string>> {
    await this.#prepare()
    const { html, dependencies } = await this.#compiler.compileFile(file, { onStyled: defaultBaseUrl })
    return { value: html, dependencies: [...dependencies] }
  }

  async email({ file }: EmailRequest): Promise<Made<EmailView>> {
    await this.#prepare()
    const { html, text, tree, config, dependencies } = await this.#compiler.compileFile(file)
    const bytes = Buffer.byteLength(html)
    const value = {
      html,
      text: text ?? toPlaintext(tree),
      source: readSource(this.#project.root, file, limitsOf(config)).text,
      subject: String(config.subject ?? config.title ?? ''),
      from: senderOf(config),
      locales: { options: [] },
      entries: { options: [] },
      size: { label: formatSize(bytes), bytes, limit: GMAIL_CLIP_BYTES },
    }
    return { value, dependencies: [...dependencies] }
  }

  async check({ file }: EmailRequest): Promise<Diagnostic[]> {
    const { checkEmail } = await import('../../check/index.ts')
    return (await checkEmail(this.#compiler, file)).findings
  }

  async transport(): Promise<string | null> {
    const { describeTransport } = await import('../../send/index.ts')
    return describeTransport(this.#project) ?? null
  }

  async send({ file, to, cc, from, subject, input }: SendRequest): Promise<SendView> {
    const { sendEmail } = await import('../../send/index.ts')
    const sent = await sendEmail(this.#project, file, { to, cc, from, subject, input })
    const { status, transport, inbox, warnings } = sent
    return { status, transport, to: [...sent.to, ...sent.cc], message: inbox?.id, notes: warnings.map(toNote) }
  }

  /** Runs `beforeCreate` on a fresh config. The compiler is kept, since a new one would start Tailwind cold. */
  async #prepare(): Promise<Config> {
    const { root } = this.#project
    if (!this.#config.beforeCreate) return this.#config
    const config = cloneConfig(this.#config)
    await runUserCode({ code: 'hook-failed', name: 'The beforeCreate hook', root }, () =>
      config.beforeCreate?.({ config }),
    )
    const current = this.#compiler.config
    for (const key of Object.keys(current)) delete current[key]
    return Object.assign(current, config, { cwd: path.basename(root) })
  }
}
