import type { AttributeRule, ComponentOptions } from '../project/config/language.ts'
import {
  addClasses,
  copyAttribute,
  createAttribute,
  findAttribute,
  getAttribute,
  hasAttribute,
  setAttribute,
  takeAttribute,
} from '../syntax/attributes.ts'
import { parseDeclarations, printDeclarations } from '../syntax/declarations.ts'
import { hasToken } from '../syntax/shield.ts'
import type { Attribute } from '../syntax/tree.ts'
import { type Element, findAll, isElement, type Node, words } from '../syntax/tree.ts'
import type { Prop, Run } from './frame.ts'
import { FILTER_BLOCK, isInterim } from './interim.ts'

const GLOBAL = `accesskey autocapitalize autofocus class contenteditable dir draggable enterkeyhint hidden id inert
  inputmode is itemid itemprop itemref itemscope itemtype lang nonce popover role spellcheck style tabindex title translate`
const LINK = 'download href ping referrerpolicy rel target'
const MEDIA = 'autoplay controls crossorigin loop muted preload src'
const FIELD = 'autocomplete disabled form name required'
const SUBMIT = 'formaction formenctype formmethod formnovalidate formtarget type value'
const CELL = 'align colspan headers rowspan'

/** HTML's attributes for each element, beyond the global ones. */
const BY_ELEMENT: Record<string, string> = {
  a: `${LINK} hreflang type`,
  area: `${LINK} alt coords shape`,
  audio: MEDIA,
  base: 'href target',
  blockquote: 'cite',
  button: `${SUBMIT} disabled form name`,
  canvas: 'height width',
  col: 'span',
  colgroup: 'span',
  data: 'value',
  del: 'cite datetime',
  details: 'open',
  dialog: 'open',
  div: 'align',
  embed: 'height src type width',
  fieldset: 'disabled form name',
  form: 'accept-charset action autocomplete enctype method name novalidate rel target',
  iframe: 'allow allowfullscreen height loading name referrerpolicy sandbox src srcdoc width',
  img: 'alt crossorigin decoding fetchpriority height ismap loading referrerpolicy sizes src srcset usemap width',
  input: `${FIELD} ${SUBMIT} accept alt checked dirname height list max maxlength min minlength multiple pattern
    placeholder readonly size src step width`,
  ins: 'cite datetime',
  label: 'for',
  li: 'value',
  link: 'as color crossorigin disabled href hreflang integrity media referrerpolicy rel sizes type',
  map: 'name',
  meta: 'charset content http-equiv media name',
  meter: 'high low max min optimum value',
  object: 'data form height name type width',
  ol: 'reversed start type',
  optgroup: 'disabled label',
  option: 'disabled label selected value',
  output: 'for form name',
  progress: 'max value',
  q: 'cite',
  script: 'async crossorigin defer integrity nomodule referrerpolicy src type',
  select: `${FIELD} multiple size`,
  source: 'height media sizes src srcset type width',
  style: 'media',
  table: 'align',
  td: CELL,
  textarea: `${FIELD} cols dirname maxlength minlength placeholder readonly rows wrap`,
  th: `${CELL} abbr scope`,
  time: 'datetime',
  track: 'default kind label src srclang',
  video: `${MEDIA} height playsinline poster width`,
}

const GLOBAL_ATTRIBUTES = words(GLOBAL)
const ATTRIBUTES = new Map(Object.entries(BY_ELEMENT).map(([name, own]) => [name, words(`${GLOBAL} ${own}`)]))

/** Whether some element of HTML has this attribute. */
export function isHtmlAttribute(key: string): boolean {
  return [...ATTRIBUTES.values()].some(known => known.has(key))
}

function isAllowed(key: string, target: Element, options: ComponentOptions, takesAll: boolean): boolean {
  const matches = (pattern: string): boolean =>
    pattern.endsWith('*') ? key.startsWith(pattern.slice(0, -1).toLowerCase()) : key === pattern.toLowerCase()
  if (options.blocklistAttributes?.some(matches)) return false
  if (takesAll || ['override:*', 'data-*', 'aria-*', ...(options.safelistAttributes ?? [])].some(matches)) return true
  const standard = ATTRIBUTES.get(target.name) ?? GLOBAL_ATTRIBUTES
  const [, modify] =
    Object.entries(options.elementAttributes ?? {}).find(([tag]) => tag.toLowerCase() === target.name) ?? []
  return modify?.([...standard])?.includes(key) ?? standard.has(key)
}

