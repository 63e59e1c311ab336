import { CssSyntaxError } from 'postcss'
import { fail, MailError } from '../../diagnostics/diagnostic.ts'
import { limitsOf, toList } from '../../project/options.ts'
import { readSource } from '../../project/read-source.ts'
import type { Demand, StylesheetSetup, Supply } from '../demand.ts'
import { type Fault, faultOf, problemOf, runPostcss } from '../faults.ts'
import type { Look } from '../look.ts'
import { readSheet } from '../read-sheet.ts'
import type { Tailwind4 } from './compile.ts'
import type { Output } from './output.ts'

interface Compiled {
  tailwind: Tailwind4
  output: Output
  faults: Fault[]
  files: string[]
}

/** One distinct text of CSS for Tailwind 4. It is compiled once, and grows as emails bring new utilities. */
export class Stylesheet4 {
  readonly #own: Look
  readonly #sharing: readonly Look[]
  readonly #setup: StylesheetSetup
  readonly #candidates = new Set<string>()
  #compiled: Compiled | undefined
  #queue: Promise<unknown> = Promise.resolve()

  /** `sharing` are the stylesheets that define the theme, and `own` among them, in the email's order. */
  constructor(own: Look, sharing: readonly Look[], setup: StylesheetSetup) {
    this.#own = own
    this.#sharing = sharing
    this.#setup = setup
  }

  /** `looks` stand for `demand.sources`. */
  async itemsFor(demand: Demand, looks: readonly Look[] = []): Promise<Supply> {
    const turn = this.#queue.then(() => this.#update(demand))
    this.#queue = turn.catch(() => undefined)
    const { tailwind, output, faults, files } = await turn.catch(error => this.#explain(error, demand, looks))
    for (const fault of faults) demand.report.warn(problemOf(fault, demand.at, this.#setup))
    for (const file of files) demand.dependencies.add(file)
    const items = output.itemsFor({
      tree: demand.tree,
      has: name => demand.classes.has(name) || tailwind.safelist.has(name),
      otherCss: looks.map(look => (look === this.#own ? '' : look.variables)).join('\n'),
      definesTheme: this.#own.isVersion4,
      mayAddClasses: !demand.wholeProject,
    })
    return { items, isUnchanged: false }
  }

  reads(files: readonly string[]): boolean {
    return !this.#compiled || this.#compiled.files.some(file => files.includes(file))
  }

  async #update(demand: Demand): Promise<Compiled> {
    const previous = this.#compiled
    const fresh = [...demand.classes].filter(name => !this.#candidates.has(name))
    if (previous && !fresh.length) return previous

    const { root, config, lower, expectedClasses } = this.#setup
    const [{ compileTailwind4 }, { Output }] = await Promise.all([import('./compile.ts'), import('./output.ts')])
    const read = (file: string): string => readSource(root, file, limitsOf(config)).text
    const tailwind =
      previous?.tailwind ?? (await compileTailwind4(this.#sharing, this.#sharing.indexOf(this.#own), { root, read }))
    const candidates = previous ? fresh : [...expectedClasses(), ...demand.classes]

    // Should this fail, the next email starts afresh.
    this.#compiled = undefined
    const built = tailwind.build(candidates)
    if (!previous) this.#candidates.clear()
    for (const name of candidates) this.#candidates.add(name)
    if (built) {
      const faults: Fault[] = []
      const files = [...this.#sharing.flatMap(look => look.files), ...tailwind.modules]
      const plugins = toList(config.postcss?.plugins).filter(Boolean)
      if (plugins.length) await runPostcss(plugins, built.sheet, { from: this.#own.from, config, faults, files })
      this.#compiled = { tailwind, output: new Output(readSheet(built.sheet), built, lower), faults, files }
    }
    this.#compiled ??= previous as Compiled
    return this.#compiled
  }

  /** The fault may lie in another `<style>` of the email. */
  #explain(error: unknown, demand: Demand, looks: readonly Look[]): never {
    if (error instanceof MailError) throw error
    const source = error instanceof CssSyntaxError ? error.source : undefined
    const at = demand.sources[looks.findIndex(({ css }) => css === source)]?.at ?? demand.at
    return fail(problemOf(faultOf(error), at, this.#setup))
  }
}
