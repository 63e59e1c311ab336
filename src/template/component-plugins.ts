import { fail, messageOf } from '../diagnostics/diagnostic.ts'
import type { Origin } from '../diagnostics/origin.ts'
import { parseHtml } from '../syntax/parse.ts'
import { callSync, createPluginApi, nextTree, noteMessages, type Plugin } from '../syntax/plugin-api.ts'
import { fromPostHtml, toPostHtml } from '../syntax/posthtml.ts'
import type { Node } from '../syntax/tree.ts'
import type { Run } from './frame.ts'

/** Runs `components.plugins` on the markup of one instance. */
export function runComponentPlugins(plugins: unknown[], nodes: Node[], run: Run, at: Origin): Node[] {
  const syntax = { finder: run.dialect.finder, limits: run.limits }
  const api = createPluginApi(plugins, syntax)
  let tree = nextTree(undefined, toPostHtml(nodes), api)
  try {
    for (const plugin of plugins.filter(Boolean)) tree = nextTree(callSync(plugin as Plugin, tree), tree, api)
  } catch (error) {
    fail({ code: 'plugin-failed', message: `A plugin in components.plugins failed: ${messageOf(error)}`, at })
  }
  noteMessages(api.messages, run, at)
  return parseHtml(fromPostHtml(tree, syntax.finder), syntax, at)
}
