import path from 'node:path'
import { type Diagnostic, diagnose, diagnosticsOf, fail } from '../diagnostics/diagnostic.ts'
import type { Config } from '../project/config.ts'
import { displayPath, isWithin } from '../project/paths.ts'
import { environmentsOf } from './config-inputs.ts'
import { type Effect, Environment } from './environment.ts'
import { toNote } from './notes.ts'
import type { Change, Note, ProjectView } from './protocol.ts'
import { Watcher } from './watcher.ts'

export interface SessionOptions {
  root: string
  env: string
  overrides: Config
  configFile: string | undefined
  onDiagnostics(diagnostics: Diagnostic[]): void
}

/** Long enough to gather the events of one save, and too short to be felt. */
const GATHER_MS = 4

/** A project under preview: its environments, its watcher, and those who wait for changes. */
export class Session {
  readonly options: SessionOptions
  readonly watcher: Watcher
  readonly listeners = new Set<(change: Change) => void>()
  readonly #environments = new Map<string, Environment>()
  #gathering: Change | undefined
  #lastTold = ''

  constructor(options: SessionOptions) {
    this.options = options
    this.watcher = new Watcher(options.root, {
      onChange: (file, isEdit) => this.#notice(file, isEdit),
      onError: ({ message }) =>
        this.tell([diagnose('warning', { code: 'server-failed', message: `Changes may be missed: ${message}` })]),
    })
  }

  get envs(): string[] {
    const { root, env, configFile } = this.options
    return configFile ? [env] : [...new Set([...environmentsOf(root), env])]
  }

  environment(env: string = this.options.env): Environment {
    let environment = this.#environments.get(env)
    if (!environment) {
      if (!this.envs.includes(env)) fail({ code: 'missing-config', message: `There is no environment "${env}".` })
      const { root, overrides, configFile } = this.options
      environment = new Environment({ root, overrides: { ...overrides, env }, configFile }, this.watcher)
      this.#environments.set(env, environment)
    }
    environment.catchUp()
    return environment
  }

  async describe(env?: string): Promise<ProjectView> {
    const { root } = this.options
    let environment: Environment | undefined
    let notes: Note[] = []
    try {
      environment = this.environment(env)
      await environment.outline()
    } catch (error) {
      notes = diagnosticsOf(error).map(toNote)
    }
    const { emails = [], locales = { options: [] } } = environment?.known ?? {}
    const sources = emails.map(({ source }) => displayPath(root, source))
    return { name: path.basename(root), env: this.options.env, envs: this.envs, locales, emails: sources, notes }
  }

  /** Passes diagnostics on to the terminal, unless they have just been. */
  tell(diagnostics: Diagnostic[]): void {
    const told = JSON.stringify(diagnostics)
    if (diagnostics.length && told !== this.#lastTold) this.options.onDiagnostics(diagnostics)
    this.#lastTold = told
  }

  async close(): Promise<void> {
    const renderers = [...this.#environments.values()].map(({ renderer }) => renderer.close())
    await Promise.all([this.watcher.close(), ...renderers])
  }

  #notice(file: string, isEdit: boolean): void {
    const isMessage = isWithin(path.join(this.options.root, '.mail'), file)
    const effects: Effect[] = isMessage
      ? ['lists']
      : [...this.#environments.values()].flatMap(environment => environment.notice(file, isEdit))
    if (!effects.length) return
    if (!this.#gathering) setTimeout(() => this.#announce(), GATHER_MS).unref()
    this.#gathering ??= { hasAssets: false, affectsLists: false }
    this.#gathering.hasAssets ||= effects.includes('asset')
    this.#gathering.affectsLists ||= effects.includes('lists')
  }

  #announce(): void {
    const change = this.#gathering
    this.#gathering = undefined
    if (change) for (const listener of this.listeners) listener(change)
  }
}
