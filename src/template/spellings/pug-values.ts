import { fail } from '../../diagnostics/diagnostic.ts'
import { print } from '../../syntax/print.ts'
import { createToken } from '../../syntax/shield.ts'
import { findAll, type Node } from '../../syntax/tree.ts'
import type { Dialect } from '../dialect.ts'
import { type Frame, originAt, type Unit } from '../frame.ts'
import { asWritten } from '../parse-template.ts'
import type { Scope } from '../sandbox.ts'

/**
 * Pug runs first, and what it writes is read as a template. Data must never be read that way, so each value that Pug
 * would print is held back, and Pug prints an expression of ours that names it:
 *
 *     p Hello #{ name }    →    <p>Hello {{ $held[0] }}</p>
 */

export interface PugNode {
  type?: string
  name?: string
  val?: string | boolean
  line?: number
  column?: number
  filename?: string
  test?: string
  obj?: string
  expr?: string
  buffer?: boolean
  mustEscape?: boolean
  attrs?: PugNode[]
  attributeBlocks?: PugNode[]
  nodes?: PugNode[]
  block?: PugNode
}

export type PugRuntime = Record<'classes' | 'style' | 'escape', (value: unknown) => string>

const DECIDERS: Record<string, 'test' | 'obj' | 'expr'> = {
  Conditional: 'test',
  While: 'test',
  Each: 'obj',
  EachOf: 'obj',
  Case: 'expr',
}
const STRING = /^(["'`])((?:\\["'\\]|(?!\1|\$\{)[^\\])*)\1$/
/** Pug drops an attribute that is `false`, which would give a component its default instead. */
const FALSE = createToken('value', 'false')
const FALSE_ATTRIBUTE = new RegExp(` :?([^\\s=]+)="${FALSE}"`, 'g')

/** Writes the attributes that are `false` as props that never go on to the root element. */
export function withFalseProps(html: string): string {
  return html.replace(FALSE_ATTRIBUTE, ' :$1="false"')
}

function heldAttribute({ name, val, mustEscape }: PugNode, tag: string, { finder }: Dialect): string {
  if (/^(?:true|\d+)$/.test(String(val)) && !name?.startsWith(':')) return String(val)
  const literal = STRING.exec(String(val))?.[2]?.replace(/\\(.)/g, '$1')
  if (literal === undefined) return `$hold.attribute("${tag}", ${JSON.stringify(name)}, (${val}), ${!mustEscape})`
  // Escaping would damage the tags of other languages in what the author wrote.
  const escapeQuotes = (plain: string): string => plain.replaceAll('"', '&quot;')
  return JSON.stringify(finder.map(literal, foreign => foreign, escapeQuotes))
}

/** An `@` before a held value would escape its expression, as in `#{user}@#{domain}`, so it is held too. */
export function withHeldAtSigns(nodes: readonly PugNode[]): PugNode[] {
  return nodes.flatMap(node => {
    if (node.type !== 'Text' || !String(node.val).endsWith('@')) return node
    const sign = { ...node, type: 'Code', val: "$hold.text('@')", buffer: true, mustEscape: false }
    return [{ ...node, val: String(node.val).slice(0, -1) }, sign]
  })
}

/** Inside `<raw>`, the expression that stands for a value would reach the email as written. */
export function refuseHeldInRaw(nodes: readonly Node[], { dialect }: Unit): void {
  for (const { tag, content, origin } of findAll(nodes, ({ name }) => dialect.roleOf(name) === 'raw')) {
    if (!asWritten(print(content)).includes(' $held[')) continue
    fail({
      code: 'bad-expression',
      message: `Pug cannot print a value inside <${tag}>.`,
      at: origin,
      hint: 'Write "@" before each expression that is to stay, and remove the tag.',
    })
  }
}

/** Makes the code in one node of Pug's tree hand its values to `$hold`. */
export function holdValues(node: PugNode, dialect: Dialect): void {
  const { type = '', attrs = [], attributeBlocks = [] } = node
  const decidedBy = DECIDERS[type]
  if (decidedBy) node[decidedBy] = `$hold.decided((${node[decidedBy]}))`
  if (type === 'Code' && node.buffer) {
    Object.assign(node, { val: `$hold.text((${node.val}), ${!node.mustEscape})`, mustEscape: false })
  }
  if (type === 'Mixin') for (const one of attrs) if (one.mustEscape) one.val = `$hold.forMixin((${one.val}))`
  if (type === 'InterpolatedTag') node.expr = `$hold.name((${node.expr}))`
  if (type !== 'Tag' && type !== 'InterpolatedTag') return
  const tag = node.name ?? ''
  for (const one of attrs) Object.assign(one, { val: heldAttribute(one, tag, dialect), mustEscape: false })
  for (const block of attributeBlocks) block.val = `$hold.attributes("${tag}", ${block.val})`
}

function checkedName(name: unknown): string {
  if (/^[\w:@][\w:.-]*$/.test(String(name))) return String(name)
  throw new TypeError(`"${String(name).slice(0, 60)}" is no name for a tag or an attribute.`)
}

/** `$hold`, for one run of a Pug file. It adds the values to `held`. */
export function createHolder(held: unknown[], frame: Frame, { dialect, file }: Unit, runtime: PugRuntime): object {
  const { run } = frame
  const { delimiters, rawDelimiters } = dialect.spelling
  // Pug escapes the attributes of a mixin as it calls it, and they must not be escaped again.
  const unescaped = new Map<unknown, string>()

  const text = (value: unknown, isRaw = false): string => {
    if (value === undefined || value === null) return ''
    const index = held.push(unescaped.get(value) ?? value) - 1
    return (isRaw && !unescaped.has(value) ? rawDelimiters : delimiters).join(` $held[${index}] `)
  }
  const isComponent = (tag: string): boolean =>
    dialect.roleOf(tag) === 'component' ||
    (tag.includes('-') && !!run.components.dashed(tag, originAt(frame, file, undefined)))
  const attribute = (tag: string, name: string, value: unknown, isRaw = false): unknown => {
    const isListable = name === 'class' || name === 'style'
    if (typeof value === 'boolean' && name.startsWith(':')) return text(value)
    if (value === false && !isListable && isComponent(tag)) return FALSE
    if (value === undefined || value === null || typeof value === 'boolean') return value
    const isListed = isListable && (Array.isArray(value) || String(value) === '[object Object]')
    const given = isListed ? runtime[name === 'class' ? 'classes' : 'style'](value) : value
    return given === '' ? '' : text(given, isRaw)
  }

  return {
    text,
    attribute,
    name: checkedName,
    attributes(tag: string, all: Scope): Scope {
      const entries = Object.entries(all ?? {})
      return Object.fromEntries(entries.map(([name, value]) => [checkedName(name), attribute(tag, name, value)]))
    },
    forMixin(value: unknown): unknown {
      if (typeof value === 'string') unescaped.set(runtime.escape(value), value)
      return value
    },
    decided: (value: unknown): unknown => (run.holes ? run.holes.decided(value) : value),
  }
}
