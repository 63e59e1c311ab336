import path from 'node:path'
import type { AcceptedPlugin, Helpers, Root } from 'postcss'
import { fail, MailError } from '../diagnostics/diagnostic.ts'
import { limitsOf, toList } from '../project/options.ts'
import { readSource } from '../project/read-source.ts'
import { requirePackage } from '../project/require.ts'
import { cutToEmail, withoutUnusedKeyframes } from './cut.ts'
import { type CssSource, type Demand, type StylesheetSetup, type Supply, USES_TAILWIND } from './demand.ts'
import { type Fault, faultOf, problemOf, runPostcss } from './faults.ts'
import { inlineImports } from './imports.ts'
import { parseCss, readSheet } from './read-sheet.ts'
import type { Item } from './sheet.ts'
import { findEntry, type Generated, type Tailwind } from './tailwind.ts'

interface Compiled {
  items: readonly Item[]
  /** Nothing in it changed, so its text can stay as written. */
  isUnchanged: boolean
  faults: Fault[]
  files: string[]
  tailwind?: Tailwind
  /** Present if the CSS depends on the classes in use. */
  generated?: Generated
}

/** Whether a rule holds another, or an at-rule with a block. */
function isNested(root: Root): boolean {
  return root.walkRules(rule => (rule.some(child => 'nodes' in child && !!child.nodes) ? false : undefined)) === false
}

/** One distinct text of CSS. It is compiled once, and again only when an email brings a utility that it lacks. */
export class Stylesheet {
  readonly #css: string
  readonly #setup: StylesheetSetup
  readonly #from: string
  readonly #candidates = new Set<string>()
  #compiled: Compiled | undefined
  #queue: Promise<unknown> = Promise.resolve()

  constructor({ css, from }: CssSource, setup: StylesheetSetup) {
    this.#css = css
    this.#setup = setup
    this.#from = from
  }

  async itemsFor(demand: Demand): Promise<Supply> {
    const turn = this.#queue.then(() => this.#update(demand))
    this.#queue = turn.catch(() => undefined)
    const { items, isUnchanged, faults, files, tailwind, generated } = await turn
    for (const fault of faults) demand.report.warn(problemOf(fault, demand.at, this.#setup))
    for (const file of files) demand.dependencies.add(file)
    if (!tailwind || !generated) return { items, isUnchanged }
    const more = new Set([...generated.safelist, ...(demand.wholeProject ? tailwind.contentCandidates() : [])])
    const kept = cutToEmail(items, name => demand.classes.has(name) || more.has(name), tailwind.separator)
    return { items: withoutUnusedKeyframes(kept), isUnchanged }
  }

  reads(files: readonly string[]): boolean {
    return !this.#compiled || this.#compiled.files.some(file => files.includes(file))
  }

  async #update(demand: Demand): Promise<Compiled> {
    const compiled = this.#compiled
    if (compiled && !compiled.generated) return compiled
    const wanted = [...demand.classes, ...((demand.wholeProject && compiled?.tailwind?.contentCandidates()) || [])]
    const fresh = wanted.filter(name => !this.#candidates.has(name))
    for (const name of fresh) this.#candidates.add(name)
    if (compiled && !(fresh.length && compiled.generated?.knowsAny(fresh))) return compiled
    this.#compiled = undefined
    try {
      this.#compiled = await this.#compile(demand, compiled)
      return this.#compiled
    } catch (error) {
      if (error instanceof MailError) throw error
      return fail(problemOf(faultOf(error), demand.at, this.#setup))
    }
  }

  async #compile(demand: Demand, earlier: Compiled | undefined): Promise<Compiled> {
    const { config, lower, tailwinds } = this.#setup
    const faults: Fault[] = []
    const files: string[] = []
    const run = (plugins: AcceptedPlugin[], root: Root): Promise<void> =>
      runPostcss(plugins, root, { from: this.#from, config, faults, files })

    const root = parseCss(this.#css, this.#from, error => faults.push(faultOf(error)))
    const before = root.toString()
    const read = (file: string): string => {
      files.push(file)
      return readSource(this.#setup.root, file, limitsOf(config)).text
    }
    inlineImports(root, { root: this.#setup.root, read }, findEntry)
    if (isNested(root)) await run([requirePackage('tailwindcss/nesting')()], root)

    let tailwind: Tailwind | undefined
    let generated: Generated | undefined
    const imported = root.toString().replace(/\/\*[\s\S]*?(?:\*\/|$)/g, '')
    if (USES_TAILWIND.test(imported)) {
      const chosen = tailwinds.get(takeConfigPath(root) ?? config.css?.tailwind)
      const usesClasses = /@tailwind\b/.test(imported)
      const more = usesClasses
        ? [...this.#setup.expectedClasses(), ...(demand.wholeProject ? chosen.contentCandidates() : [])]
        : []
      for (const name of more) this.#candidates.add(name)
      const Once = async (sheet: Root, { result }: Helpers): Promise<void> => {
        const made = await chosen.generate(sheet, result, usesClasses ? this.#candidates : [], earlier?.generated)
        if (usesClasses) generated = made
      }
      await run([{ postcssPlugin: 'tailwindcss', Once }], root)
      tailwind = chosen
      files.push(...chosen.files)
    }
    root.walkDecls(declaration => {
      const value = lower(declaration.value)
      if (value !== declaration.value) declaration.value = value
    })
    const plugins = toList(config.postcss?.plugins).filter(Boolean)
    if (plugins.length) await run(plugins, root)
    return {
      items: readSheet(root, earlier?.items),
      isUnchanged: !tailwind && root.toString() === before,
      faults,
      files,
      tailwind,
      generated,
    }
  }
}

/** Takes `@config "file"` out of a stylesheet. The path starts at the file that says it. */
function takeConfigPath(root: Root): string | undefined {
  let found: string | undefined
  root.walkAtRules('config', rule => {
    found = path.resolve(path.dirname(rule.source?.input.file ?? ''), rule.params.replace(/^["']|["']$/g, ''))
    rule.remove()
  })
  return found
}
