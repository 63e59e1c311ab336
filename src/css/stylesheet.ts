import path from 'node:path'
import postcss, { type AcceptedPlugin, CssSyntaxError, type Root } from 'postcss'
import { fail, MailError, messageOf, type Problem } from '../diagnostics/diagnostic.ts'
import { type Origin, offsetAt } from '../diagnostics/origin.ts'
import type { Report } from '../diagnostics/report.ts'
import type { Config } from '../project/config.ts'
import { limitsOf, toList } from '../project/options.ts'
import { kindOfPath } from '../project/paths.ts'
import { readSource } from '../project/read-source.ts'
import { cutToEmail } from './cut.ts'
import { parseCss, readSheet } from './read-sheet.ts'
import type { Item } from './sheet.ts'
import { type Generated, TAILWIND_PACKAGES, type Tailwind, type TailwindConfigs } from './tailwind.ts'
import type { Lower } from './values.ts'

export interface StylesheetSetup {
  root: string
  config: Config
  tailwinds: TailwindConfigs
  lower: Lower
  /** Classes that later emails are likely to have. */
  expectedClasses(): Iterable<string>
}

/** What one email asks of a stylesheet. */
export interface Demand {
  classes: ReadonlySet<string>
  /** Also every class in Tailwind's `content`, as a hook may still add any of them. */
  wholeProject: boolean
  /** The tag that holds the CSS. */
  at: Origin | undefined
  report: Report
  dependencies: Set<string>
}

interface Fault {
  message: string
  file?: string
  line?: number
  column?: number
}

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

const LOCAL_IMPORT = /@import\s+(?!(?:url\(\s*)?["']?(?:[a-z]+:|\/\/|\uFDD0))/i
const USES_TAILWIND =
  /@(?:tailwind|apply|screen|config|layer\s+(?:base|components|utilities))\b|\b(?:theme|screen|config)\(/

function faultOf(error: unknown): Fault {
  if (!(error instanceof CssSyntaxError) && (error as Error).name !== 'CssSyntaxError')
    return { message: messageOf(error) }
  const { reason, file, line, column } = error as CssSyntaxError
  return { message: reason, file, line, column }
}

/** One distinct text of CSS. It is compiled once, and again only when an email brings a utility that it lacks. */
export class Stylesheet {
  readonly #css: string
  readonly #setup: StylesheetSetup
  readonly #from: string
  readonly #candidates = new Set<string>()
  #compiled: Compiled | undefined
  #queue: Promise<unknown> = Promise.resolve()

  constructor(css: string, setup: StylesheetSetup) {
    this.#css = css
    this.#setup = setup
    this.#from = path.join(setup.root, '<style>.css')
  }

  async itemsFor(demand: Demand): Promise<{ items: readonly Item[]; isUnchanged: boolean }> {
    const turn = this.#queue.then(() => this.#update(demand))
    this.#queue = turn.catch(() => undefined)
    const { items, isUnchanged, faults, files, tailwind, generated } = await turn
    for (const fault of faults) demand.report.warn(this.#problemOf(fault, demand))
    for (const file of files) demand.dependencies.add(file)
    if (!tailwind || !generated) return { items, isUnchanged }
    const more = new Set([...generated.safelist, ...(demand.wholeProject ? tailwind.contentCandidates() : [])])
    return {
      items: cutToEmail(items, name => demand.classes.has(name) || more.has(name), tailwind.separator),
      isUnchanged,
    }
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
      this.#compiled = await this.#compile(demand)
      return this.#compiled
    } catch (error) {
      if (error instanceof MailError) throw error
      return fail(this.#problemOf(faultOf(error), demand))
    }
  }

  async #compile(demand: Demand): Promise<Compiled> {
    const { config, lower, tailwinds } = this.#setup
    const faults: Fault[] = []
    const files: string[] = []
    const run = async (plugins: AcceptedPlugin[], root: Root): Promise<void> => {
      const options = { from: this.#from, map: false, ...config.postcss?.options, parser: undefined }
      const { messages } = await postcss(plugins).process(root, options)
      for (const { type, text, file, line, column, node } of messages) {
        if (type === 'dependency') files.push(file)
        if (type === 'warning') faults.push({ message: text, file: node?.source?.input.file, line, column })
      }
    }

    const root = parseCss(this.#css, this.#from, error => faults.push(faultOf(error)))
    const before = root.toString()
    if (LOCAL_IMPORT.test(this.#css)) await run([await this.#importPlugin()], root)

    let tailwind: Tailwind | undefined
    let generated: Generated | undefined
    const imported = root.toString().replace(/\/\*[\s\S]*?\*\//g, '')
    if (USES_TAILWIND.test(imported)) {
      const chosen = tailwinds.get(takeConfigPath(root) ?? config.css?.tailwind)
      const usesClasses = /@tailwind\b/.test(imported)
      const more = usesClasses
        ? [...this.#setup.expectedClasses(), ...(demand.wholeProject ? chosen.contentCandidates() : [])]
        : []
      for (const name of more) this.#candidates.add(name)
      const Once = async (sheet: Root, { result }: postcss.Helpers): Promise<void> => {
        const made = await chosen.generate(sheet, result, usesClasses ? this.#candidates : [])
        if (usesClasses) generated = made
      }
      await run([{ postcssPlugin: 'tailwindcss', Once }], root)
      tailwind = chosen
      if (chosen.file) files.push(chosen.file)
    }
    root.walkDecls(declaration => {
      const value = lower(declaration.value)
      if (value !== declaration.value) declaration.value = value
    })
    const plugins = toList(config.postcss?.plugins).filter(Boolean)
    if (plugins.length) await run(plugins, root)
    return {
      items: readSheet(root),
      isUnchanged: !tailwind && root.toString() === before,
      faults,
      files,
      tailwind,
      generated,
    }
  }

  async #importPlugin(): Promise<AcceptedPlugin> {
    const { root, config } = this.#setup
    const { default: postcssImport } = await import('postcss-import')
    return postcssImport({
      root,
      path: [root, TAILWIND_PACKAGES],
      load: file => readSource(root, file, limitsOf(config)).text,
    })
  }

  #problemOf({ message, file, line, column = 1 }: Fault, { at }: Demand): Problem {
    const problem: Problem = { code: 'bad-css', message: `CSS: ${message.split('\n')[0]}`, at }
    if (line === undefined) return problem
    if (file && kindOfPath(file) === 'file') {
      const source = readSource(this.#setup.root, file, limitsOf(this.#setup.config))
      return { ...problem, at: { file: source, offset: offsetAt(source.text, { line, column }), usedAt: at } }
    }
    if (at?.offset === undefined || !/^<style/i.test(at.file.text.slice(at.offset, at.offset + 6))) return problem
    const start = at.file.text.indexOf('>', at.offset) + 1
    return { ...problem, at: { ...at, offset: start + offsetAt(at.file.text.slice(start), { line, column }) } }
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
