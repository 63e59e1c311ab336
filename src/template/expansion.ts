import type { Report } from '../diagnostics/report.ts'
import type { Config } from '../project/config.ts'
import { merge } from '../project/merge.ts'
import { envOf, limitsOf } from '../project/options.ts'
import { expressionOptionsOf } from './dialect.ts'
import type { Findings, Frame, Run } from './frame.ts'
import type { Library } from './library.ts'
import { createScope, type Scope } from './sandbox.ts'
import { createScriptHelpers } from './script-helpers.ts'

/** What a compiler lends to the expansion of each email. */
export interface Surroundings {
  library: Library
  /** `site.pages`. */
  pages(): unknown[]
  /** Further global variables, such as a collection's entry. */
  variables: Scope
}

/** What front matter and the body of one email share. */
export interface Expansion
  extends Surroundings,
    Pick<Run, 'report' | 'authoredTags' | 'matterSpellings' | 'dependencies' | 'files'> {
  findings: Findings
}

export function createExpansion(surroundings: Surroundings, report: Report): Expansion {
  return {
    ...surroundings,
    report,
    dependencies: new Set(),
    files: new Set(),
    authoredTags: new Set(),
    matterSpellings: new Map(),
    findings: { responses: new Map(), definitions: new Map(), theme: {}, themeDefaults: {} },
  }
}

function siteOf(config: Config, { pages }: Expansion): Scope {
  if (config.lenient && !config.site) return {}
  const site = { env: envOf(config), ...config.site }
  return { site: 'pages' in site ? site : Object.defineProperty(site, 'pages', { get: pages }) }
}

/** The frame at the top of an email, for one attempt at expanding it. */
export function createFrame(config: Config, expansion: Expansion): Frame {
  const { library, report, dependencies, files, authoredTags, matterSpellings } = expansion
  const { root, sandbox, features, builtFiles } = library
  const expressions = expressionOptionsOf(config)
  const locals = merge(expressions.locals ?? {}, config.locals ?? {})
  const page = locals.page ? merge(config, locals.page) : config
  // Scripts see these too, and `props` does not list them.
  const shared = createScope(siteOf(config, expansion), library.collections.asScope(config, dependencies))
  const run: Run = {
    ...expansion.findings,
    root,
    config,
    expressions,
    dialect: library.dialectOf(config),
    limits: limitsOf(config),
    report,
    components: library.componentsFor(config, report, dependencies),
    globals: createScope({ ...locals, page }, shared),
    helpers: createScriptHelpers(),
    authoredTags,
    matterSpellings,
    sandbox,
    features,
    dependencies,
    builtFiles,
    files,
    imported: new Set(),
    undefinedTags: new Set(),
    filterBlocks: [],
    used: { elements: 0, loopCount: 0, outputSize: 0 },
    depth: 0,
  }
  shared.$$filter = (name: string, value: unknown, ...args: unknown[]) =>
    features.need('filters').applyFilter(name, value, args, run)
  if (library.isTranslated(config)) {
    shared.t = (key: unknown, values: unknown) => features.need('translations').translate(key, values, library, run)
  }
  Object.assign(shared, expansion.variables)
  return { run, scope: createScope({}, run.globals), aware: { values: {}, spellings: [] } }
}
