import path from 'node:path'
import { openProject } from '../compat/open-project.ts'
import type { ProjectOptions } from '../compiler.ts'
import type { Config } from '../project/config.ts'
import { type BuildResult, runBuild } from './run.ts'

export type { BuildResult, BuiltEmail } from './run.ts'

export interface BuildOptions extends ProjectOptions {
  /** Builds only these emails: paths, folders, globs or names. */
  files?: readonly string[]
  /** Makes warnings fail the build. */
  strict?: boolean
}

/**
 * Builds a project, as `mail build` does. `config.env` picks the environment; the rest of `config` is stronger than the
 * base config file and weaker than the environment's. A failure is a `MailError`, and leaves the output as it was.
 */
export async function build(
  config: Config = {},
  { root = '.', files, strict }: BuildOptions = {},
): Promise<BuildResult> {
  return runBuild(await openProject({ root: path.resolve(root), overrides: config }), { files, strict })
}
