import { removeComments } from '../css/purge.ts'
import { fail } from '../diagnostics/diagnostic.ts'
import { enforce } from '../diagnostics/limits.ts'
import { formatSize, GMAIL_CLIP_BYTES } from '../diagnostics/size.ts'
import { limitsOf, optionsOf, toList } from '../project/options.ts'
import { print } from '../syntax/print.ts'
import { hasTokenRemains, unshield } from '../syntax/shield.ts'
import type { Element, Node } from '../syntax/tree.ts'
import { type Email, reparse } from '../transforms/email.ts'
import { runHook } from '../transforms/user-code.ts'
import { Layout } from './layout.ts'
import { minify } from './minify.ts'
import { toPieces } from './pieces.ts'
import { toPlaintext, withoutPlaintextTags } from './plaintext.ts'
import { prettify } from './prettify.ts'
import { hasLongLine, SMTP_LINE_LIMIT, wrapLines } from './wrap.ts'

export interface Emitted {
  html: string
  /** Present if `plaintext` is on. */
  text?: string
}

function contextOf({ config }: Email): { slashVoids: boolean } {
  const { closingSingleTag, xmlMode } = config.posthtml?.options ?? {}
  return { slashVoids: closingSingleTag === 'slash' || !!xmlMode }
}

async function format(tree: Node[], email: Email): Promise<string> {
  const { config, blocks, file } = email
  const context = contextOf(email)
  // In a text template, every line is meant.
  if (config.useTransformers === false || /\.(txt|text)$/i.test(file.path)) return unshield(print(tree, context))
  const [minifying, prettifying] = [optionsOf(config.minify), optionsOf(config.prettify)]
  const limit = Math.min(minifying?.lineLengthLimit || SMTP_LINE_LIMIT, SMTP_LINE_LIMIT)
  const plain = minifying || prettifying ? undefined : unshield(print(tree, context))
  if (plain !== undefined && !hasLongLine(plain, limit)) return plain

  const nodes = minifying?.removeHTMLComments ? removeComments(tree) : tree
  const unformatted = minifying
    ? []
    : [...toList(prettifying?.unformatted), ...toList(prettifying?.content_unformatted)]
  const pieces = toPieces(nodes, {
    ...context,
    layout: new Layout(nodes, blocks),
    keepsSpaces: ({ name }: Element) => unformatted.includes(name),
    indentsInside: ({ name }: Element) => name !== 'html' || !!prettifying?.indent_inner_html,
  })
  const formatted = minifying
    ? await minify(pieces, minifying)
    : prettifying
      ? prettify(pieces, prettifying)
      : pieces.map(({ html }) => html).join('')
  const html = unshield(formatted)
  return hasLongLine(html, limit) ? unshield(wrapLines(formatted, limit)) : html
}

function checkOutput({ html, text = '' }: Emitted, { config, file, report }: Email): void {
  if (hasTokenRemains(html) || hasTokenRemains(text)) {
    fail({
      code: 'damaged-foreign-tag',
      message: 'A plugin changed a tag of another template language, which can no longer be written out.',
      at: { file },
      hint: 'Look at the PostCSS and Markdown plugins.',
    })
  }
  const bytes = Buffer.byteLength(html)
  const charset = bytes > html.length && /<meta\b[^<>]*charset=["']?(?!utf-?8)([\w-]+)/i.exec(html)?.[1]
  if (charset) {
    const message = `The email declares the charset ${charset}, but is UTF-8 and has characters beyond ASCII.`
    report.warn({ code: 'ambiguous-encoding', message, at: { file }, hint: 'Write <meta charset="utf-8">.' })
  }
  enforce(limitsOf(config), 'outputSize', bytes, { file })
  if (bytes <= GMAIL_CLIP_BYTES) return
  report.warn({
    code: 'gmail-clipping',
    message: `The email is ${formatSize(bytes)}, and Gmail clips what is past 102 KB.`,
    at: { file },
    hint: config.minify ? 'Shorten it, or split it in two.' : 'Turn on minify and css.purge.',
  })
}

async function toHtmlAndText(email: Email): Promise<Emitted> {
  const { config } = email
  const wantsText = email.wantsText || !!config.plaintext
  const textOf = (tree: Node[]): string | undefined => (wantsText ? toPlaintext(tree) : undefined)
  if (!config.afterTransformers) {
    const text = textOf(email.tree)
    return { html: await format(withoutPlaintextTags(email.tree), email), text }
  }
  // What the hook changes has to reach both versions, so it gets the email before they part.
  const html = await runHook('afterTransformers', await format(email.tree, email), email)
  const hasTextTags = /<(not-)?plaintext[\s>]/i.test(html)
  const tree = hasTextTags || wantsText ? reparse(html, email) : []
  const text = textOf(tree)
  return { html: hasTextTags ? unshield(print(withoutPlaintextTags(tree), contextOf(email))) : html, text }
}

export async function emit(email: Email): Promise<Emitted> {
  const emitted = await toHtmlAndText(email)
  checkOutput(emitted, email)
  return emitted
}
