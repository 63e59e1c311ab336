import { compileStyles, writeStyles } from '../css/styles.ts'
import { fail } from '../diagnostics/diagnostic.ts'
import { runUserCode } from '../project/user-code.ts'
import { print } from '../syntax/print.ts'
import { unshield } from '../syntax/shield.ts'
import type { Node } from '../syntax/tree.ts'
import { type Email, reparse } from './email.ts'

type RenderHook = 'beforeRender' | 'afterRender' | 'afterTransformers'

export async function runHook(name: RenderHook, html: string, email: Email): Promise<string> {
  const { config, matter, root, file } = email
  const hook = config[name]
  if (typeof hook !== 'function') return html
  const userCode = { code: 'hook-failed', name: `The ${name} hook`, root, at: { file } } as const
  const result = (await runUserCode(userCode, () => hook.call(config, { html, matter, config }))) ?? html
  if (typeof result === 'string') return result
  return fail({
    ...userCode,
    message: `The ${name} hook must return HTML or nothing, and returned a value of type ${typeof result}.`,
  })
}

function pluginsOf({ config }: Email, when: 'before' | 'after'): unknown[] {
  const { plugins } = config.posthtml ?? {}
  return ((Array.isArray(plugins) ? { after: plugins, before: [] } : plugins)?.[when] ?? []).filter(Boolean)
}

async function runPlugins(plugins: unknown[], tree: readonly Node[], email: Email): Promise<string> {
  return (await import('./plugins.ts')).runPlugins(plugins, tree, email)
}

/** The markup to expand, once the project's own parser and its `before` plugins have had the email's source. */
export async function runBeforeExpansion(source: string, email: Email): Promise<string> {
  const parser = email.config.posthtml?.options?.parser
  const html = parser ? await (await import('./custom-parser.ts')).runParser(parser, source, email) : source
  const plugins = !parser && /\.pug$/i.test(email.file.path) ? [] : pluginsOf(email, 'before')
  return plugins.length ? (await import('./plugins.ts')).runPluginsOnSource(plugins, html, email) : html
}

/** Shows the expanded email, with its CSS compiled, to the project's PostHTML plugins and its `afterRender` hook. */
export async function runAfterRender(email: Email): Promise<void> {
  if (email.config.posthtml?.options) (await import('./posthtml-options.ts')).useParserOptions(email)
  const plugins = pluginsOf(email, 'after')
  if (!plugins.length && !email.config.afterRender) return
  await compileStyles(email, true)
  writeStyles(email, false)
  const shown = unshield(print(email.tree))
  const html = await runHook(
    'afterRender',
    plugins.length ? await runPlugins(plugins, email.tree, email) : shown,
    email,
  )
  // An untouched email keeps its tree, and with it the places of its nodes.
  if (html !== shown) email.tree = reparse(html, email)
}
