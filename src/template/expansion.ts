import type { Report } from '../diagnostics/report.ts'
import type { Config } from '../project/config.ts'
import { isPlainObject, merge } from '../project/merge.ts'
import { envOf, limitsOf } from '../project/options.ts'
import { expressionOptionsOf } from './dialect.ts'
import { type Findings, type Frame, frameOf, type Run } from './frame.ts'
import { takingHoles } from './input/term.ts'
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
  /** Takes the place of the sample in the front matter. */
  input?: object
  /** Leaves the input open until send time. */
  keepsHoles?: boolean
}

/** What front matter and the body of one email share. */
export interface Expansion
  extends Surroundings,
    Pick<Run, 'report' | 'authoredTags' | 'matterSpellings' | 'dependencies' | 'files' | 'bound' | 'holes'> {
  findings: Findings
}

export function createExpansion(surroundings: Surroundings, report: Report): Expansion {
  return {
    report,
    ...surroundings,
    dependencies: new Set(),
    files: new Set(),
    authoredTags: new Set(),
    matterSpellings: new Map(),
    findings: { responses: new Map(), definitions: new Map(), theme: {}, themeDefaults: {} },
  }
}

/** Gives an email its input, if it has any. */
export function setUpInput(expansion: Expansion, sample: unknown): void {
  const { input, keepsHoles, library } = expansion
  if (!input && !isPlainObject(sample)) return
  // The sample is what JSON would bring, so a date in it is its text.
  const value = input ?? JSON.parse(JSON.stringify(sample))
  // Attribute filters come after expansion, when nothing can be waited for any more.
  if (keepsHoles) library.features.need('filters')
  if (keepsHoles) expansion.holes = new (library.features.need('openInput').Holes)(value)
  else expansion.bound = new (library.features.need('boundInput').BoundInput)(value)
}

function siteOf(config: Config, own: object | undefined, { pages }: Expansion): Scope {
  if (config.lenient && !own) return {}
  const site = Object.defineProperties({ env: envOf(config) }, Object.getOwnPropertyDescriptors(own ?? {}))
  return { site: 'pages' in site ? site : Object.defineProperty(site, 'pages', { get: pages }) }
}

/** The frame at the top of an email, for one attempt at expanding it. */
export function createFrame(config: Config, expansion: Expansion): Frame {
  const { library, report, dependencies, files, authoredTags, matterSpellings, bound, holes } = expansion
  const { root, sandbox, features, builtFiles } = library
  const expressions = expressionOptionsOf(config)
  // One without a value is still ours, and can have a fallback.
  const locals = Object.assign({}, config.locals, merge(expressions.locals ?? {}, config.locals ?? {}))
  const input = (bound ?? holes) && { input: (bound ?? holes)?.value }
  const settings = locals.page ? merge(config, locals.page) : config
  const page = input ? { ...settings, ...input } : settings
  const $$filter = takingHoles((name: string, value: unknown, ...args: unknown[]) =>
    features.need('filters').applyFilter(name, value, args, run),
  )
  const translation = library.isTranslated(config) && {
    t: takingHoles((key: unknown, values: unknown) =>
      features.need('translations').translate(key, values, library, run),
    ),
  }
  const data = library.collections.asScope(config, dependencies)
  const site = 'site' in data && !config.lenient ? Object.assign(data.site as object, config.site) : config.site
  const environment = createScope(
    { $$holes: holes, $$filter, ...siteOf(config, site, expansion), ...translation, ...expansion.variables },
    data,
  )
  const globalProps = Object.assign({}, locals, input, { page })
  const dialect = library.dialectOf(config)
  const run: Run = {
    root,
    ...expansion.findings,
    config,
    expressions,
    dialect,
    limits: limitsOf(config),
    report,
    components: library.componentsFor(config, dialect, report, dependencies),
    environment,
    hasSite: !!site,
    globalProps,
    globals: createScope(globalProps, environment),
    helpers: createScriptHelpers(),
    authoredTags,
    matterSpellings,
    sandbox,
    features,
    dependencies,
    builtFiles,
    files,
    bound,
    holes,
    imported: new Set(),
    undefinedTags: new Set(),
    filterBlocks: [],
    used: { elements: 0, loopCount: 0, outputSize: 0 },
    depth: 0,
  }
  if (holes) holes.run = run
  return frameOf(run, createScope({}, run.globals), { values: {}, spellings: [] })
}
