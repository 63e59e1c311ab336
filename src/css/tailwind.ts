import { readFileSync } from 'node:fs'
import path from 'node:path'
import type { Result, Root } from 'postcss'
import { globSync } from 'tinyglobby'
import { fail, inFile, messageOf } from '../diagnostics/diagnostic.ts'
import { Cache } from '../project/cache.ts'
import type { CssOptions } from '../project/config.ts'
import { displayPath, kindOfPath } from '../project/paths.ts'
import { resolvePackage } from '../project/require.ts'
import { originOfError } from '../project/user-code.ts'
import type { FindOwn } from './imports.ts'
import { loadConfig } from './tailwind-config.ts'
import { internal } from './tailwind-internals.ts'
import { markingGenerated } from './tailwind-marks.ts'

interface ResolvedConfig {
  separator: string
  content: { files: (string | { raw: string })[] }
}

interface Context {
  candidates: string[]
  changedContent: { content: string }[]
  candidateRuleCache: Map<unknown, Set<unknown>>
  ruleCache: Set<unknown>
  stylesheetCache: unknown
}

const CONFIG_NAMES = ['js', 'cjs', 'mjs', 'ts', 'cts', 'mts'].map(extension => `tailwind.config.${extension}`)
/** Always gives a rule, which keeps Tailwind from printing that it found none. No email has this class. */
const SOME_CLASS = '[--mailwright:0]'

/** `tailwindcss/utilities` and its like, whether or not the project has Tailwind installed. */
export const findEntry: FindOwn = name => {
  const part = /^tailwindcss\/(base|components|utilities|variants|screens|tailwind)(\.css)?$/.exec(name)?.[1]
  const file = part && resolvePackage(`tailwindcss/${part}.css`)
  return file ? { file, css: readFileSync(file, 'utf8') } : undefined
}

/** The words of a source file that may be classes. It finds too many, which only costs time. */
export function classCandidates(text: string): string[] {
  const inAttributes = [...text.matchAll(/class[\w-]*="([^"]*)"/gi)].flatMap(match => match[1]?.split(/\s+/) ?? [])
  return [...inAttributes, ...(text.match(/(?<![^\s"'`{.])[!-]?[a-z[][^\s"'`<>{}=]{0,200}/g) ?? [])]
}

export interface Generated {
  /** The classes that the config's safelist asks for. */
  safelist: string[]
  /** Whether any of these classes has CSS. */
  knowsAny(classes: string[]): boolean
  context: Context
}

/**
 * Readies the context of an earlier run, which is many times cheaper than a new one. Tailwind breaks ties by the order
 * in which it made the rules, so they are put in the order of a first run: by the names of their classes.
 */
function reuse({ context, safelist }: Generated, candidates: string[]): Context {
  const wanted = new Set([...candidates, ...safelist])
  internal('lib/generateRules').generateRules(wanted, context)
  const rules = [...context.candidateRuleCache]
    // The one key that is no string holds the rules that need no class.
    .filter(([name]) => typeof name !== 'string' || wanted.has(name))
    .sort(([one], [other]) => (String(one) < String(other) ? -1 : 1))
    .flatMap(([, made]) => [...made])
  return Object.assign(context, { ruleCache: new Set(rules), stylesheetCache: null })
}

/** Tailwind with one config. */
export class Tailwind {
  /** The config file, and those of the project that it imports. */
  readonly files: string[] = []
  readonly #root: string
  readonly #config: ResolvedConfig
  #contentCandidates: string[] | undefined

  constructor(root: string, source: string | Record<string, unknown>) {
    this.#root = root
    const file = typeof source === 'string' ? path.resolve(root, source) : undefined
    try {
      if (file && !kindOfPath(file)) throw new Error('the file does not exist')
      if (file) this.files = [...internal('lib/getModuleDependencies').default(file)]
      const config = file ? loadConfig(root, file, this.files) : (source as Record<string, unknown>)
      this.#config = internal('public/resolve-config').default({ content: [], ...(config.config ?? config) })
    } catch (error) {
      fail({
        code: 'bad-config',
        message: `The Tailwind config does not load: ${messageOf(error).split('\n')[0]}`,
        at: originOfError(error, root) ?? (file ? inFile(displayPath(root, file)) : undefined),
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

  /** Expands Tailwind's directives and functions in `root`, with utilities for `candidates`. `earlier` is of the same CSS. */
  async generate(root: Root, result: Result, candidates: Iterable<string>, earlier?: Generated): Promise<Generated> {
    let context: Context | undefined
    let safelist: string[] = []
    const setUp =
      ({ createContext }: { createContext(config: ResolvedConfig, content: []): Context }) =>
      () => {
        const names = [SOME_CLASS, ...candidates]
        context = earlier ? reuse(earlier, names) : createContext(this.#config, [])
        context.candidates = names
        safelist = earlier?.safelist ?? context.changedContent.flatMap(({ content }) => content.split(/\s+/))
        return context
      }
    await markingGenerated(root, () => internal('processTailwindFeatures').default(setUp)(root, result))
    return {
      context: context as Context,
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
    this.#loaded.delete(tailwind => tailwind.files.some(file => files.includes(file)))
  }

  get(option: CssOptions['tailwind']): Tailwind {
    // Tailwind's PostCSS plugin also takes a path in this form.
    if (typeof option === 'object' && typeof option?.config === 'string') return this.get(option.config)
    const given = option && Object.keys(option).length ? option : undefined
    return this.#loaded.get(given, () => {
      const source = given ?? CONFIG_NAMES.find(name => kindOfPath(path.join(this.#root, name))) ?? {}
      return new Tailwind(this.#root, source)
    })
  }
}
