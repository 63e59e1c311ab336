import { withUnitlessZeros } from '../css/values.ts'
import { DEFAULT_LIMITS } from '../diagnostics/limits.ts'
import { splitWords } from '../syntax/attributes.ts'
import { parseDeclarations } from '../syntax/declarations.ts'
import { decodeAttribute, decodeText } from '../syntax/entities.ts'
import { TagFinder } from '../syntax/foreign-tags.ts'
import { parseHtml } from '../syntax/parse.ts'
import { unshield } from '../syntax/shield.ts'
import { type Element, type Node, rawText } from '../syntax/tree.ts'

/** One thing that a reader of an email could notice, without the ways of spelling it that nobody could. */
export interface Fact {
  what: string
  value: string
  /** The element that it belongs to, as the nth of its name. */
  element?: [name: string, count: number]
}

export interface Document {
  facts: Fact[]
  /** The pieces of its stylesheets, and its classes by element. One with branches may have more than it needs. */
  needs: Map<string, Fact>
}

const squeeze = (text: string): string => unshield(text).replace(/\s+/g, '')
const SIDES = ['top', 'right', 'bottom', 'left']

/** A style with holes is neither shortened nor freed of overridden declarations, so both are undone here. */
function styleOf(style: string): string {
  const values = new Map<string, string>()
  for (const { property, value } of parseDeclarations(unshield(style))) {
    const plain = withUnitlessZeros(property, value)
    const [top, right = top, bottom = top, left = right] = plain.split(/\s+/)
    if (property !== 'margin' && property !== 'padding') values.set(property || plain, plain)
    else
      for (const [index, side] of [top, right, bottom, left].entries())
        values.set(`${property}-${SIDES[index]}`, side ?? '')
  }
  return [...values]
    .sort()
    .map(([property, value]) => `${property}: ${value.replaceAll('"', "'").replace(/\s+/g, ' ')}`)
    .join('; ')
}

export function readDocument(html: string): Document {
  const document: Document = { facts: [], needs: new Map() }
  const counts = new Map<string, number>()
  const addText = (text: string, element: Fact['element']): void => {
    const last = document.facts.at(-1)
    if (last?.what === 'text') last.value += text
    else if (text) document.facts.push({ what: 'text', value: text, element })
  }
  const addElement = (node: Element): void => {
    const element: Fact['element'] = [node.name, counts.get(node.name) ?? 0]
    counts.set(node.name, element[1] + 1)
    if (node.name === 'style') {
      for (const value of rawText(node).split(/[{};,]/))
        document.needs.set(squeeze(value).replace('!important', ''), { what: 'CSS', value: value.trim(), element })
      return
    }
    document.facts.push({ what: 'tag', value: `<${node.name}>`, element })
    for (const { key, value: written = '' } of node.attributes.toSorted((a, b) => (a.key < b.key ? -1 : 1))) {
      const value = decodeAttribute(unshield(written)).replace(/^#(\w)(\w)(\w)$/, '#$1$1$2$2$3$3')
      if (key === 'class')
        for (const name of splitWords(value))
          document.needs.set(`${element} ${name}`, { what: 'class', value: name, element })
      else if (key !== 'style' || value.trim())
        document.facts.push({ what: unshield(key), value: key === 'style' ? styleOf(value) : value, element })
    }
    add(node.content, element)
    document.facts.push({ what: 'tag', value: `</${node.name}>`, element })
  }
  const add = (nodes: readonly Node[], element?: Fact['element']): void => {
    for (const node of nodes) {
      if (typeof node === 'string') addText(squeeze(decodeText(unshield(node))), element)
      else if (node.kind === 'element') addElement(node)
      else if (node.kind === 'conditional') {
        document.facts.push({ what: 'condition', value: node.condition, element })
        add(node.content, element)
      } else if (node.kind !== 'comment') document.facts.push({ what: 'markup', value: squeeze(node.text), element })
    }
  }
  add(parseHtml(html, { finder: new TagFinder(), limits: { ...DEFAULT_LIMITS, elements: Infinity } }))
  document.needs.delete('')
  return document
}

export interface Difference {
  wanted?: Fact
  found?: Fact
}

const isSame = (a: Fact | undefined, b: Fact | undefined): boolean => a?.what === b?.what && a?.value === b?.value

/** The first way in which `found` is not `wanted`. What differs between `wanted` and `again`, such as a time, is let pass. */
export function firstDifference(wanted: Document, found: Document, again: Document = wanted): Difference | undefined {
  for (let index = 0; index < Math.max(wanted.facts.length, found.facts.length); index++) {
    const fact = wanted.facts[index]
    if (!isSame(fact, found.facts[index]) && isSame(fact, again.facts[index]))
      return { wanted: fact, found: found.facts[index] }
  }
  const [, lacking] = [...wanted.needs].find(([key]) => !found.needs.has(key) && again.needs.has(key)) ?? []
  return lacking && { wanted: lacking }
}
