import { createRequire } from 'node:module'
import path from 'node:path'
import { pathToFileURL } from 'node:url'
import type MarkdownIt from 'markdown-it'
import type { MarkdownOptions } from '../project/config.ts'
import { optionsOf, toList } from '../project/options.ts'
import { runUserCode } from '../project/user-code.ts'
import { hasAttribute, takeAttribute } from '../syntax/attributes.ts'
import { decodeText } from '../syntax/entities.ts'
import { isMarkdown, MARKDOWN_MARKERS } from '../syntax/markdown.ts'
import { print } from '../syntax/print.ts'
import { mendTokens, replaceTokens, tokenText, unshield } from '../syntax/shield.ts'
import { dedent } from '../syntax/text.ts'
import { type Element, findAll, isElement, rewrite, walk } from '../syntax/tree.ts'
import { type Email, reparse } from './email.ts'
import { readIncluded } from './included-file.ts'

const TEXTS = ['md', 'markdown', 'mdx', 'txt', 'html']

/** What escaping has made of a value's text, which Markdown would escape again in code. */
const ESCAPE = /&(amp|lt|gt|quot|#\d+);/g

async function createRenderer(options: MarkdownOptions, root: string): Promise<MarkdownIt> {
  const { default: Renderer } = await import('markdown-it')
  const renderer = new Renderer(options.markdownit ?? {})
  // In a code sample, a template tag is text to show and highlight.
  renderer.core.ruler.push('mailwright-code', ({ tokens, env }) => {
    for (const token of tokens.flatMap(one => one.children ?? one)) {
      if (!/^(fence|code_)/.test(token.type)) continue
      const code = env.isEscaped ? token.content.replace(ESCAPE, decodeText) : token.content
      // Within a sentence it is more likely to be filled in, and then needs its quotes.
      const staysTag = (tag: string): boolean => token.type === 'code_inline' && !tokenText(tag).includes('<')
      token.content = replaceTokens(code, tag => (staysTag(tag) ? tag : unshield(tag)))
    }
  })
  for (const { plugin, options: pluginOptions } of toList(options.plugins)) {
    const named = typeof plugin === 'string' && createRequire(path.join(root, 'config.js')).resolve(plugin)
    const loaded = named ? await import(pathToFileURL(named).href) : plugin
    renderer.use(loaded.default ?? loaded, pluginOptions ?? {})
  }
  return renderer
}

function sourceOf(element: Element, options: MarkdownOptions, email: Email): string {
  const own = dedent(print(element.content))
  const src = takeAttribute(element, 'src')
  if (!src) return own
  const file = path.resolve(email.root, options.root ?? '.', unshield(src))
  const { text } = readIncluded(file, TEXTS, email, element.origin)
  return `${dedent(email.dialect.finder.shield(text))}\n${own}`
}

/** Renders `<md>`, `<markdown>`, and elements with an attribute of either name. */
export async function renderMarkdown(email: Email): Promise<void> {
  if (email.config.markdown === false) return
  const elements: Element[] = []
  walk(email.tree, element => !(isMarkdown(element) && elements.push(element)))
  if (!elements.length) return

  const options = optionsOf(email.config.markdown) ?? {}
  const userCode = { code: 'plugin-failed', name: 'Markdown', root: email.root, at: elements[0]?.origin } as const
  const renderer = await runUserCode(userCode, () => createRenderer(options, email.root))
  const unwrap = (content: Element['content']): Element['content'] =>
    rewrite(content, node => (isElement(node) && MARKDOWN_MARKERS.includes(node.name) ? node.content : undefined))

  for (const element of elements) {
    for (const inner of findAll([element], isMarkdown))
      for (const marker of MARKDOWN_MARKERS) takeAttribute(inner, marker)
    element.content = unwrap(element.content)
    const isInline = takeAttribute(element, 'inline') !== undefined
    const wrapper = takeAttribute(element, 'tag')
    if (wrapper) Object.assign(element, { tag: wrapper, name: wrapper.toLowerCase(), ending: 'tag' })
    const env = { isEscaped: !email.config.lenient && !hasAttribute(element, 'src') }
    const source = sourceOf(element, options, email)
    const html = await runUserCode({ ...userCode, at: element.origin }, () =>
      renderer[isInline ? 'renderInline' : 'render'](source, env),
    )
    element.content = reparse(mendTokens(html), email, element.origin)
  }
  email.tree = unwrap(email.tree)
}
