import { fail, messageOf } from '../diagnostics/diagnostic.ts'
import type { Origin } from '../diagnostics/origin.ts'
import { requirePackage } from '../project/require.ts'
import { parseHtml } from '../syntax/parse.ts'
import { fromPostHtml, toPostHtml } from '../syntax/posthtml.ts'
import type { Node } from '../syntax/tree.ts'
import type { Run } from './frame.ts'

/** Runs `components.plugins` on the markup of one instance. */
export function runComponentPlugins(plugins: unknown[], nodes: Node[], { dialect, limits }: Run, at: Origin): Node[] {
  let tree: unknown
  try {
    tree = requirePackage('posthtml')(plugins).process(toPostHtml(nodes), { skipParse: true, sync: true }).tree
  } catch (error) {
    fail({ code: 'plugin-failed', message: `A plugin in components.plugins failed: ${messageOf(error)}`, at })
  }
  return parseHtml(fromPostHtml([...[tree].flat()], dialect.finder), { finder: dialect.finder, limits }, at)
}
