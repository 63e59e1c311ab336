import path from 'node:path'
import { type Diagnostic, fail } from '../diagnostics/diagnostic.ts'
import type { Config } from '../project/config.ts'
import { toList } from '../project/options.ts'
import { displayPath, isWithin } from '../project/paths.ts'
import type { Placement } from '../project/sources.ts'
import type { RuntimeSource } from '../target/runtime-source.ts'
import type { EmittedFile } from '../template/frame.ts'
import { Modules } from './modules.ts'
import type { Product } from './produce.ts'
import type { Stage } from './stage.ts'
import type { Targets } from './targets.ts'

/** Paths start at the project root and have forward slashes. */
export interface BuiltEmail {
  source: string
  output: string
  /** The plain-text file, if there is one. */
  textOutput?: string
  /** With `build.samples`, the file that shows an email with `input` filled with its sample. */
  sampleOutput?: string
  /** The size of the HTML. */
  bytes: number
}

/** Gives each file of a build its place, and stages it. */
export class Output {
  readonly modules: Modules
  /** Those of the emails that were added. */
  readonly warnings: Diagnostic[] = []
  readonly #root: string
  readonly #config: Config
  readonly #folder: string
  readonly #targets: Targets
  readonly #stage: Stage
  readonly #emitted = new Set<EmittedFile>()

  constructor(root: string, config: Config, folder: string, targets: Targets, stage: Stage) {
    this.modules = new Modules(folder)
    this.#root = root
    this.#config = config
    this.#folder = folder
    this.#targets = targets
    this.#stage = stage
  }

  addEmail(product: Product): BuiltEmail {
    const { source, html, text, files, sendable } = product
    this.warnings.push(...product.warnings)
    const places = this.#targets.ofEmail(product, sendable ? { ...product, text: '' } : product)
    const beside = (extension: string): string => places.html.replace(/(\.[^./\\]+)?$/, extension)
    const write = (target: string, content: string): string => this.#write(target, content, source)
    const built = { source: displayPath(this.#root, source), bytes: Buffer.byteLength(html) }
    for (const file of files) this.#addEmitted(file)
    if (!sendable)
      return {
        ...built,
        output: write(places.html, html),
        ...(text !== undefined && { textOutput: write(places.text, text) }),
      }

    const sample = product.hasInput &&
      product.config.build?.samples && { sampleOutput: write(beside('.sample.html'), html) }
    if ('module' in sendable) {
      write(beside('.d.ts'), sendable.module.types)
      return { ...built, output: write(beside('.js'), this.modules.add(beside('.js'), sendable.module)), ...sample }
    }
    const { templates } = sendable
    write(beside('.subject.txt'), templates.subject)
    return {
      ...built,
      output: write(places.html, templates.html),
      textOutput: write(places.text, templates.text),
      ...sample,
    }
  }

  /** Adds what the modules share. */
  addIndex(runtime: RuntimeSource): void {
    for (const [target, content] of this.modules.shared(runtime))
      this.#write(target, content, path.join(this.#root, 'the index of modules'))
  }

  addAsset({ source, target }: Placement): void {
    const { i18n, baseURL, baseUrl } = this.#config
    // Without a base URL, an email finds its images beside itself.
    const locales = baseURL || baseUrl || !isWithin(this.#folder, target) ? [] : toList(i18n?.locales)
    for (const locale of new Set(['', ...locales])) {
      const copy = path.join(this.#folder, locale, path.relative(this.#folder, target))
      this.#targets.claim(copy, source)
      this.#stage.copy(source, copy)
    }
  }

  #addEmitted(file: EmittedFile): void {
    if (this.#emitted.has(file)) return
    this.#emitted.add(file)
    const target = path.join(this.#folder, file.path.replaceAll('\\', '/'))
    if (!isWithin(this.#folder, path.dirname(target))) {
      fail({
        code: 'unsafe-output',
        message: `emitFile cannot write "${file.path}", which is outside the output folder.`,
        at: file.at,
      })
    }
    this.#write(
      target,
      typeof file.content === 'string' ? file.content : Buffer.from(file.content),
      path.resolve(this.#root, file.at.file.path),
    )
  }

  #write(target: string, content: string | Buffer, source: string): string {
    this.#targets.claim(target, source)
    this.#stage.write(target, content)
    return displayPath(this.#root, target)
  }
}
