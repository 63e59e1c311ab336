import path from 'node:path'
import { fail } from '../diagnostics/diagnostic.ts'
import type { Config } from '../project/config.ts'
import { toList } from '../project/options.ts'
import { displayPath, isWithin } from '../project/paths.ts'
import type { Placement } from '../project/sources.ts'
import type { EmittedFile } from '../template/frame.ts'
import type { Product } from './produce.ts'
import type { Stage } from './stage.ts'
import type { Targets } from './targets.ts'

/** Paths start at the project root and have forward slashes. */
export interface BuiltEmail {
  source: string
  output: string
  /** The plain-text file, if there is one. */
  textOutput?: string
  /** The size of the HTML. */
  bytes: number
}

/** Gives each file of a build its place, and stages it. */
export class Output {
  readonly #root: string
  readonly #config: Config
  readonly #folder: string
  readonly #targets: Targets
  readonly #stage: Stage
  readonly #emitted = new Set<EmittedFile>()

  constructor(root: string, config: Config, folder: string, targets: Targets, stage: Stage) {
    this.#root = root
    this.#config = config
    this.#folder = folder
    this.#targets = targets
    this.#stage = stage
  }

  addEmail(product: Product): BuiltEmail {
    const { source, html, text, files } = product
    const places = this.#targets.ofEmail(product, product)
    for (const file of files) this.#addEmitted(file)
    return {
      source: displayPath(this.#root, source),
      output: this.#write(places.html, html, source),
      ...(text !== undefined && { textOutput: this.#write(places.text, text, source) }),
      bytes: Buffer.byteLength(html),
    }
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
