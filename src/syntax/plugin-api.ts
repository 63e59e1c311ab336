import path from 'node:path'
import type { Origin } from '../diagnostics/origin.ts'
import type { Report } from '../diagnostics/report.ts'
import { requirePackage } from '../project/require.ts'
import { splitWords } from './attributes.ts'
import { type HtmlSyntax, parseHtml } from './parse.ts'
import { fromPostHtml, type PostHtmlElement, toPostHtml } from './posthtml.ts'

export interface Message {
  type?: string
  file?: string
  text?: string
  message?: string
}

interface PluginApi {
  messages: Message[]
  walk(visit: (node: unknown) => unknown): PluginTree
}

export type PluginTree = unknown[] & PluginApi
export type Plugin = (tree: PluginTree, done?: (error: unknown, tree?: unknown) => void) => unknown

function matchClass(this: PluginTree, name: string, visit: (node: unknown) => unknown): PluginTree {
  return this.walk(node => {
    const classes = (node as PostHtmlElement | undefined)?.attrs?.class
    return typeof classes === 'string' && splitWords(classes).includes(name) ? visit(node) : node
  })
}

/**
 * What plugins find on their tree. PostHTML's own `process` is not used: it keeps a `parser` option for the rest of
 * the process, and its parser and renderer damage foreign tags.
 */
export function createPluginApi(plugins: unknown[], syntax: HtmlSyntax, more: object = {}): PluginApi {
  return {
    ...requirePackage('posthtml')(plugins),
    matchClass,
    options: {},
    parser: (html: unknown) => toPostHtml(parseHtml(String(html), syntax)),
    render: (tree: unknown) => fromPostHtml(tree, syntax.finder),
    ...more,
  }
}

/** The tree for the next plugin. A plugin that returns nothing has changed its tree in place. */
export function nextTree(result: unknown, previous: unknown, api: PluginApi): PluginTree {
  if (typeof result === 'function') throw new Error('it returned a function. Call it in the config, as in plugin().')
  return Object.assign([result || previous].flat(), api)
}

export function callSync(plugin: Plugin, tree: PluginTree): unknown {
  const result = plugin.length === 2 ? undefined : plugin(tree)
  // Its failure would otherwise end the process.
  if (result instanceof Promise) result.catch(() => undefined)
  if (plugin.length === 2 || result instanceof Promise)
    throw new Error('it is asynchronous, and has to be synchronous.')
  return result
}

export function callAsync(plugin: Plugin, tree: PluginTree): unknown {
  if (plugin.length !== 2) return plugin(tree)
  return new Promise((resolve, reject) => {
    const returned = plugin(tree, (error, result) => (error ? reject(error) : resolve(result)))
    Promise.resolve(returned).catch(reject)
  })
}

/** Takes over the files that plugins have read, and their warnings. */
export function noteMessages(
  messages: readonly (Message | undefined)[],
  { root, dependencies, report }: { root: string; dependencies: Set<string>; report: Report },
  at: Origin,
): void {
  for (const one of messages) {
    if (one?.type === 'dependency' && one.file) dependencies.add(path.resolve(root, one.file))
    if (one?.type === 'warning') report.warn({ code: 'plugin-failed', message: String(one.text ?? one.message), at })
  }
}
