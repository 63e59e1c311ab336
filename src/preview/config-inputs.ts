import { readdirSync, readFileSync } from 'node:fs'
import path from 'node:path'
import { isWithin, kindOfPath } from '../project/paths.ts'

const SCRIPT = /\.[cm]?[jt]s$/i
const CONFIG_NAME = /^(?:[\w-]+\.)?config(?:\.[\w.-]+)?\.[cm]?[jt]s$/i
const ENVIRONMENT_NAME = /^(?:maizzle\.)?config\.(.+)\.(?:[cm]?js|ts)$/i
const SETTINGS = /^(\.env.*|package(-lock)?\.json|pnpm-lock\.yaml|yarn\.lock|tsconfig\.json)$/
const DATA = /\.(json5?|ya?ml|toml|[ct]sv|md|txt|xml)$/i
/** A string, or a template literal up to its first `${`. */
const PATH_LITERAL = /(?<=["'`])[^"'`\n$*<>]{1,300}(?=["'`]|\$\{)/g
const ENDINGS = ['', '.js', '.ts', '.json', '/index.js', '/index.ts']

export function isConfigName(name: string): boolean {
  return CONFIG_NAME.test(name)
}

export function environmentsOf(root: string): string[] {
  const named = readdirSync(root).flatMap(name => ENVIRONMENT_NAME.exec(name)?.[1] ?? [])
  return [...new Set(['local', ...named.sort()])]
}

export function readText(file: string): string {
  try {
    return readFileSync(file, 'utf8')
  } catch {
    return ''
  }
}

/**
 * The files that a project's code may have loaded. Node does not tell, so each path that a config file spells out
 * counts, whether it is imported or read. One too many only costs a restart.
 */
export class ConfigInputs {
  readonly files = new Set<string>()
  readonly #folders = new Set<string>()
  readonly #root: string

  /** `more` are further files and folders, by absolute path. */
  constructor(root: string, more: readonly string[]) {
    this.#root = root
    const configs = readdirSync(root).filter(isConfigName)
    for (const target of [...configs.map(name => path.join(root, name)), ...more]) this.#add(target)
  }

  has(file: string): boolean {
    if (this.files.has(file) || SETTINGS.test(path.basename(file))) return true
    // The script beside a component is read by the compiler, and any other can only be imported.
    if (SCRIPT.test(file)) return !kindOfPath(file.replace(SCRIPT, '.html'))
    return DATA.test(file) && [...this.#folders].some(folder => isWithin(folder, file))
  }

  #add(target: string): void {
    if (kindOfPath(target) === 'folder') return void this.#folders.add(target)
    if (this.files.has(target)) return
    this.files.add(target)
    if (!SCRIPT.test(target) || target.split(path.sep).includes('node_modules')) return
    for (const [literal] of readText(target).matchAll(PATH_LITERAL)) {
      if (path.isAbsolute(literal)) continue
      const candidates = [path.dirname(target), this.#root].flatMap(base =>
        ENDINGS.map(ending => path.resolve(base, literal + ending)),
      )
      for (const found of new Set(candidates)) if (kindOfPath(found) && !isWithin(found, this.#root)) this.#add(found)
    }
  }
}
