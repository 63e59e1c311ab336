import { Cache } from '../project/cache.ts'
import type { Config } from '../project/config.ts'
import { optionsOf, toList } from '../project/options.ts'
import { type Declaration, printDeclaration } from '../syntax/declarations.ts'
import { Renamer } from './safe-names.ts'
import { parseSelectorList, type Selector } from './selector.ts'
import { Stylesheet } from './stylesheet.ts'
import { classCandidates, TailwindConfigs } from './tailwind.ts'
import { createLowerer, type Lower } from './values.ts'

/** A compiler's CSS: each distinct stylesheet, and what else is worth working out only once. */
export class Stylesheets {
  /** The result of inlining, by the declarations and options that went in. */
  readonly inlined = new Cache<string, Record<string, string>>(20_000)
  readonly #root: string
  readonly #tailwinds: TailwindConfigs
  readonly #sheets = new Cache<string, Stylesheet>(500)
  readonly #lowerers = new Cache<string, Lower>()
  readonly #selectors = new Cache<string, Selector[]>(1000)
  readonly #renamers = new Cache<string, Renamer>()
  readonly #identities = new WeakMap<object, number>()
  readonly #keys = new WeakMap<readonly Declaration[], string>()
  #lastIdentity = 0
  #upcoming: (() => string[]) | undefined
  #expected: Set<string> | undefined

  constructor(root: string) {
    this.#root = root
    this.#tailwinds = new TailwindConfigs(root)
  }

  /** Names the sources of the emails to come, so that Tailwind's first run already has their classes. */
  expect(sources: () => string[]): void {
    this.#upcoming = sources
    this.#expected = undefined
  }

  /** Drops the stylesheets and Tailwind configs that were made from any of these files. */
  forget(files: readonly string[]): void {
    this.#sheets.delete(sheet => sheet.reads(files))
    this.#tailwinds.forget(files)
  }

  lowererOf(config: Config): Lower {
    const option = config.css?.resolveCalc
    return this.#lowerers.get(JSON.stringify([option]), () => createLowerer(option))
  }

  get(css: string, config: Config): Stylesheet {
    const lower = this.lowererOf(config)
    const settings = [config.css?.tailwind, lower, config.postcss?.options, ...toList(config.postcss?.plugins)]
    const key = `${settings.map(setting => this.#identify(setting)).join()}\n${css}`
    const expectedClasses = (): Set<string> => {
      this.#expected ??= new Set(this.#upcoming?.().flatMap(classCandidates))
      return this.#expected
    }
    return this.#sheets.get(
      key,
      () => new Stylesheet(css, { root: this.#root, config, tailwinds: this.#tailwinds, lower, expectedClasses }),
    )
  }

  selectorList(text: string): Selector[] {
    return this.#selectors.get(text, () => parseSelectorList(text))
  }

  renamerOf(config: Config): Renamer | undefined {
    const option = config.css?.safe
    return option === false
      ? undefined
      : this.#renamers.get(JSON.stringify([option]), () => new Renamer(optionsOf(option)?.replacements))
  }

  /** A key that is equal for equal declarations. */
  keyOf(declarations: readonly Declaration[]): string {
    let key = this.#keys.get(declarations)
    if (key === undefined) {
      key = declarations.map(declaration => printDeclaration(declaration, '')).join(';')
      this.#keys.set(declarations, key)
    }
    return key
  }

  /** A short key that is equal for the same object. */
  #identify(value: unknown): string {
    if (Object(value) !== value) return String(value)
    if (!this.#identities.has(value as object)) this.#identities.set(value as object, ++this.#lastIdentity)
    return `#${this.#identities.get(value as object)}`
  }
}
