import path from 'node:path'
import { render as renderEmail } from '../../api.ts'
import { runBuild } from '../../build/run.ts'
import type { Diagnostic } from '../../diagnostics/diagnostic.ts'
import type { Config } from '../../project/config.ts'
import { withLeniency } from '../leniency.ts'
import { openProject, type ProjectRequest } from '../open-project.ts'
import { type Served, serveProject } from '../serve.ts'

export type { Config } from '../../project/config.ts'
export * from './transforms.ts'
export { purgeCSS as removeUnusedCSS } from './transforms.ts'

interface Result {
  config: Config
  warnings: Diagnostic[]
}

function requestOf(config: Config | string): ProjectRequest {
  const root = path.resolve('.')
  return typeof config === 'string' ? { root, configFile: config } : { root, overrides: config }
}

/** Renders one email. It reads no config file. */
export async function render(html = '', config: Config = {}): Promise<Result & { html: string }> {
  if (html === '') throw new RangeError('The email is an empty string.')
  const rendered = await renderEmail(html, withLeniency(config, config.lenient ?? true))
  return { ...rendered, config: { ...rendered.config, page: rendered.config } }
}

/** Builds the project in the working directory. An object is merged with its config files; a path is the only one. */
export async function build(config: Config | string = {}): Promise<Result & { files: string[] }> {
  const { files, config: merged, warnings } = await runBuild(await openProject(requestOf(config)), {})
  return { files, config: merged, warnings }
}

/** Starts the preview server. The argument is that of `build`. */
export function serve(config: Config | string = {}): Promise<Served> {
  return serveProject(requestOf(config))
}
