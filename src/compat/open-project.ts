import { readFileSync } from 'node:fs'
import path from 'node:path'
import type { Diagnostic } from '../diagnostics/diagnostic.ts'
import { Report } from '../diagnostics/report.ts'
import { checkConfig } from '../project/check-config.ts'
import type { Config } from '../project/config.ts'
import { type ConfigFile, findConfigFiles, loadConfigFile, mergeEnvironment } from '../project/load-config.ts'
import { optionsOf } from '../project/options.ts'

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

function namesMaizzle(root: string): boolean {
  try {
    const { dependencies, devDependencies } = JSON.parse(
      readFileSync(path.join(root, 'package.json'), 'utf8').replace(/^\uFEFF/, ''),
    )
    return Object.keys({ ...dependencies, ...devDependencies }).some(name => /^(@maizzle\/|maizzle$)/.test(name))
  } catch {
    return false
  }
}

/** A lenient project's emails have been tried in inboxes as Maizzle inlined them, so its cascade is left alone too. */
function withLeniency(config: Config, lenient: boolean): Config {
  const inline = optionsOf(config.css?.inline)
  if (!lenient) return config
  return { ...config, lenient, ...(inline && { css: { ...config.css, inline: { keepCascade: false, ...inline } } }) }
}

async function firstWithContent(loaders: (() => Promise<ConfigFile>)[]): Promise<ConfigFile | undefined> {
  for (const load of loaders) {
    const file = await load()
    if (Object.keys(file.config).length) return file
  }
  return undefined
}

/** Reads a project's config files, whichever tool they were written for, and gives our own config. */
export async function openProject({ root, overrides = {}, configFile }: ProjectRequest): Promise<Project> {
  const env = overrides.env ?? 'local'
  const { bases, environment } = configFile
    ? { bases: [() => loadConfigFile(root, configFile)], environment: undefined }
    : await findConfigFiles(root, env, FILE_PREFIXES)
  const base = await firstWithContent(bases)
  const merged = mergeEnvironment(mergeEnvironment(base?.config ?? {}, overrides), environment?.config ?? {})

  const report = new Report()
  report.lenient = merged.lenient ?? namesMaizzle(root)
  for (const file of [base, environment]) if (file) checkConfig(file.config, file.source, report)
  return {
    root,
    config: withLeniency({ ...merged, env: merged.env ?? env }, report.lenient),
    warnings: report.warnings,
  }
}
