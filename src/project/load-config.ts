import { readdirSync } from 'node:fs'
import path from 'node:path'
import { fail, MailError, messageOf } from '../diagnostics/diagnostic.ts'
import { DEFAULT_LIMITS } from '../diagnostics/limits.ts'
import type { SourceFile } from '../diagnostics/origin.ts'
import { nearest } from '../diagnostics/suggest.ts'
import type { Config } from './config.ts'
import { type Aliases, importModule } from './import-module.ts'
import { isPlainObject, merge } from './merge.ts'
import { readSource } from './read-source.ts'
import { originOfError } from './user-code.ts'

const EXTENSIONS = ['js', 'cjs', 'mjs', 'ts']

export interface ConfigFile {
  source: SourceFile
  config: Config
}

/** Picks the aliases for a config file, by its text. */
export type AliasesFor = (text: string) => Aliases

export interface ConfigFiles {
  /** Every base file that exists, in order of precedence. Each is loaded only when asked for. */
  bases: (() => Promise<ConfigFile>)[]
  environment?: ConfigFile
}

export async function loadConfigFile(root: string, file: string, aliases?: AliasesFor): Promise<ConfigFile> {
  const source = readSource(root, file, DEFAULT_LIMITS)
  try {
    const module = (await importModule(path.resolve(root, file), source, aliases?.(source.text))) as
      | { default?: unknown }
      | undefined
    const config = await (module?.default ?? module)
    const isNamespace = Object.prototype.toString.call(config) === '[object Module]'
    if (isPlainObject(config) && !(isNamespace && Object.keys(config).length)) return { source, config: { ...config } }
  } catch (error) {
    if (error instanceof MailError) throw error
    fail({
      code: 'bad-config',
      message: `${source.path} does not load: ${messageOf(error).split('\n')[0]?.trim()}`,
      at: originOfError(error, root) ?? { file: source },
    })
  }
  return fail({
    code: 'bad-config',
    message: `${source.path} does not export a config object.`,
    at: { file: source },
    hint: 'Write "export default { … }".',
  })
}

/** Finds the config files of an environment. `prefixes` are what a file's name may have before `config`. */
export async function findConfigFiles(
  root: string,
  env: string,
  prefixes: string[],
  aliases?: AliasesFor,
): Promise<ConfigFiles> {
  const present = readdirSync(root)
  const existing = (suffixes: string[]): string[] =>
    EXTENSIONS.flatMap(extension =>
      prefixes.flatMap(prefix => suffixes.map(suffix => `${prefix}config${suffix}.${extension}`)),
    ).flatMap(name => present.filter(entry => entry.toLowerCase() === name.toLowerCase()))

  const bases = existing(['', '.local']).map(file => () => loadConfigFile(root, file, aliases))
  if (env === 'local') return { bases }

  const [file] = existing([`.${env}`])
  if (file) return { bases, environment: await loadConfigFile(root, file, aliases) }
  const suggestion = nearest(
    env,
    present.flatMap(entry => /config\.(.+)\.(?:[cm]?js|ts)$/.exec(entry)?.[1] ?? []),
  )
  return fail({
    code: 'missing-config',
    message: `There is no config.${env}.js for the environment "${env}".`,
    hint: suggestion ? `Did you mean "${suggestion}"?` : 'Create it, with "export default {}" at the least.',
  })
}

/** An environment's own list of emails replaces the base's, where other arrays add up. */
export function mergeEnvironment(base: Config, environment: Config): Config {
  const merged = merge(base, environment)
  const content = environment.build?.content
  return content ? { ...merged, build: { ...merged.build, content } } : merged
}
