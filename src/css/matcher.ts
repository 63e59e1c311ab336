import type { Options } from 'css-select'
import { type Selector as Part, SelectorType } from 'css-what'
import { requirePackage } from '../project/require.ts'
import { getAttribute } from '../syntax/attributes.ts'
import { decodeAttribute } from '../syntax/entities.ts'
import { unshield } from '../syntax/shield.ts'
import type { DomNode } from './dom.ts'
import { isCombinator, type Selector, shorthandOf } from './selector.ts'

type Adapter = NonNullable<Options<DomNode, DomNode>['adapter']>
type Test = (node: DomNode) => boolean

function descendants(nodes: DomNode[], found: DomNode[] = []): DomNode[] {
  for (const node of nodes) {
    found.push(node)
    descendants(node.children, found)
  }
  return found
}

function attributeOf(node: DomNode, name: string): string | undefined {
  if (name === 'class') return node.className ?? (node.classes.sure.join(' ') || undefined)
  const value = getAttribute(node.element, name)
  return value && (node.readsForeignTags ? unshield(decodeAttribute(value)) : decodeAttribute(value))
}

const LITERAL: Adapter = {
  isTag: (_node): _node is DomNode => true,
  getName: node => node.element.name,
  getAttributeValue: attributeOf,
  hasAttrib: (node, name) => attributeOf(node, name) !== undefined,
  getParent: node => node.parent,
  getChildren: node => node.children,
  getSiblings: node => node.siblings,
  prevElementSibling: node => node.siblings[node.index - 1] ?? null,
  getText: () => '',
  removeSubsets: nodes => nodes,
  existsOne: (test, nodes) => descendants(nodes).some(test),
  findAll: (test, nodes) => descendants(nodes).filter(test),
  findOne: (test, nodes) => descendants(nodes).find(test) ?? null,
}
/** For selectors that name `tbody`. The others see rows as written, so that `table > tr` does what its author means. */
const WITH_IMPLIED_BODIES: Adapter = { ...LITERAL, getParent: node => node.impliedParent ?? node.parent }

const NTH = /^nth-(last-)?(?:child|(of-type))$/
const FORMULA = /^(?:([+-]?)(\d*)n)?([+-]?\d+)?$/

/** Whether a position, counted from 1, is one of `an + b`. */
function formulaOf(source: string): (position: number) => boolean {
  const text = source.replace(/\s/g, '').toLowerCase().replace('odd', '2n+1').replace('even', '2n')
  const match = FORMULA.exec(text)
  if (!match) return () => false
  const [, sign, digits, offset = 0] = match
  const step = sign === undefined ? 0 : Number(sign + (digits || '1'))
  return position => {
    const distance = position - Number(offset)
    return step ? distance % step === 0 && distance / step >= 0 : distance === 0
  }
}

/** A node's position among its siblings of the same name, from the start and from the end. */
function typePositions(siblings: readonly DomNode[]): (node: DomNode, fromEnd: boolean) => number {
  const counts = new Map<string, number>()
  const positions = siblings.map(({ element: { name } }) => {
    counts.set(name, (counts.get(name) ?? 0) + 1)
    return counts.get(name) as number
  })
  return ({ element, index }, fromEnd) => {
    const position = positions[index] as number
    return fromEnd ? (counts.get(element.name) as number) - position + 1 : position
  }
}

/** Works something out once for each list of siblings. */
function perSiblings<T>(compute: (siblings: DomNode[]) => T): (node: DomNode) => T {
  const known = new WeakMap<DomNode[], T>()
  return ({ siblings }) => {
    if (!known.has(siblings)) known.set(siblings, compute(siblings))
    return known.get(siblings) as T
  }
}

function positionTest(part: Part): Test | undefined {
  const [isNth, fromEnd, ofType] = (part.type === SelectorType.Pseudo && NTH.exec(part.name)) || []
  if (!isNth) return undefined
  const fits = formulaOf(String((part as { data: unknown }).data))
  if (!ofType) return ({ index, siblings }) => fits(fromEnd ? siblings.length - index : index + 1)
  const positionsFor = perSiblings(typePositions)
  return node => fits(positionsFor(node)(node, !!fromEnd))
}

/** css-select walks the siblings anew for each node, which is quadratic in a long table. So `~` and `:nth-*` are ours. */
function compileParts(parts: Part[], adapter: Adapter): Test {
  const pseudos: Record<string, Test> = {
    'is-empty': ({ element }) => element.content.every(child => typeof child === 'object' && child.kind !== 'element'),
  }
  const asPseudo = (test: Test): Part => {
    const name = `test-${Object.keys(pseudos).length}`
    pseudos[name] = test
    return { type: SelectorType.Pseudo, name, data: null }
  }
  // It also makes the copy that css-select needs, as it reorders the parts that it is given.
  const adapt = (part: Part): Part => {
    if (part.type !== SelectorType.Pseudo) return { ...part }
    if (Array.isArray(part.data)) return { ...part, data: part.data.map(inner => inner.map(adapt)) }
    const test = positionTest(part)
    return test ? asPseudo(test) : { ...part, name: part.name === 'empty' ? 'is-empty' : part.name }
  }

  const tilde = parts.findLastIndex(({ type }) => type === SelectorType.Sibling)
  const adapted = parts.slice(tilde + 1).map(adapt)
  if (tilde !== -1) {
    const isEarlier = compileParts(parts.slice(0, tilde), adapter)
    const firstFor = perSiblings(siblings => siblings.findIndex(isEarlier))
    adapted.unshift(asPseudo(node => firstFor(node) !== -1 && firstFor(node) < node.index))
  }
  const { compile } = requirePackage('css-select') as typeof import('css-select')
  return compile([adapted], { adapter, pseudos, cacheResults: false, relativeSelector: false })
}

export interface Plan {
  /** What the subject must have, as a key of the index. */
  key?: string
  /** Keeps the nodes that match. Absent if the key says it all. */
  filter?: (nodes: DomNode[]) => DomNode[]
  namesBody?: boolean
}

function createPlan(parts: Part[]): Plan {
  const subject = parts.slice(parts.findLastIndex(isCombinator) + 1)
  const keys = subject.flatMap(part => {
    const [name, id] = [shorthandOf(part, 'class'), shorthandOf(part, 'id')]
    return name ? `.${name}` : id ? `#${id}` : part.type === 'tag' ? part.name.toLowerCase() : []
  })
  const key = keys.at(-1)
  const namesBody = parts.some(part => part.type === 'tag' && /^tbody$/i.test(part.name))
  if (parts.filter(part => part.type !== 'universal').length === 1 && key && subject.length === parts.length)
    return { key, namesBody }
  const compile = (): Test => compileParts(parts, namesBody ? WITH_IMPLIED_BODIES : LITERAL)
  try {
    const test = compile()
    // What `~` has found holds only until classes change, so each search starts afresh.
    const remembers = parts.some(({ type }) => type === SelectorType.Sibling)
    return { key, namesBody, filter: nodes => nodes.filter(remembers ? compile() : test) }
  } catch {
    return { filter: () => [] }
  }
}

/** A selector never changes, and neither does its plan. */
const plans = new WeakMap<Selector, Plan>()

export function planOf(selector: Selector): Plan {
  let plan = plans.get(selector)
  if (!plan) {
    plan = selector.parts ? createPlan(selector.parts) : { filter: () => [] }
    plans.set(selector, plan)
  }
  return plan
}
