import { ProjectCompiler } from './compiler.ts'
import type { Clock } from './diagnostics/clock.ts'
import type { Config } from './project/config.ts'
import { cloneConfig } from './project/merge.ts'
import { chooseEmails, findSources, type Placement, type Sources } from './project/sources.ts'
import { runUserCode } from './project/user-code.ts'

/** What a command needs in order to work on a project's emails. */
export interface Workspace {
  config: Config
  sources: Sources
  /** The emails that were asked for. */
  chosen: Placement[]
  compiler: ProjectCompiler
}

/** The config as `beforeCreate` leaves it. The given one stays as it is. */
export async function runBeforeCreate(root: string, given: Config): Promise<Config> {
  if (!given.beforeCreate) return given
  const config = cloneConfig({ build: {}, ...given })
  await runUserCode({ code: 'hook-failed', name: 'The beforeCreate hook', root }, () =>
    config.beforeCreate?.({ config }),
  )
  return config
}

/** Without `files`, all emails are chosen. */
export async function openWorkspace(
  project: { root: string; config: Config },
  files: readonly string[] = [],
  clock?: Clock,
): Promise<Workspace> {
  const { root } = project
  const config = await runBeforeCreate(root, project.config)
  const sources = findSources(root, config)
  const chosen = files.length ? chooseEmails(root, sources, files) : sources.emails
  const compiler = new ProjectCompiler(config, root, clock)
  compiler.expect(chosen.map(({ source }) => source))
  return { config, sources, chosen, compiler }
}
