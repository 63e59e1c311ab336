import path from 'node:path'
import { fail } from '../diagnostics/diagnostic.ts'
import { positionAt } from '../diagnostics/origin.ts'
import type { PostHtmlOptions } from '../project/config/posthtml.ts'
import { limitsOf } from '../project/options.ts'
import { runUserCode } from '../project/user-code.ts'
import { isLogic, shieldTag } from '../syntax/foreign-logic.ts'
import { createLocator } from '../syntax/locations.ts'
import { nest } from '../syntax/nest.ts'
import { applyNesting } from '../syntax/nesting-options.ts'
import { applyParserOptions } from '../syntax/parser-options.ts'
import { callAsync, callSync, createPluginApi, nextTree, noteMessages, type Plugin } from '../syntax/plugin-api.ts'
import { type Adapter, fromPostHtml, toPostHtml } from '../syntax/posthtml.ts'
import { nestingOf } from '../syntax/posthtml-options.ts'
import { print } from '../syntax/print.ts'
import { Scanner } from '../syntax/scan.ts'
import { unshield } from '../syntax/shield.ts'
import { type Node, RAW_TEXT_TAGS, rawText } from '../syntax/tree.ts'
import { findSpans } from '../template/parse-template.ts'
import { type Email, reparse } from './email.ts'

/** The options that only change what plugins see. */
function adapterFor({ sourceLocations, xmlMode }: PostHtmlOptions, email: Email): Adapter {
  const locate = sourceLocations ? createLocator(email.dialect.finder) : undefined
  return (node, element) => {
    const location = locate?.(element)
    if (location) node.location = location
    if (xmlMode && node.content && RAW_TEXT_TAGS.has(element.name)) {
      node.content = toPostHtml(reparse(rawText(element), email))
    }
    return node
  }
}

/** Runs PostHTML plugins on a tree, and gives the HTML that results. */
export async function runPlugins(plugins: unknown[], nodes: readonly Node[], email: Email): Promise<string> {
  const { config, root, file, dialect } = email
  const options = { from: path.resolve(root, file.path), ...config.posthtml?.options } as PostHtmlOptions
  const syntax = { finder: dialect.finder, limits: limitsOf(config) }
  const api = createPluginApi(plugins, syntax, { options, source: unshield(print(nodes)) })
  const call = options.sync ? callSync : callAsync
  let tree = nextTree(undefined, toPostHtml(nodes, adapterFor(options, email)), api)

  for (const [index, plugin] of plugins.entries()) {
    if (typeof plugin !== 'function') {
      fail({
        code: 'bad-config',
        message: `PostHTML plugin ${index + 1} must be a function, and is of type ${typeof plugin}.`,
        at: { file },
        hint: 'Import the plugin in the config, and list what calling it returns.',
      })
    }
    const name = `PostHTML plugin ${index + 1}${plugin.name && ` (${plugin.name})`}`
    tree = await runUserCode({ code: 'plugin-failed', name, root, at: { file } }, async () =>
      nextTree(await call(plugin as Plugin, tree), tree, api),
    )
  }
  noteMessages(api.messages, email, { file })
  return fromPostHtml(tree, dialect.finder)
}

/** Parses a template without evaluating or repairing anything in it. */
function parseSource(text: string, { file, dialect, config }: Email): Node[] {
  const lineShift = positionAt(file.text, Math.max(0, file.text.lastIndexOf(text))).line - 1
  const body = { path: file.path, text, lineShift }
  const spans = findSpans(text, dialect).map(span => {
    const tag = text.slice(span.start, span.end)
    return { ...span, token: shieldTag(tag), isLogic: isLogic(tag) }
  })
  const limits = limitsOf(config)
  const isOurs = (name: string): boolean => dialect.isOurs(name)
  const nesting = nestingOf(config.posthtml?.options)
  const tokens = new Scanner(text, spans, { limits, originAt: offset => ({ file: body, offset }) }).scan(0)
  return nest(nesting ? applyNesting(tokens, nesting, isOurs) : tokens, { limits, isOurs })
}

export async function runPluginsOnSource(plugins: unknown[], source: string, email: Email): Promise<string> {
  const nodes = applyParserOptions(parseSource(source, email), email.config.posthtml?.options ?? {})
  const shown = fromPostHtml(toPostHtml(nodes), email.dialect.finder)
  const html = await runPlugins(plugins, nodes, email)
  // An untouched source keeps its lines and columns.
  return html === shown ? source : html
}