function mergeStyle(own: string, passed: string): string {
  const added = parseDeclarations(passed)
  const replaced = new Set(added.map(({ property }) => property).filter(Boolean))
  return printDeclarations([...parseDeclarations(own).filter(({ property }) => !replaced.has(property)), ...added])
}

/** Merges two values of an attribute that `attrsParserRules` describes. */
function mergeByRule(own: string, passed: string, { delimiter, glue, keyDelimiter, keyGlue }: AttributeRule): string {
  const glueOf = (separator: string | RegExp): string => (typeof separator === 'string' ? separator : ' ')
  const items = [own, passed].flatMap(value => value.split(delimiter).map(item => item.trim())).filter(Boolean)
  const pairs = items.map((item): [string, string] => {
    if (!keyDelimiter) return [item, item]
    const [key = '', ...value] = item.split(keyDelimiter).map(piece => piece.trim())
    return [key, key + (keyGlue ?? glueOf(keyDelimiter)) + value.join(glueOf(keyDelimiter))]
  })
  return [...new Map(pairs).values()].join(glue ?? glueOf(delimiter))
}

/** The element marked `attributes`, or else the first one that is shown. The marks are removed. */
export function takeRoots(nodes: readonly Node[], { dialect, holes }: Run): { roots: Element[]; hasOthers?: boolean } {
  const marked = findAll(nodes, element => getAttribute(element, 'attributes') === '')
  for (const element of marked) takeAttribute(element, 'attributes')
  if (marked.length) return { roots: holes ? marked : marked.slice(-1) }
  const opened = (list: readonly Node[]): Node[] =>
    list.flatMap(node => (isElement(node) && node.name === FILTER_BLOCK ? opened(node.content) : node))
  const candidates = opened(nodes)
    .filter(isElement)
    .filter(({ name }) => !isInterim(name) && !dialect.balanceOf(name) && name !== 'plaintext')
  const shown = candidates.filter(({ name }) => name !== 'style')
  if (holes && shown.length) return { roots: holes.firstInEachBranch(opened(nodes), shown) }
  return { roots: (shown.length ? shown : candidates).slice(0, 1), hasOthers: shown.length > 1 }
}

/** Passes the attributes that a component did not take as props on to its root: all, or those that HTML knows. */
export function fallThrough(props: readonly Prop[], root: Element, options: ComponentOptions, takesAll: boolean): void {
  const inBranches: Attribute[] = []
  for (const { attribute, markup } of props) {
    const { name, key } = attribute
    const value = attribute.value === undefined ? undefined : markup
    const rule = options.attrsParserRules?.[key]
    // Another language's branch goes along whole, with the attributes that it guards.
    if (hasToken(name) || attribute.guarded) inBranches.push(copyAttribute(attribute, value))
    else if (!isAllowed(key, root, options, takesAll) || value === 'undefined' || value === 'null') continue
    else if (rule?.delimiter) setAttribute(root, name, mergeByRule(getAttribute(root, key) ?? '', markup, rule))
    else if (key === 'class') addClasses(root, markup)
    else if (key === 'style') setAttribute(root, key, mergeStyle(getAttribute(root, key) ?? '', markup))
    else if (key.startsWith('override:') || hasAttribute(root, key))
      setAttribute(root, key.replace('override:', ''), value)
    else root.attributes.push(Object.assign(createAttribute(name, value), { quote: attribute.quote }))
  }
  addBranches(inBranches, root)
}

/** Of two attributes with one name, the first counts. So those that meet one of the root's go before it. */
function addBranches(attributes: Attribute[], root: Element): void {
  const rivals = attributes.filter(({ key }) => findAttribute(root, key))
  for (const attribute of rivals) {
    const [own = '', passed = ''] = [getAttribute(root, attribute.key), attribute.value]
    if (attribute.key === 'class') attribute.value = `${own} ${passed}`.trim()
    if (attribute.key === 'style') attribute.value = mergeStyle(own, passed)
  }
  if (attributes[0]) attributes[0].glued = false
  root.attributes[rivals.length ? 'unshift' : 'push'](...attributes)
}
