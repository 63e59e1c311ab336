import type { PostHtmlOptions } from '../project/config/posthtml.ts'
import { decodeAttribute, decodeText } from './entities.ts'
import { XML_ISLANDS } from './nesting-options.ts'
import { hasToken, mapOutsideTokens } from './shield.ts'
import { append, type Element, isElement, type Node } from './tree.ts'

const ENTITY = /&#?\w+;/g
const CDATA = /^<!\[CDATA\[(.*)\]\]>$/s
/** No language makes a tag of these characters, and the shield's own are not among them. */
const INERT = /^[\u00A0-\uFDCF\uFDF0-\u{10FFFF}]+$/u

/** Text stays text: an entity is kept if its character could begin a tag or another entity, or end a value. */
function decodeEntities(html: string, isAttribute: boolean): string {
  return mapOutsideTokens(html, plain =>
    plain.replace(ENTITY, (entity, offset: number) => {
      const decoded = isAttribute ? decodeAttribute(entity) : decodeText(entity)
      if (decoded === '&') {
        const isPlainAmpersand = (isAttribute ? /^(\s|\w+=)/ : /^\s/).test(plain.slice(offset + entity.length))
        return isPlainAmpersand ? decoded : entity
      }
      return INERT.test(decoded) || (!isAttribute && /^["']$/.test(decoded)) ? decoded : entity
    }),
  )
}

function readElement(element: Element, options: PostHtmlOptions, isInXml: boolean): void {
  const keepsCase = isInXml || XML_ISLANDS.has(element.name) || /^[^:]+:/.test(element.tag)
  const lower = (name: string): string => (keepsCase ? name : mapOutsideTokens(name, plain => plain.toLowerCase()))
  if (options.lowerCaseTags) element.tag = lower(element.tag)
  for (const attribute of element.attributes) {
    if (options.lowerCaseAttributeNames) attribute.name = lower(attribute.name)
    if (options.decodeEntities && attribute.value) attribute.value = decodeEntities(attribute.value, true)
    if (options.recognizeNoValueAttribute === false && !hasToken(attribute.name)) attribute.value ??= ''
  }
  if (element.name === 'script' || element.name === 'style') return
  element.content = applyParserOptions(element.content, options, isInXml || XML_ISLANDS.has(element.name))
}

/** Gives a tree the names and text that PostHTML's parser would. To that parser, a conditional is only a comment. */
export function applyParserOptions(nodes: readonly Node[], options: PostHtmlOptions, isInXml = false): Node[] {
  const result: Node[] = []
  for (const node of nodes) {
    if (isElement(node)) readElement(node, options, isInXml)
    if (typeof node === 'string') append(result, options.decodeEntities ? decodeEntities(node, false) : node)
    // An XML document needs the marks around its CDATA.
    else if (node.kind === 'directive' && options.recognizeCDATA && !options.xmlMode) {
      append(result, CDATA.exec(node.text)?.[1] ?? node)
    } else append(result, node)
  }
  return result
}
