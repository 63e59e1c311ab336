import path from 'node:path'
import { Cache } from '../project/cache.ts'
import type { Config } from '../project/config.ts'
import { optionsOf, toList } from '../project/options.ts'
import { type Declaration, printDeclaration } from '../syntax/declarations.ts'
import type { Demand, StyleSource, Supply } from './demand.ts'
import { type Look, lookAt } from './look.ts'
import { Renamer } from './safe-names.ts'
import { parseSelectorList, type Selector } from './selector.ts'
import { Stylesheet } from './stylesheet.ts'
import { classCandidates, TailwindConfigs } from './tailwind.ts'
import { Stylesheet4 } from './tailwind4/stylesheet.ts'
import { createLowerer, type Lower } from './values.ts'

const QUOTED = /"[^"<]*"|'[^'"<\n]*'/g

/** A compiler's CSS: each distinct stylesheet, and what else is worth working out only once. */
export class Stylesheets {
  /** The result of inlining, by the declarations and options that went in. */
  readonly inlined = new Cache<string, Record<string, string>>(20_000)
  /** Styles with their shorthands. */
  readonly shortened = new Cache<string, string>(20_000)
  readonly #root: string
  readonly #tailwinds: TailwindConfigs
  readonly #sheets = new Cache<string, Stylesheet | Stylesheet4>(500)
  readonly #looks = new Cache<string, Look>(2000)
  readonly #lowerers = new Cache<string, Lower>()
  readonly #selectors = new Cache<string, Selector[]>(1000)
  readonly #renamers = new Cache<string, Renamer>()
  readonly #identities = new WeakMap<object, number>()
  readonly #keys = new WeakMap<readonly Declaration[], number>()
  readonly #keysByText = new Cache<string, number>(20_000)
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
    this.#looks.delete(look => look.files.some(file => files.includes(file)))
  }

  lowererOf(config: Config): Lower {
    const option = config.css?.resolveCalc
    return this.#lowerers.get(JSON.stringify([option]), () => createLowerer(option))
  }

  /** What one email gets from the CSS of one of its `<style>` tags or `style` attributes. */
  itemsFor(css: string, config: Config, demand: Demand): Promise<Supply> {
    const own = this.#look({ css, at: demand.at }, config)
    const looks = demand.sources.map(source => this.#look(source, config))
    for (const { files } of looks) for (const file of files) demand.dependencies.add(file)
    const lower = this.lowererOf(config)
    const settings = [config.css?.tailwind, lower, config.postcss?.options, ...toList(config.postcss?.plugins)]
    const settingsKey = settings.map(setting => this.#identify(setting)).join()
    const setup = {
      root: this.#root,
      config,
      tailwinds: this.#tailwinds,
      lower,
      expectedClasses: this.#expectedClasses,
    }

    if (!looks.some(look => look.isVersion4) || !(own.isVersion4 || own.usesTailwind))
      return this.#sheets.get(`${settingsKey} ${own.id}`, () => new Stylesheet(own, setup)).itemsFor(demand)
    const sharing = [...new Set([...looks.filter(look => look.isVersion4 || look === own), own])]
    const key = `${settingsKey} ${own.id} with ${sharing.map(({ id }) => id)}`
    return this.#sheets.get(key, () => new Stylesheet4(own, sharing, setup)).itemsFor(demand, looks)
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

  /** A short key that is equal for equal declarations. */
  keyOf(declarations: readonly Declaration[]): number {
    let key = this.#keys.get(declarations)
    if (key === undefined) {
      const text = declarations.map(declaration => printDeclaration(declaration, '')).join(';')
      key = this.#keysByText.get(text, () => ++this.#lastIdentity)
      this.#keys.set(declarations, key)
    }
    return key
  }

  readonly #expectedClasses = (): Set<string> => {
    // Nearly all classes stand in quotes, and prose would only slow Tailwind down.
    this.#expected ??= new Set(
      classCandidates([...new Set(this.#upcoming?.().join('\n').match(QUOTED))].join(' class=')),
    )
    return this.#expected
  }

  #look({ css, at }: StyleSource, config: Config): Look {
    const isLinked = at?.offset === 0 && !/^<\w/.test(at.file.text)
    const from = path.resolve(this.#root, isLinked ? at.file.path : '<style>.css')
    return this.#looks.get(isLinked ? `${from}\n${css}` : css, () =>
      lookAt({ css, from }, ++this.#lastIdentity, this.#root, config),
    )
  }

  /** A short key that is equal for the same object. */
  #identify(value: unknown): string {
    if (Object(value) !== value) return String(value)
    if (!this.#identities.has(value as object)) this.#identities.set(value as object, ++this.#lastIdentity)
    return `#${this.#identities.get(value as object)}`
  }
}
