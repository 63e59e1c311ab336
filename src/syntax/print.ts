import { hasToken } from './shield.ts'
import { type Conditional, type Element, type Markup, type Node, VOID_TAGS, words } from './tree.ts'

/** Where a node stands, as far as printing cares. */
export interface PrintContext {
  inConditional?: boolean
  inXml?: boolean
  /** Writes `<br />` for `<br>`. */
  slashVoids?: boolean
}

/** An element that remembers whether it ended in `/>` with no space before. */
export type Slashed = Element & { isSlashGlued?: boolean }

/** An element whose tags a render option has settled. */
export type Spelt = Element & { spelt?: { start: string; end: string } }

const XML_ROOTS = words('svg math xml')

function quoted(value: string, preferred: string | undefined): string {
  // A tag of another language keeps the quotes around it, as it may hold the other kind.
  if (preferred === "'" && (hasToken(value) || value.includes('"'))) return `'${value.replaceAll("'", '&#039;')}'`
  return `"${value.replaceAll('"', '&quot;')}"`
}

function keepsSlash({ name, ending }: Element, context: PrintContext): boolean {
  if (VOID_TAGS.has(name) && context.slashVoids) return true
  if (ending !== 'slash') return false
  return VOID_TAGS.has(name) ? !!context.inConditional : context.inXml || name.includes(':')
}

export function startTag(element: Slashed & Spelt, context: PrintContext): string {
  if (element.spelt) return element.spelt.start
  let html = `<${element.tag}`
  let afterToken = false
  for (const { name, value, quote, glued } of element.attributes) {
    const isToken = hasToken(name)
    html += glued && (isToken || afterToken) ? name : ` ${name}`
    if (value !== undefined) html += `=${quoted(value, quote)}`
    afterToken = isToken && value === undefined
  }
  if (!keepsSlash(element, context)) return `${html}>`
  return html + (element.isSlashGlued && !context.slashVoids ? '/>' : ' />')
}

export function endTag(element: Spelt, context: PrintContext): string {
  if (element.spelt) return element.spelt.end
  const isSilent = element.ending === 'none' || VOID_TAGS.has(element.name) || keepsSlash(element, context)
  return isSilent ? '' : `</${element.tag}>`
}

/** Comments do not nest, so inside a conditional another one takes the form without dashes. */
export function conditionalEnds(
  { open = '<!--[if ', condition, close }: Conditional,
  context: PrintContext,
): [string, string] {
  return context.inConditional ? [`<![if ${condition}]>`, '<![endif]>'] : [`${open}${condition}]>`, close]
}

export function markupText({ kind, text }: Markup, context: PrintContext): string {
  if (!context.inConditional || !text.startsWith('<!--')) return text
  return kind === 'marker' ? `<!${/\[[^\]]*\]/.exec(text)?.[0]}>` : ''
}

export function contextInside(node: Element | Conditional, context: PrintContext): PrintContext {
  if (node.kind === 'conditional') return { ...context, inConditional: true }
  return XML_ROOTS.has(node.name) ? { ...context, inXml: true } : context
}

/** Prints a tree. Foreign tags stay tokens. */
export function print(nodes: readonly Node[], context: PrintContext = {}): string {
  let html = ''
  for (const node of nodes) {
    if (typeof node === 'string') html += node
    else if (node.kind === 'element') {
      html += startTag(node, context) + print(node.content, contextInside(node, context)) + endTag(node, context)
    } else if (node.kind === 'conditional') {
      const [open, close] = conditionalEnds(node, context)
      html += open + print(node.content, contextInside(node, context)) + close
    } else html += markupText(node, context)
  }
  return html
}
