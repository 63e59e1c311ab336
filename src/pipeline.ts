import type { Block } from './css/sheet.ts'
import type { Stylesheets } from './css/stylesheets.ts'
import type { Diagnostic } from './diagnostics/diagnostic.ts'
import { positionAt, type SourceFile } from './diagnostics/origin.ts'
import { Report } from './diagnostics/report.ts'
import { type Emitted, emit } from './emit/index.ts'
import { checkConfig } from './project/check-config.ts'
import type { Config } from './project/config.ts'
import { findFrontMatter } from './project/front-matter.ts'
import { cloneConfig, merge } from './project/merge.ts'
import { limitsOf } from './project/options.ts'
import type { Node } from './syntax/tree.ts'
import { createExpansion, type Expansion, expand } from './template/expand.ts'
import { readFrontMatter } from './template/front-matter.ts'
import type { Library } from './template/library.ts'
import { parseTemplate } from './template/parse-template.ts'
import { type Email, reparse } from './transforms/email.ts'
import { transform } from './transforms/index.ts'
import { expandLinks } from './transforms/links.ts'
import { pluginsOf, RENDER_HOOKS, runAfterRender, runHook, runPlugins } from './transforms/user-code.ts'

/** What a compiler keeps from one email to the next. */
export interface Shared {
  library: Library
  stylesheets: Stylesheets
}

/** What a caller can ask of one run, beyond the config. */
export type Request = Pick<Email, 'onStyled'>

export interface Outcome extends Emitted {
  config: Config
  /** The finished email as a tree and as CSS, with the place that each node came from. */
  tree: Node[]
  blocks: Block[]
  warnings: Diagnostic[]
  /** The absolute paths of the components, stylesheets and other files that went into the email. */
  dependencies: Set<string>
  /** The front matter strings that expressions had a part in. */
  computed: Set<unknown>
}

export async function runPipeline(
  file: SourceFile,
  projectConfig: Config,
  shared: Shared,
  request: Request,
): Promise<Outcome> {
  const { email, expansion, bodyStart, computed } = load(file, projectConfig, shared)
  email.onStyled = request.onStyled
  const template = await parse(email, bodyStart, shared)
  email.tree = await expand(template.nodes, template.file, email.config, expansion)
  expandLinks(email)
  await runAfterRender(email)
  await transform(email)
  const emitted = await emit(email)
  return {
    ...emitted,
    config: email.config,
    tree: email.tree,
    blocks: email.blocks,
    warnings: email.report.warnings,
    dependencies: email.dependencies,
    computed,
  }
}

interface Loaded {
  email: Email
  expansion: Expansion
  bodyStart: number
  computed: Set<unknown>
}

function load(file: SourceFile, projectConfig: Config, { library, stylesheets }: Shared): Loaded {
  const report = new Report()
  report.lenient = !!projectConfig.lenient
  const expansion = createExpansion(library, report)
  const block = findFrontMatter(file)
  const { data, computed } = block
    ? readFrontMatter(file, block, projectConfig, expansion)
    : { data: {}, computed: new Set() }
  if (block) checkConfig(data, file, report)
  const merged = merge(projectConfig, data)
  const config = RENDER_HOOKS.some(name => merged[name]) ? cloneConfig(merged) : merged
  report.lenient = !!config.lenient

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
  }
  return { email, expansion, bodyStart: block?.bodyStart ?? 0, computed }
}

/** Parses the email's body, once `beforeRender` and the early plugins have had their turn. */
async function parse(
  email: Email,
  bodyStart: number,
  { library }: Shared,
): Promise<{ nodes: Node[]; file: SourceFile }> {
  const body = email.file.text.slice(bodyStart)
  let text = await runHook('beforeRender', body, email)
  if (email.config.beforeRender) email.dialect = library.dialectOf(email.config)
  const plugins = pluginsOf(email, 'before')
  if (plugins.length) text = await runPlugins(plugins, reparse(text, email), email)

  // A hook that wraps the body moves its lines, and messages have to give the lines of the file.
  const lineShift = positionAt(email.file.text, bodyStart).line - positionAt(text, Math.max(0, text.indexOf(body))).line
  const [file, start] = text === body ? [email.file, bodyStart] : [{ path: email.file.path, text, lineShift }, 0]
  return { nodes: parseTemplate(file, start, email.dialect, limitsOf(email.config), email.report), file }
}
