import { mkdirSync } from 'node:fs'
import path from 'node:path'
import type { ProjectCompiler } from '../compiler.ts'
import { fail, inFile } from '../diagnostics/diagnostic.ts'
import type { Outcome, Request } from '../pipeline.ts'
import type { Target } from '../project/config/language.ts'
import type { Config } from '../project/config.ts'
import { displayPath } from '../project/paths.ts'
import type { Placement } from '../project/sources.ts'
import type { Variant } from '../project/variants.ts'
import type { RuntimeSource, Sendable } from './send-time.ts'

/** One email, rendered, with the place that its source and variant give it. It is plain data, so a worker can send it. */
export interface Product
  extends Placement,
    Pick<Outcome, 'html' | 'text' | 'warnings' | 'hasInput' | 'files' | 'dependencies' | 'computed'> {
  /** Only what decides where it is written. */
  config: Config
  sendable?: Sendable
}

/** The file that the `path` of a collection's entry names. Data cannot lead it out of `folder`. */
function entryTarget(written: unknown, folder: string, source: string, { entry }: Variant): string {
  const segments = String(written).replace(/^\//, '').replace(/\/$/, '/index').split(/[\\/]/)
  if (segments.some(segment => /^(\.|$)|[<>:"|?*]|\{\{|\p{Cc}/u.test(segment))) {
    fail({
      code: 'unsafe-output',
      message: `For the ${entry?.name} "${entry?.label}", the path is "${written}", which is no file name inside the output folder.`,
      at: inFile(source),
      hint: 'Look for an empty or missing field in the data, or use the slugify filter.',
    })
  }
  const target = path.join(folder, ...segments)
  return /\.[a-z]\w*$/i.test(target) ? target : `${target}.html`
}

/** Renders the emails of a build. */
export class Producer {
  readonly #compiler: ProjectCompiler
  readonly #outputFolder: string
  readonly #target: Target | undefined
  #runtime: RuntimeSource | undefined

  /** `target` is stronger than the config's. */
  constructor(compiler: ProjectCompiler, outputFolder: string, target: Target | undefined) {
    this.#compiler = compiler
    this.#outputFolder = outputFolder
    this.#target = target
  }

  async runtime(): Promise<RuntimeSource> {
    this.#runtime ??= new (await import('./send-time.ts')).RuntimeSource()
    return this.#runtime
  }

  /** The emails that one file gives. */
  async produce(email: Placement): Promise<Product[]> {
    const products: Product[] = []
    for (const variant of this.#compiler.variantsOf(email.source)) products.push(await this.#produce(email, variant))
    return products
  }

  async #produce(email: Placement, variant: Variant): Promise<Product> {
    const { root, config } = this.#compiler
    const { source } = email
    const base = email.folder ?? this.#outputFolder
    const folder = path.join(base, variant.locale ?? '')
    const place = path.join(folder, path.relative(base, email.target))
    // Hooks written for Maizzle put files of their own there.
    if (config.lenient && (config.afterRender || config.afterTransformers))
      mkdirSync(path.dirname(place), { recursive: true })

    const run = (request?: Request): Promise<Outcome> =>
      this.#compiler.compileFile(source, { ...request, place: displayPath(root, place), variant })
    const outcome = await run()
    const target = variant.entry ? entryTarget(outcome.config.path, folder, displayPath(root, source), variant) : place
    const language = this.#target ?? outcome.config.build?.target ?? 'handlebars'
    const isForSending = outcome.hasInput || !['handlebars', 'liquid', 'jinja', 'go'].includes(language)
    const sendable = isForSending
      ? await (await import('./send-time.ts')).toSendable(run, outcome, language, await this.runtime())
      : undefined
    if (sendable) this.#compiler.clock?.lap('send time')
    const { html, text, warnings, hasInput, files, dependencies } = outcome
    const { permalink, plaintext, build, lenient } = outcome.config
    const computed = new Set([...outcome.computed].filter(value => typeof value === 'string'))
    const placing = { config: { permalink, plaintext, build, lenient }, computed }
    return { ...email, ...placing, target, html, text, warnings, hasInput, files, dependencies, sendable }
  }
}
