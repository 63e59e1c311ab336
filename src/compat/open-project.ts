import { fileURLToPath } from 'node:url'
import type { Diagnostic } from '../diagnostics/diagnostic.ts'
import { Report } from '../diagnostics/report.ts'
import { checkConfig, originOfKey } from '../project/check-config.ts'
import type { Config } from '../project/config.ts'
import type { Aliases } from '../project/import-module.ts'
import {
  type ConfigFile,
  type ConfigFiles,
  findConfigFiles,
  loadConfigFile,
  mergeEnvironment,
} from '../project/load-config.ts'
import { isMaizzle4, MAIZZLE_PACKAGE, namesMaizzle } from './detect.ts'
import { withLeniency } from './leniency.ts'

export interface ProjectRequest {
  root: string
  /** Stronger than the base file and weaker than the environment's. Its `env` picks the environment. */
  overrides?: Config
  /** The only config file to use. */
  configFile?: string
}

export interface Project {
  root: string
  config: Config
  warnings: Diagnostic[]
}

const FILE_PREFIXES = ['maizzle.', '']
/** Maizzle 4's keys that a later config often keeps by mistake. */
const RENAMED_KEYS = {
  inlineCSS: 'css.inline',
  removeUnusedCSS: 'css.purge',
  shorthandCSS: 'css.shorthand',
  extraAttributes: 'attributes.add',
}

/** Only Maizzle 4 can be required, so that is the API which a file that does so expects. */
function aliasesFor(text: string): Aliases {
  const entry = /\bmodule\.exports\b/.test(text) ? './maizzle4/require.cjs' : './maizzle5/index.js'
  return { [MAIZZLE_PACKAGE]: fileURLToPath(new URL(entry, import.meta.url)) }
}

export async function configFilesOf({ root, overrides, configFile }: ProjectRequest): Promise<ConfigFiles> {
  if (configFile) return { bases: [() => loadConfigFile(root, configFile, aliasesFor)] }
  return findConfigFiles(root, overrides?.env ?? 'local', FILE_PREFIXES, aliasesFor)
}

async function firstWithContent(loaders: ConfigFiles['bases']): Promise<ConfigFile | undefined> {
  for (const load of loaders) {
    const file = await load()
    if (Object.keys(file.config).length) return file
  }
  return undefined
}

function warnOfRenamedKeys({ config, source }: ConfigFile, report: Report): void {
  for (const [key, successor] of Object.entries(RENAMED_KEYS)) {
    if (!config[key]) continue
    report.warn({
      code: 'unknown-config-key',
      message: `${key} is not a config key, so it has no effect.`,
      at: originOfKey(source, key),
      hint: `Did you mean ${successor}?`,
    })
  }
}

/** Reads a project's config files, whichever tool they were written for, and gives our own config. */
export async function openProject(request: ProjectRequest): Promise<Project> {
  const { root, overrides = {} } = request
  const { bases, environment } = await configFilesOf(request)
  const base = await firstWithContent(bases)
  const files = [base, environment].filter(file => file !== undefined)
  if (isMaizzle4([overrides, ...files.map(file => file.config)], root)) {
    const { openMaizzle4Project } = await import('./maizzle4/open.ts')
    return openMaizzle4Project(request, () => configFilesOf(request))
  }

  const merged = mergeEnvironment(mergeEnvironment(base?.config ?? {}, overrides), environment?.config ?? {})
  const report = new Report()
  report.lenient = merged.lenient ?? namesMaizzle(root)
  for (const file of files) {
    checkConfig(file.config, file.source, report)
    warnOfRenamedKeys(file, report)
  }
  return {
    root,
    config: withLeniency({ ...merged, env: merged.env ?? 'local' }, report.lenient),
    warnings: report.warnings,
  }
}
