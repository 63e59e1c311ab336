import path from 'node:path'
import { findSources, outputFolderOf, type Sources } from '../../build/sources.ts'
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
import { runUserCode } from '../../project/user-code.ts'
import type { Email } from '../../transforms/email.ts'
import type { EmailRequest, EmailView } from '../protocol.ts'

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

/** One environment of a project, loaded. It is the only part of the preview that runs the project's code. */
export class Workshop {
  readonly #project: Project
  readonly #compiler: ProjectCompiler

  private constructor(project: Project) {
    this.#project = project
    this.#compiler = new ProjectCompiler(project.config, project.root)
  }

  static async open(request: ProjectRequest): Promise<Workshop> {
    const project = await openProject(request)
    return new Workshop({ ...project, config: { ...project.config, _dev: true } })
  }

  forget(changed: readonly string[]): void {
    this.#compiler.forget(changed)
  }

  async outline(): Promise<Outline> {
    const { root, warnings } = this.#project
    const config = await this.#prepare()
    const { port, maxRetries, watch, hmr } = config.server ?? {}
    const settings = { server: { port, maxRetries, watch, hmr }, warnings }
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
      from: String(config.from ?? ''),
      size: { label: formatSize(bytes), bytes, limit: GMAIL_CLIP_BYTES },
    }
    return { value, dependencies: [...dependencies] }
  }

  async check({ file }: EmailRequest): Promise<Diagnostic[]> {
    return (await this.#compiler.compileFile(file)).warnings
  }

  /** Runs `beforeCreate` on a fresh config. The compiler is kept, since a new one would start Tailwind cold. */
  async #prepare(): Promise<Config> {
    const { root, config: loaded } = this.#project
    if (!loaded.beforeCreate) return loaded
    const config = cloneConfig(loaded)
    await runUserCode({ code: 'hook-failed', name: 'The beforeCreate hook', root }, () =>
      config.beforeCreate?.({ config }),
    )
    const current = this.#compiler.config
    for (const key of Object.keys(current)) delete current[key]
    return Object.assign(current, config, { cwd: path.basename(root) })
  }
}
