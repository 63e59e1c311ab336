import type { SourceFile } from '../diagnostics/origin.ts'
import type { Report } from '../diagnostics/report.ts'
import type { Config } from '../project/config.ts'
import { merge } from '../project/merge.ts'
import { limitsOf } from '../project/options.ts'
import type { Node } from '../syntax/tree.ts'
import { compileTemplate } from './compile.ts'
import { runLocalsScripts } from './component.ts'
import { expressionOptionsOf } from './dialect.ts'
import { loadResponse, PendingFetch } from './fetch.ts'
import type { Frame, Run } from './frame.ts'
import type { Library } from './library.ts'
import { createScope } from './sandbox.ts'
import { createScriptHelpers } from './script-helpers.ts'
import { runScripts } from './scripts.ts'
import { resolveLeftovers } from './slots.ts'

/** What front matter and the body of one email share. */
export interface Expansion extends Pick<Run, 'report' | 'authoredTags' | 'matterSpellings'> {
  library: Library
  /** The files that the email is made from. */
  dependencies: Set<string>
}

export function createExpansion(library: Library, report: Report): Expansion {
  return { library, report, dependencies: new Set(), authoredTags: new Set(), matterSpellings: new Map() }
}

export function createFrame(config: Config, expansion: Expansion, responses: Run['responses'] = new Map()): Frame {
  const { library, report, dependencies, authoredTags, matterSpellings } = expansion
  const expressions = expressionOptionsOf(config)
  const locals = merge(expressions.locals ?? {}, config.locals ?? {})
  const page = locals.page ? merge(config, locals.page) : config
  const globals = createScope({ ...locals, page }, library.collections.asScope(limitsOf(config), dependencies))
  const run: Run = {
    root: library.root,
    config,
    expressions,
    dialect: library.dialectOf(config),
    limits: limitsOf(config),
    report,
    components: library.componentsFor(config, report, dependencies),
    globals,
    helpers: createScriptHelpers(),
    authoredTags,
    matterSpellings,
    responses,
    used: { elements: 0, loopCount: 0, outputSize: 0 },
    depth: 0,
  }
  return { run, scope: createScope({}, globals), aware: { values: {}, spellings: [] } }
}

/** Turns an email's parsed template into plain markup. */
export async function expand(nodes: Node[], file: SourceFile, config: Config, expansion: Expansion): Promise<Node[]> {
  const { library } = expansion
  const template = compileTemplate(nodes, file, library.dialectOf(config), library.sandbox)
  const responses: Run['responses'] = new Map()
  for (;;) {
    const frame = createFrame(config, expansion, responses)
    const { run, scope } = frame
    try {
      const variables = createScope({ page: scope.page, props: { ...run.globals } }, run.helpers)
      Object.assign(scope, runScripts(template.propsScripts, variables, frame))
      Object.assign(scope, runLocalsScripts(template, frame))
      const tree: Node[] = []
      template.body(frame, tree)
      return resolveLeftovers(tree, run)
    } catch (error) {
      if (!(error instanceof PendingFetch)) throw error
      responses.set(error.url, await loadResponse(error, run))
    }
  }
}
