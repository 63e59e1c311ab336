import { type Element, type Node, words } from '../../syntax/tree.ts'

/** What kind of text a string of the tree is. */
export type Stretch =
  'text' | 'markdown' | 'comment' | 'name' | 'attribute' | 'url' | 'url-list' | 'style' | 'css' | 'script'

/** Where a value lands: the runtime function that writes it there, and whether HTML escaping comes on top. */
export interface Landing {
  writer:
    | 'inputText'
    | 'fromHtml'
    | 'inPlainUrl'
    | 'inHtml'
    | 'inUrl'
    | 'inAttribute'
    | 'inComment'
    | 'inPlainText'
    | 'inUrlQuery'
    | 'inUrlPath'
    | 'inUrlHost'
    | 'inUrlList'
    | 'inCss'
    | 'inScript'
  isInAttribute?: boolean
}

const URL_ATTRIBUTES = words('href src background poster action formaction cite xlink:href o:href')

function stretchOf(key: string): Stretch {
  return URL_ATTRIBUTES.has(key) ? 'url' : key === 'srcset' ? 'url-list' : key === 'style' ? 'style' : 'attribute'
}

function contentStretchOf({ name, attributes }: Element, outer: Stretch): Stretch {
  if (name === 'style' || name === 'script') return name === 'style' ? 'css' : name
  const isMarkdown = [name, ...attributes.map(({ key }) => key)].some(word => word === 'md' || word === 'markdown')
  return isMarkdown ? 'markdown' : outer
}

/** Maps every string of a tree, in the order in which they are printed. */
export function mapStretches(
  nodes: Node[],
  map: (text: string, stretch: Stretch, element?: Element) => string,
  outer: Stretch = 'text',
  parent?: Element,
): void {
  nodes.forEach((node, index) => {
    if (typeof node === 'string') nodes[index] = map(node, outer, parent)
    else if (node.kind === 'conditional') {
      node.condition = map(node.condition, 'name', parent)
      mapStretches(node.content, map, outer, parent)
    } else if (node.kind !== 'element') nodes[index] = { ...node, text: map(node.text, 'comment', parent) }
    else {
      map(node.tag, 'name', node)
      for (const attribute of node.attributes) {
        map(attribute.name, 'name', node)
        attribute.value &&= map(attribute.value, stretchOf(attribute.key), node)
      }
      mapStretches(node.content, map, contentStretchOf(node, outer), node)
    }
  })
}

/** Stands for an earlier value in the text before a landing. */
export const SOME_VALUE = 'x'

export function urlWriter(before: string, atStart: Landing['writer']): Landing['writer'] {
  if (!before.trim()) return atStart
  if (/^\s*(https?:)?\/\/[^/?#]*$/i.test(before)) return 'inUrlHost'
  return /\?|(?<!&)#/.test(before) ? 'inUrlQuery' : 'inUrlPath'
}

export const percentEncodes = ({ writer }: Landing): boolean => /^inUrl(Host|Path|Query)$/.test(writer)

/** Where a value lands that follows `before` in its stretch. Undefined where no escaping can keep it text. */
export function landingOf(stretch: Stretch, before: string): Landing | undefined {
  switch (stretch) {
    case 'name':
      return undefined
    case 'attribute':
      return { writer: 'inAttribute' }
    case 'comment':
      return { writer: 'inComment' }
    case 'script':
      return { writer: 'inScript' }
    case 'url':
      return { writer: urlWriter(before, 'inUrl') }
    case 'url-list':
      return { writer: urlWriter(before.replace(/^.*,\s/s, ''), 'inUrl') }
    case 'style':
    case 'css': {
      const url = /url\(\s*(?:["']|&#?\w+;)?([^()"']*)$/i.exec(before.slice(-2000))?.[1]
      return { writer: url === undefined ? 'inCss' : urlWriter(url, 'inUrlList'), isInAttribute: stretch === 'style' }
    }
    default:
      return { writer: 'inHtml' }
  }
}

export const NOT_IN_NAMES = {
  code: 'send-time-value',
  message: 'Input cannot write the name of a tag or an attribute.',
  hint: 'Choose between the ways of writing the tag with <if>.',
} as const
