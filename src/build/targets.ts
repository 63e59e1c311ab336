import { realpathSync } from 'node:fs'
import path from 'node:path'
import { fail, inFile } from '../diagnostics/diagnostic.ts'
import { Report } from '../diagnostics/report.ts'
import type { Outcome } from '../pipeline.ts'
import { Cache } from '../project/cache.ts'
import type { Config } from '../project/config.ts'
import { groupsOf, optionsOf } from '../project/options.ts'
import { displayPath, isWithin, kindOfPath } from '../project/paths.ts'
import { outputFolderOf, type Placement, type Sources } from '../project/sources.ts'
import { searchPathsOf } from '../template/find-component.ts'

type Placing = Pick<Outcome, 'config' | 'computed' | 'text'>

/** A path with the links in its existing part followed. */
function realPath(file: string): string {
  try {
    return realpathSync.native(file)
  } catch {
    const parent = path.dirname(file)
    return parent === file ? file : path.join(realPath(parent), path.basename(file))
  }
}

function withExtension(file: string, extension: string): string {
  return `${file.slice(0, file.length - path.extname(file).length)}.${extension.replace(/^\./, '')}`
}

/** Decides where each file goes, and refuses a place that would harm the project or another output. */
export class Targets {
  /** Holds the collisions that a lenient project goes on after. */
  readonly report = new Report()
  readonly #root: string
  readonly #outputFolders: string[]
  readonly #sourceFiles: Set<string>
  readonly #componentFolders: string[]
  readonly #claims = new Map<string, string>()
  readonly #realFolders = new Cache<string, string>()

  constructor(root: string, config: Config, { emails, assets }: Sources) {
    this.#root = root
    this.report.lenient = !!config.lenient
    this.#outputFolders = groupsOf(config).map(group => outputFolderOf(root, config, group))
    this.#sourceFiles = new Set([...emails, ...assets].map(({ source }) => this.#real(source)))
    const folders = searchPathsOf(config, root).folders.filter(folder => kindOfPath(folder) && folder !== root)
    // An app may keep the built emails in a folder named `templates`, where components are looked for too.
    this.#componentFolders = folders.filter(folder => /(components|layouts)$/.test(folder)).map(realPath)

    const sources = [realPath(root), ...emails.map(({ source }) => this.#real(source)), ...this.#componentFolders]
    for (const outputFolder of this.#outputFolders) {
      const output = realPath(outputFolder)
      const held = sources.find(one => isWithin(output, one))
      if (held === undefined) continue
      fail({
        code: 'unsafe-output',
        message: `The output folder "${displayPath(root, outputFolder) || '.'}" holds ${displayPath(realPath(root), held) || 'the project itself'}.`,
        hint: 'Set build.output.path to a folder without sources.',
      })
    }
  }

  /** Where an email's HTML and its plain text go. */
  ofEmail({ source, target, extension: groupExtension }: Placement, outcome: Placing): { html: string; text: string } {
    const { permalink, plaintext, build } = outcome.config
    const extension = build?.output?.extension ?? groupExtension
    const stem = permalink ? path.resolve(this.#root, permalink) : target
    const html = extension
      ? withExtension(stem, extension)
      : permalink
        ? stem
        : withExtension(stem, path.extname(stem).toLowerCase())

    const { path: textPath = typeof plaintext === 'string' ? plaintext : '', extension: textExtension = 'txt' } =
      optionsOf(plaintext)?.output ?? {}
    const textStem = permalink
      ? stem
      : path.extname(textPath)
        ? path.resolve(this.#root, textPath)
        : path.join(path.dirname(target), textPath, path.basename(target))
    const text = withExtension(textStem, textExtension)

    this.#checkBounds(html, [permalink, extension], source, outcome)
    if (outcome.text !== undefined) this.#checkBounds(text, [permalink, textPath, textExtension], source, outcome)
    return { html, text }
  }

  /** Reserves a file for one source. */
  claim(target: string, source: string): void {
    const real = this.#real(target)
    const [name, at] = [displayPath(this.#root, target), inFile(displayPath(this.#root, source))]
    const isProtected =
      /^(\.git\/|\.mail\/|node_modules\/|package(-lock)?\.json$|([\w-]+\.)?config(\.[\w-]+)?\.[cm]?[jt]s$)/.test(name)
    if (isProtected || this.#sourceFiles.has(real) || this.#componentFolders.some(folder => isWithin(folder, real))) {
      fail({ code: 'unsafe-output', message: `The output ${name} would overwrite a source of the project.`, at })
    }
    // Names that differ only in case are one file on macOS and Windows.
    const key = real.normalize().toLowerCase()
    const owner = this.#claims.get(key)
    this.#claims.set(key, owner ?? source)
    if (owner === undefined) return
    const isOneFile = owner === source
    this.report.mistake({
      code: 'output-collision',
      message: `${isOneFile ? `Two emails from ${at.file.path}` : `${displayPath(this.#root, owner)} and ${at.file.path}`} would both be written to ${name}.`,
      at,
      hint: isOneFile
        ? 'Look for two entries of its collection that give the same path.'
        : 'Rename one, or change its permalink or extension.',
    })
  }

  /** An author may send an email anywhere in the project. Data may not send it out of the output folder. */
  #checkBounds(target: string, settings: unknown[], source: string, { computed, config }: Placing): void {
    if (this.#outputFolders.some(folder => isWithin(folder, target))) return
    const isFromData = settings.some(setting => computed.has(setting))
    if (!isFromData && (config.lenient || isWithin(this.#root, target))) return
    fail({
      code: 'unsafe-output',
      message: `The output path ${displayPath(this.#root, target)} ${isFromData ? 'comes from data and leaves the output folder' : 'leaves the project and its output folder'}.`,
      at: inFile(displayPath(this.#root, source)),
      hint: `A permalink starts at the project root, as in ${displayPath(this.#root, this.#outputFolders[0] ?? '')}/name.html.`,
    })
  }

  #real(file: string): string {
    const folder = path.dirname(file)
    return path.join(
      this.#realFolders.get(folder, () => realPath(folder)),
      path.basename(file),
    )
  }
}
