import path from 'node:path'
import { type Diagnostic, diagnosticsOf } from '../diagnostics/diagnostic.ts'
import type { Config } from '../project/config.ts'
import { kindOfPath } from '../project/paths.ts'
import { isLoopback } from './http/guard.ts'
import { listen } from './http/listen.ts'
import { createHandler } from './http/routes.ts'
import type { Outline } from './render/workshop.ts'
import { Session } from './session.ts'

export interface PreviewOptions {
  root: string
  /** Default: `overrides.env`, or `local`. */
  env?: string
  /** Stronger than the base config file, and weaker than the environment's. */
  overrides?: Config
  /** The only config file to use. */
  configFile?: string
  /** Default: `server.port`, or 3000. With 0, the system picks one. */
  port?: number
  /** Default: `localhost`. */
  host?: string
  /** Hears of the config's warnings, and of errors as they come up. */
  onDiagnostics?(diagnostics: Diagnostic[]): void
}

export interface Preview {
  /** With no slash at the end. */
  url: string
  /** Whether other machines can reach it. */
  isExposed: boolean
  close(): Promise<void>
}

/** A broken config can be mended while the server runs. A misspelt argument cannot. */
async function readSettings(session: Session): Promise<Outline['server']> {
  const { root, configFile } = session.options
  try {
    const { server, warnings } = await session.environment().outline()
    session.tell(warnings)
    return server
  } catch (error) {
    const diagnostics = diagnosticsOf(error)
    const lacksFile = configFile !== undefined && !kindOfPath(path.resolve(root, configFile))
    if (lacksFile || diagnostics.some(({ code }) => code === 'missing-config')) throw error
    session.tell(diagnostics)
    return {}
  }
}

/** Starts the preview server of a project. It writes nothing, but for what is sent to the local inbox. */
export async function startPreview(options: PreviewOptions): Promise<Preview> {
  const { overrides = {}, configFile, onDiagnostics = () => undefined } = options
  const env = options.env ?? overrides.env ?? 'local'
  const host = options.host || 'localhost'
  const session = new Session({ root: path.resolve(options.root), env, overrides, configFile, onDiagnostics })
  try {
    const [settings] = await Promise.all([readSettings(session), session.watcher.ready])
    const port = options.port ?? settings.port ?? 3000
    const server = await listen(createHandler(session, host), { host, port, retries: settings.maxRetries ?? 10 })
    return {
      url: server.url,
      isExposed: !isLoopback(host),
      close: async () => void (await Promise.all([server.close(), session.close()])),
    }
  } catch (error) {
    await session.close()
    throw error
  }
}
