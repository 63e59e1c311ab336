import path from 'node:path'
import { type Diagnostic, diagnose, fail, MailError } from '../diagnostics/diagnostic.ts'
import type { Limits } from '../diagnostics/limits.ts'
import type { Origin } from '../diagnostics/origin.ts'
import { Report } from '../diagnostics/report.ts'
import { nearest } from '../diagnostics/suggest.ts'
import { Cache } from '../project/cache.ts'
import { Collections } from '../project/collections.ts'
import type { Config } from '../project/config.ts'
import { limitsOf } from '../project/options.ts'
import { displayPath, kindOfPath } from '../project/paths.ts'
import { readSource } from '../project/read-source.ts'
import { compileTemplate } from './compile.ts'
import { Dialect, spellingOf } from './dialect.ts'
import { ComponentFinder, searchPathsOf } from './find-component.ts'
import type { ComponentSource, Template } from './frame.ts'
import { parseTemplate } from './parse-template.ts'
import { Sandbox } from './sandbox.ts'
import { compileScript } from './scripts.ts'

interface Loaded {
  template: Template
  warnings: Diagnostic[]
}

/** A compiler's templates. Each component is read, parsed and compiled once for each way of spelling the language. */
export class Library {
  readonly root: string
  readonly sandbox = new Sandbox()
  readonly collections: Collections
  readonly #dialects = new Cache<string, Dialect>()
  readonly #finders = new Cache<string, ComponentFinder>()
  readonly #loaded = new Cache<Dialect, Cache<string, Loaded>>()

  constructor(root: string) {
    this.root = root
    this.collections = new Collections(root)
  }

  dialectOf(config: Config): Dialect {
    const spelling = spellingOf(config)
    return this.#dialects.get(JSON.stringify(spelling), () => new Dialect(spelling))
  }

  /** The components of one email. The files that it turns out to use are added to `dependencies`. */
  componentsFor(config: Config, report: Report, dependencies: Set<string>): ComponentSource {
    const dialect = this.dialectOf(config)
    const limits = limitsOf(config)
    const paths = searchPathsOf(config, this.root)
    const finder = this.#finders.get(JSON.stringify(paths), () => new ComponentFinder(paths))
    const loaded = this.#loaded.get(dialect, () => new Cache())
    const used = new Set<string>()

    return {
      find: (tag, source, at) => {
        const isNamed = dialect.componentPrefix.test(tag)
        // On an x-tag, `src` names the file only if it is a component's; else it is a prop like any other.
        const isComponentFile =
          source !== undefined && (!isNamed || paths.extensions.includes(path.extname(source).slice(1)))
        const byPath = isComponentFile ? finder.byPath(source) : undefined
        const file = byPath ?? (isNamed ? finder.byName(tag.replace(dialect.componentPrefix, '')) : undefined)
        if (!file)
          return config.components?.strict === false ? undefined : this.#missing(tag, source, finder, dialect, at)

        dependencies.add(file)
        const { template, warnings } = loaded.get(file, () => this.#load(file, dialect, limits, report.lenient, at))
        if (!used.has(file)) report.warnings.push(...warnings)
        used.add(file)
        return { template, byPath: byPath !== undefined }
      },
    }
  }

  #load(absolute: string, dialect: Dialect, limits: Limits, lenient: boolean, at: Origin): Loaded {
    const report = new Report()
    report.lenient = lenient
    try {
      const file = readSource(this.root, absolute, limits, at)
      const template = compileTemplate(parseTemplate(file, 0, dialect, limits, report), file, dialect, this.sandbox)
      const sibling = absolute.replace(/\.[^.]+$/, '.js')
      if (kindOfPath(sibling) === 'file') {
        const script = readSource(this.root, sibling, limits, at)
        template.propsScripts.unshift(compileScript(script.text, script, 0, this.sandbox))
      }
      return { template, warnings: report.warnings }
    } catch (error) {
      if (!(error instanceof MailError)) throw error
      const { chain } = diagnose('error', { code: 'missing-component', message: '', at: { file: at.file, usedAt: at } })
      throw new MailError(error.diagnostics.map(diagnostic => ({ ...diagnostic, chain })))
    }
  }

  #missing(tag: string, source: string | undefined, finder: ComponentFinder, dialect: Dialect, at: Origin): never {
    const prefix = dialect.componentPrefix.exec(tag)?.[0]
    if (prefix === undefined) {
      const attribute = dialect.spelling.sourceAttribute
      const message = source ? `There is no component at ${source}.` : `<${tag}> needs a "${attribute}" attribute.`
      return fail({
        code: 'missing-component',
        message,
        at,
        hint: 'The path starts at the project root, or at components.root.',
      })
    }
    const name = tag.slice(prefix.length)
    const suggestion = nearest(name, finder.names())
    const folders = finder.paths.folders.filter(kindOfPath).map(folder => `${displayPath(this.root, folder) || '.'}/`)
    return fail({
      code: 'missing-component',
      message: `There is no component <${tag}>.`,
      at,
      hint: suggestion
        ? `Did you mean <${prefix}${suggestion}>?`
        : `Create ${name.replaceAll('.', '/')}.html in ${folders.join(' or ') || 'components/'}.`,
    })
  }
}
