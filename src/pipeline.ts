import type { Block } from './css/sheet.ts'
import type { Stylesheets } from './css/stylesheets.ts'
import type { Clock } from './diagnostics/clock.ts'
import type { Diagnostic } from './diagnostics/diagnostic.ts'
import { positionAt, type SourceFile } from './diagnostics/origin.ts'
import { Report } from './diagnostics/report.ts'
import { type Emitted, emit } from './emit/index.ts'
import { checkConfig } from './project/check-config.ts'
import type { Config } from './project/config.ts'
import { findFrontMatter } from './project/front-matter.ts'
import { cloneConfig, isPlainObject, merge } from './project/merge.ts'
import { onOneLine } from './runtime/input.ts'
import type { Node } from './syntax/tree.ts'
import { expand } from './template/expand.ts'
import { createExpansion, type Expansion, type Surroundings } from './template/expansion.ts'
import type { EmittedFile } from './template/frame.ts'
import { readFrontMatter } from './template/front-matter.ts'
import type { Holes } from './template/input/holes.ts'
import { untilSettled } from './template/pending.ts'
import type { Email } from './transforms/email.ts'
import { transform } from './transforms/index.ts'
import { expandLinks } from './transforms/links.ts'
import { runAfterRender, runBeforeExpansion, runHook } from './transforms/user-code.ts'

/** What a compiler keeps from one email to the next. */
export interface Shared extends Pick<Surroundings, 'library' | 'pages'> {
  stylesheets: Stylesheets
  clock?: Clock
}

/** What a caller can ask of one run, beyond the config. */
export type Request = Pick<Email, 'onStyled' | 'wantsText'> &
  Partial<Pick<Surroundings, 'variables' | 'input' | 'keepsHoles'>>

export interface Outcome extends Emitted {
  file: SourceFile
  config: Config
  /** Its front matter declares `input`. */
  hasInput: boolean
  /** From `subject` in the front matter, or else `title`. */
  subject?: string
  /** The finished email as a tree and as CSS, with the place that each node came from. */
  tree: Node[]
  blocks: Block[]
  warnings: Diagnostic[]
  /** The absolute paths of the components, stylesheets and other files that went into the email. */
  dependencies: Set<string>
  /** The front matter strings that expressions had a part in. */
  computed: Set<unknown>
  /** What its `<script build>` tags have asked for. */
  files: Set<EmittedFile>
  /** Present if the input was left open. It can read the markers in the HTML, the text and the subject. */
  holes?: Holes
}

export async function runPipeline(
  file: SourceFile,
  projectConfig: Config,
  shared: Shared,
  request: Request,
): Promise<Outcome> {
  const loaded = await load(file, projectConfig, shared, request)
  const { email, expansion, bodyStart } = loaded
  const source = await prepareSource(email, bodyStart, shared)
  shared.clock?.lap('load')
  email.tree = await expand(source.file, source.start, email.config, expansion)
  expandLinks(email)
  await runAfterRender(email)
  shared.clock?.lap('parse and expand')
  await transform(email, shared.clock)
  const emitted = await emit(email)
  shared.clock?.lap('emit')
  return outcomeOf(loaded, emitted)
}

function outcomeOf({ email, expansion, computed }: Loaded, emitted: Emitted): Outcome {
  const { file, config, tree, blocks, report, dependencies } = email
  const subject = [config.subject, config.title].find(one => one !== undefined && typeof one !== 'function')
  const { files, holes } = expansion
  return {
    subject: subject === undefined ? undefined : onOneLine(String(subject)),
    ...emitted,
    config,
    tree,
    blocks,
    warnings: report.warnings,
    dependencies,
    computed,
    file,
    hasInput: isPlainObject(email.matter.input),
    files,
    holes,
  }
}

interface Loaded {
  email: Email
  expansion: Expansion
  bodyStart: number
  computed: Set<unknown>
}

async function load(file: SourceFile, projectConfig: Config, shared: Shared, request: Request): Promise<Loaded> {
  const { library, stylesheets } = shared
  const report = new Report()
  report.lenient = !!projectConfig.lenient
  const expansion = createExpansion({ ...shared, variables: {}, ...request }, report)
  const block = findFrontMatter(file)
  const ownConfig = cloneConfig(projectConfig)
  const { data, computed } = await untilSettled(report, () => readFrontMatter(file, block, ownConfig, expansion))
  if (block) checkConfig(data, file, report)
  const config = merge(ownConfig, data)
  report.lenient = !!config.lenient
  const { bound, holes } = expansion
  if (bound) config.input = bound.value
  if (config.locale && !config.dir && library.isTranslated(config)) {
    config.dir = (await import('./project/locales.ts')).directionOf(String(config.locale))
  }

  const email: Email = {
    root: library.root,
    file,
    matter: data,
    config,
    dialect: library.dialectOf(config),
    report,
    stylesheets,
    dependencies: expansion.dependencies,
    tree: [],
    blocks: [],
    overrides: new Map(),
    compiledFrom: new Map(),
    onStyled: request.onStyled,
    holes,
    wantsText: request.wantsText,
    deferUrl: holes && ((url, step) => library.features.need('openInput').deferUrl(url, step, holes.markers)),
  }
  return { email, expansion, bodyStart: block?.bodyStart ?? 0, computed }
}

/** The email's markup, once `beforeRender` and the early plugins have had their turn. */
async function prepareSource(
  email: Email,
  bodyStart: number,
  { library }: Shared,
): Promise<{ file: SourceFile; start: number }> {
  const body = email.file.text.slice(bodyStart)
  let text = await runHook('beforeRender', body, email)
  if (email.config.beforeRender) email.dialect = library.dialectOf(email.config)
  text = await runBeforeExpansion(text, email)
  if (text === body) return { file: email.file, start: bodyStart }

  // A hook that wraps the body moves its lines, and messages have to give the lines of the file.
  const lineShift = positionAt(email.file.text, bodyStart).line - positionAt(text, Math.max(0, text.indexOf(body))).line
  return { file: { path: email.file.path, text, lineShift }, start: 0 }
}
