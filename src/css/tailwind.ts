import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import path from 'node:path'
import { compileFunction } from 'node:vm'
import type { Result, Root } from 'postcss'
import { globSync } from 'tinyglobby'
import { fail, inFile, messageOf } from '../diagnostics/diagnostic.ts'
import { DEFAULT_LIMITS } from '../diagnostics/limits.ts'
import { Cache } from '../project/cache.ts'
import type { CssOptions } from '../project/config.ts'
import { displayPath, kindOfPath } from '../project/paths.ts'
import { readSource } from '../project/read-source.ts'
import { requirePackage, resolvePackage } from '../project/require.ts'
import { originOfError } from '../project/user-code.ts'

// Tailwind's PostCSS plugin scans files from the working directory and keeps its state in the module. The parts behind
// it do neither. Version 3.4 is finished, so their paths are stable.
const internal = (name: string) => requirePackage(`tailwindcss/lib/${name}.js`)

interface ResolvedConfig {
  separator: string
  content: { files: (string | { raw: string })[] }
}

interface Context {
  candidates: string[]
  changedContent: { content: string }[]
}

const CONFIG_NAMES = ['js', 'cjs', 'mjs', 'ts', 'cts', 'mts'].map(extension => `tailwind.config.${extension}`)
/** Always gives a rule, which keeps Tailwind from printing that it found none. No email has this class. */
const SOME_CLASS = '[--mailwright:0]'

export const TAILWIND_PACKAGES = path.dirname(path.dirname(resolvePackage('tailwindcss/package.json')))

/** The words of a source file that may be classes. It finds too many, which only costs time. */
export function classCandidates(text: string): string[] {
  const inAttributes = [...text.matchAll(/class[\w-]*="([^"]*)"/gi)].flatMap(match => match[1]?.split(/\s+/) ?? [])
  return [...inAttributes, ...(text.match(/(?<![^\s"'`{.])[!-]?[a-z[][^\s"'`<>{}=]{0,200}/g) ?? [])]
}

/** Most configs are CommonJS, even in an ES package. Running them as such saves loading Tailwind's transpiler. */
function loadConfig(root: string, file: string): Record<string, unknown> {
  const { text } = readSource(root, file, DEFAULT_LIMITS)
  const module = { exports: {} }
  try {
    const run = compileFunction(text, ['module', 'exports', 'require', '__filename', '__dirname'], { filename: file })
    run(module, module.exports, createRequire(file), file, path.dirname(file))
    return module.exports
  } catch {
    return internal('lib/load-config').loadConfig(file)
  }
}

export interface Generated {
  /** The classes that the config's safelist asks for. */
  safelist: string[]
  /** Whether any of these classes has CSS. */
  knowsAny(classes: string[]): boolean
}

/** Tailwind with one config. */
export class Tailwind {
  readonly file: string | undefined
  readonly #root: string
  readonly #config: ResolvedConfig
  #contentCandidates: string[] | undefined

  constructor(root: string, source: string | Record<string, unknown>) {
    this.#root = root
    this.file = typeof source === 'string' ? path.resolve(root, source) : undefined
    try {
      if (this.file && !kindOfPath(this.file)) throw new Error('the file does not exist')
      const config = this.file ? loadConfig(root, this.file) : (source as Record<string, unknown>)
      this.#config = internal('public/resolve-config').default({ content: [], ...(config.config ?? config) })
    } catch (error) {
      fail({
        code: 'bad-config',
        message: `The Tailwind config does not load: ${messageOf(error).split('\n')[0]}`,
        at: originOfError(error, root) ?? (this.file ? inFile(displayPath(root, this.file)) : undefined),
      })
    }
  }

  get separator(): string {
    return this.#config.separator
  }

  /** The possible classes in the files that the config's `content` names. */
  contentCandidates(): string[] {
    const { files } = this.#config.content
    this.#contentCandidates ??= [
      ...globSync(
        files.filter(entry => typeof entry === 'string'),
        { cwd: this.#root, absolute: true },
      ).map(file => readFileSync(file, 'utf8')),
      ...files.flatMap(entry => (typeof entry === 'string' ? [] : entry.raw)),
    ].flatMap(classCandidates)
    return this.#contentCandidates
  }

  /** Expands Tailwind's directives and functions in `root`, with utilities for `candidates`. */
  async generate(root: Root, result: Result, candidates: Iterable<string>): Promise<Generated> {
    let context: Context | undefined
    let safelist: string[] = []
    // Every run starts afresh, as the order of rules would else depend on earlier runs.
    const setUp =
      ({ createContext }: { createContext(config: ResolvedConfig, content: []): Context }) =>
      () => {
        context = createContext(this.#config, [])
        context.candidates = [SOME_CLASS, ...candidates]
        safelist = context.changedContent.flatMap(({ content }) => content.split(/\s+/))
        return context
      }
    await internal('processTailwindFeatures').default(setUp)(root, result)
    return {
      safelist,
      knowsAny: classes => internal('lib/generateRules').generateRules(new Set(classes), context).length > 0,
    }
  }
}

export class TailwindConfigs {
  readonly #root: string
  readonly #loaded = new Cache<unknown, Tailwind>(20)

  constructor(root: string) {
    this.#root = root
  }

  forget(files: readonly string[]): void {
    this.#loaded.delete(({ file }) => file !== undefined && files.includes(file))
  }

  get(option: CssOptions['tailwind']): Tailwind {
    const given = option && Object.keys(option).length ? option : undefined
    return this.#loaded.get(given, () => {
      const source = given ?? CONFIG_NAMES.find(name => kindOfPath(path.join(this.#root, name))) ?? {}
      return new Tailwind(this.#root, source)
    })
  }
}
