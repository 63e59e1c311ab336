import path from 'node:path'
import { formatDiagnostic } from './diagnostics/format.ts'
import { Report } from './diagnostics/report.ts'
import type { ComponentOptions, ExpressionOptions, LanguageConfig } from './project/config/language.ts'
import type { PostHtmlOptions } from './project/config/posthtml.ts'
import type { Config } from './project/config.ts'
import { findFrontMatter } from './project/front-matter.ts'
import { merge } from './project/merge.ts'
import { displayPath } from './project/paths.ts'
import { normalizeText } from './project/read-source.ts'
import { applyParserOptions } from './syntax/parser-options.ts'
import { forAnyRenderer, fromPostHtml, toPostHtml } from './syntax/posthtml.ts'
import { words } from './syntax/tree.ts'
import { expand } from './template/expand.ts'
import { createExpansion } from './template/expansion.ts'
import { readFrontMatter } from './template/front-matter.ts'
import { Library } from './template/library.ts'
import { untilSettled } from './template/pending.ts'

/** The options of `components` and of `expressions` may also stand at the top, as their own plugins take them. */
export type ExpanderOptions = ComponentOptions & ExpressionOptions & LanguageConfig

/** What PostHTML hands to a plugin. */
export interface PostHtmlTree extends Array<unknown> {
  source?: unknown
  plugins?: unknown[]
  messages?: unknown[]
  options?: PostHtmlOptions & { from?: string; skipParse?: boolean }
}

export type Expander = (tree: PostHtmlTree) => Promise<unknown[]>

const CONFIG_KEYS = words(
  'locals expressions components foreignTags filters fetch limits env site i18n locale timeZone',
)
const EXPRESSION_KEYS = words(`delimiters unescapeDelimiters missingLocal strictMode conditionalTags switchTags loopTags
  scopeTags ignoredTag localsAttr removeScriptLocals`)

function toConfig(options: ExpanderOptions, parserOptions: PostHtmlOptions): Config {
  const pick = (test: (key: string) => boolean): object =>
    Object.fromEntries(Object.entries(options).filter(([key]) => test(key)))
  const spread: Config = {
    components: { root: '.', ...pick(key => !CONFIG_KEYS.has(key)) },
    expressions: pick(key => EXPRESSION_KEYS.has(key)),
    posthtml: { options: { ...parserOptions, ...options.parserOptions } },
  }
  return merge(
    spread,
    pick(key => CONFIG_KEYS.has(key)),
  )
}

/** PostHTML's parser loses foreign tags, positions and the end of `<x-a />`, so the source is better than its tree. */
function hasFreshSource(tree: PostHtmlTree, plugin: Expander): tree is PostHtmlTree & { source: string } {
  const { parser, skipParse } = tree.options ?? {}
  return typeof tree.source === 'string' && !parser && !skipParse && tree.plugins?.[0] === plugin
}

/** Makes a PostHTML plugin that expands components, layouts, expressions and control tags. */
export default function createExpander(options: ExpanderOptions = {}): Expander {
  const root = path.resolve('.')
  let earlier: Library | undefined

  return async function mailwright(tree) {
    // A watching bundler keeps its plugins, so each run reads the components again.
    const library = new Library(root, earlier)
    earlier = library
    const { from, ...parserOptions } = tree.options ?? {}
    const base = toConfig(options ?? {}, parserOptions)
    const text = hasFreshSource(tree, mailwright) ? tree.source : fromPostHtml(tree, library.dialectOf(base).finder)
    const file = { path: from ? displayPath(root, from) : '<html>', text: normalizeText(text) }

    const report = new Report()
    const expansion = createExpansion({ library, pages: () => [], variables: {} }, report)
    const block = findFrontMatter(file)
    const { data } = await untilSettled(report, () => readFrontMatter(file, block, base, expansion))
    const nodes = await expand(file, block?.bodyStart ?? 0, merge(base, data), expansion)

    for (const read of expansion.dependencies) tree.messages?.push({ type: 'dependency', file: read, from })
    // No PostHTML runner shows a plugin's messages.
    for (const warning of report.warnings) console.warn(formatDiagnostic(warning, (_, plain) => plain))
    return toPostHtml(applyParserOptions(nodes, base.posthtml?.options ?? {}), forAnyRenderer)
  }
}
