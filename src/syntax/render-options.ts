import type { PostHtmlOptions } from '../project/config/posthtml.ts'
import { isListedAsSingle, pairVoidTags } from './nesting-options.ts'
import { nestingOf } from './posthtml-options.ts'
import { contextInside, endTag, type PrintContext, startTag } from './print.ts'
import { hasToken } from './shield.ts'
import { type Attribute, type Element, isElement, type Node, VOID_TAGS } from './tree.ts'

const NEEDS_QUOTES = /[\s"'`=<>]|\/$/

/** The attribute as a bare one, whose name is all of its text. A foreign tag keeps the quotes that it has. */
function spellAttribute(attribute: Attribute, options: PostHtmlOptions): Attribute {
  const { name, value } = attribute
  if (value === undefined || hasToken(value)) return attribute
  const spelt = (text: string): Attribute => ({ ...attribute, name: text, value: undefined })
  if (options.quoteAllAttributes === false && !NEEDS_QUOTES.test(value)) return spelt(value ? `${name}=${value}` : name)
  const text = options.replaceQuote === false ? value.replaceAll('&quot;', '"') : value
  const isSingle = options.quoteStyle === 1 || (options.replaceQuote === false && text.includes('"'))
  return isSingle ? spelt(`${name}='${text.replaceAll("'", '&#039;')}'`) : attribute
}

function spellTags(element: Element, isSingle: boolean, options: PostHtmlOptions, context: PrintContext): void {
  const hasBranches = element.attributes.some(({ name }) => hasToken(name))
  const attributes = hasBranches ? element.attributes : element.attributes.map(one => spellAttribute(one, options))
  const closing = options.closingSingleTag ?? (options.xmlMode ? 'slash' : 'default')
  const endings = { default: '>', slash: ' />', tag: `></${element.tag}>` }
  const start = isSingle
    ? startTag({ ...element, attributes, ending: 'none' }, {}).slice(0, -1) + (endings[closing] ?? '>')
    : startTag({ ...element, attributes }, context)
  const end = isSingle ? '' : endTag(element, context)
  if (start !== startTag(element, context) || end !== endTag(element, context)) {
    Object.assign(element, { spelt: { start, end } })
  }
}

/** Settles the text of each tag that PostHTML's renderer would write in another way. Conditionals stay as they are. */
export function applyRenderOptions(tree: readonly Node[], options: PostHtmlOptions): void {
  const nesting = nestingOf(options)
  const visit = (nodes: readonly Node[], context: PrintContext): void => {
    // What a plugin or a hook has returned was parsed as HTML.
    if (options.xmlMode) pairVoidTags(nodes)
    for (const element of nodes.filter(isElement)) {
      const isSingle = VOID_TAGS.has(element.name) || (!!nesting && isListedAsSingle(element.name, nesting))
      spellTags(element, isSingle, options, context)
      visit(element.content, contextInside(element, context))
    }
  }
  visit(tree, { slashVoids: options.closingSingleTag === 'slash' || !!options.xmlMode })
}
