import { fileURLToPath } from 'node:url'
import { type Diagnostic, diagnosticsOf, MailError } from '../diagnostics/diagnostic.ts'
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
import { merge } from '../project/merge.ts'
import { envOf } from '../project/options.ts'
import { findSources } from '../project/sources.ts'
import { isMaizzle4, looksLikeMaizzle4, MAIZZLE_PACKAGE, namesMaizzle } from './detect.ts'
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

/** Maizzle writes every environment to one folder unless it is told otherwise, and deployments have come to read that. */
function withMaizzleOutput(config: Config, report: Report): Config {
  if (config.build?.output?.path || config.build?.groups || envOf(config) === 'local') return config
  report.warn({
    code: 'bad-config',
    message: `The environment "${config.env}" names no output folder, so it is built into build_local, as Maizzle does.`,
    hint: `Set build.output.path. Once package.json no longer names Maizzle, the default is build_${config.env}.`,
  })
  return merge(config, { build: { output: { path: 'build_local' } } })
}

async function openWith(request: ProjectRequest, findFiles: () => Promise<ConfigFiles>): Promise<Project> {
  const { root, overrides = {} } = request
  const { bases, environment } = await findFiles()
  const base = await firstWithContent(bases)
  const files = [base, environment].filter(file => file !== undefined)
  if (isMaizzle4([overrides, ...files.map(file => file.config)], root)) {
    const { openMaizzle4Project } = await import('./maizzle4/open.ts')
    return openMaizzle4Project(request, findFiles)
  }

  const merged = mergeEnvironment(mergeEnvironment(base?.config ?? {}, overrides), environment?.config ?? {})
  const report = new Report()
  const isMaizzles = namesMaizzle(root)
  report.lenient = merged.lenient ?? isMaizzles
  for (const file of files) {
    checkConfig(file.config, file.source, report)
    warnOfRenamedKeys(file, report)
  }
  const config = withLeniency({ ...merged, env: envOf(merged) }, report.lenient)
  return { root, config: isMaizzles ? withMaizzleOutput(config, report) : config, warnings: report.warnings }
}

/** Maizzle goes on without a base config that does not load. So do we, with a warning, if that leaves a project. */
async function openDespiteBrokenBase(request: ProjectRequest): Promise<Project> {
  const failures = new Map<string, Diagnostic>()
  const skip = (error: unknown): ConfigFile => {
    for (const one of diagnosticsOf(error)) failures.set(one.message, one)
    return { source: { path: '', text: '' }, config: {} }
  }
  const findFiles = async (): Promise<ConfigFiles> => {
    const { bases, environment } = await configFilesOf(request)
    return { bases: bases.map(load => () => load().catch(skip)), environment }
  }
  try {
    const project = await openWith(request, findFiles)
    if (!failures.size) return project
    findSources(project.root, project.config)
    const hint = 'The emails are built without this file, as Maizzle builds them.'
    const warnings = [...failures.values()].map(one => ({ ...one, severity: 'warning' as const, hint }))
    if (project.config.lenient) return { ...project, warnings: [...warnings, ...project.warnings] }
  } catch (error) {
    if (!failures.size) throw error
  }
  throw new MailError([...failures.values()])
}

/** Reads a project's config files, whichever tool they were written for, and gives our own config. */
export async function openProject(request: ProjectRequest): Promise<Project> {
  const { root, overrides = {}, configFile } = request
  // Set before loading, as the config itself may need it.
  if (looksLikeMaizzle4(root)) process.env.NODE_ENV = envOf(overrides)
  if (!configFile && namesMaizzle(root)) return openDespiteBrokenBase(request)
  return openWith(request, () => configFilesOf(request))
}
