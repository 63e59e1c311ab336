import type { Options } from 'css-select'
import type { Selector as Part } from 'css-what'
import { requirePackage } from '../project/require.ts'
import { getAttribute } from '../syntax/attributes.ts'
import { decodeAttribute } from '../syntax/entities.ts'
import { hasToken } from '../syntax/shield.ts'
import { type Conditional, createElement, type Element, type Node, words } from '../syntax/tree.ts'
import { type ClassList, classListOf } from './classes.ts'
import { isCombinator, type Selector, shorthandOf } from './selector.ts'

/** An element with the links that selectors follow. */
export interface DomNode {
  readonly element: Element
  readonly classes: ClassList
  readonly parent: DomNode | null
  readonly siblings: DomNode[]
  readonly index: number
  readonly children: DomNode[]
  /** The `<tbody>` that a browser would put around this row. */
  impliedParent?: DomNode
  readonly isImplied?: boolean
  readonly conditional?: Conditional
  /** In `<head>` and the like, where nothing is shown. */
  readonly isHidden: boolean
  /** Another template language may add or remove its siblings. */
  readonly hasOpenSiblings: boolean
  /** The classes that matching sees at the moment. */
  className?: string
}

type Adapter = NonNullable<Options<DomNode, DomNode>['adapter']>

const NOT_SHOWN = words('head title base link style meta script xml')

function descendants(nodes: DomNode[], found: DomNode[] = []): DomNode[] {
  for (const node of nodes) {
    found.push(node)
    descendants(node.children, found)
  }
  return found
}

function attributeOf(node: DomNode, name: string): string | undefined {
  if (name === 'class') return node.className
  const value = getAttribute(node.element, name)
  return value && decodeAttribute(value)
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

interface Plan {
  /** What the subject must have, as a key of the index. */
  key?: string
  /** Absent if the key says it all. */
  test?: (node: DomNode) => boolean
  namesBody?: boolean
}

function planOf(parts: Part[]): Plan {
  const subject = parts.slice(parts.findLastIndex(isCombinator) + 1)
  const keys = subject.flatMap(part => {
    const [name, id] = [shorthandOf(part, 'class'), shorthandOf(part, 'id')]
    return name ? `.${name}` : id ? `#${id}` : part.type === 'tag' ? part.name.toLowerCase() : []
  })
  const key = keys.at(-1)
  const namesBody = parts.some(part => part.type === 'tag' && /^tbody$/i.test(part.name))
  if (parts.filter(part => part.type !== 'universal').length === 1 && key && subject.length === parts.length)
    return { key, namesBody }
  const adapter = namesBody ? WITH_IMPLIED_BODIES : LITERAL
  const pseudos = {
    empty: (node: DomNode) =>
      node.element.content.every(child => typeof child === 'object' && child.kind !== 'element'),
  }
  const { compile } = requirePackage('css-select') as typeof import('css-select')
  try {
    // css-select reorders the parts that it is given.
    return {
      key,
      namesBody,
      test: compile([structuredClone(parts)], { adapter, pseudos, cacheResults: false, relativeSelector: false }),
    }
  } catch {
    return { test: () => false }
  }
}

/** A selector never changes, and neither does its plan. */
const plans = new WeakMap<Selector, Plan>()

export interface Matches {
  sure: DomNode[]
  /** These match or not, depending on the classes that another template language gives. */
  possible: DomNode[]
}

/** An email's elements, indexed for selectors. */
export class Dom {
  readonly nodes: DomNode[] = []
  readonly #index = new Map<string, DomNode[]>()
  readonly #uncertain: DomNode[] = []
  #hasImpliedBodies = false

  constructor(tree: readonly Node[]) {
    this.#add(tree, null, [], undefined)
  }

  match(selector: Selector): Matches {
    if (!selector.parts) return { sure: [], possible: [] }
    const plan = plans.get(selector) ?? planOf(selector.parts)
    plans.set(selector, plan)
    const { key, test, namesBody } = plan
    if (namesBody && !this.#hasImpliedBodies) this.#implyBodies()
    const candidates = key ? (this.#index.get(key) ?? []) : this.nodes
    const sure = test ? candidates.filter(test) : candidates

    const mayHave = ({ classes }: DomNode, name: string): boolean =>
      classes.possible.includes(name) || classes.patterns.some(pattern => pattern.test(name))
    const changed = this.#uncertain.filter(node => selector.classes.some(name => mayHave(node, name)))
    if (!changed.length) return { sure, possible: [] }

    const before = changed.map(node => node.className)
    for (const node of changed)
      node.className = [...node.classes.sure, ...selector.classes.filter(name => mayHave(node, name))].join(' ')
    const widened = new Set(test ? this.nodes.filter(test) : [...candidates, ...changed])
    changed.forEach((node, index) => {
      node.className = before[index]
    })
    const always = new Set(sure.filter(node => widened.has(node)))
    return { sure: [...always], possible: [...new Set([...sure, ...widened])].filter(node => !always.has(node)) }
  }

  matchAll(selector: Selector): DomNode[] {
    const { sure, possible } = this.match(selector)
    return possible.length ? [...sure, ...possible] : sure
  }

  #add(
    content: readonly Node[],
    parent: DomNode | null,
    siblings: DomNode[],
    conditional: Conditional | undefined,
  ): void {
    const hasOpenSiblings = content.some(node => typeof node === 'string' && hasToken(node, 'logic'))
    for (const element of content) {
      if (typeof element === 'string') continue
      // Other clients do not see these elements, so they are no siblings of the rest.
      if (element.kind === 'conditional') this.#add(element.content, parent, [], element)
      if (element.kind !== 'element') continue
      const classes = classListOf(element)
      const node: DomNode = {
        element,
        classes,
        parent,
        siblings,
        index: siblings.length,
        children: [],
        impliedParent: undefined,
        isImplied: false,
        conditional,
        isHidden: !!parent?.isHidden || NOT_SHOWN.has(element.name),
        hasOpenSiblings,
        className: classes.sure.length ? classes.sure.join(' ') : undefined,
      }
      siblings.push(node)
      this.#register(node)
      this.#add(element.content, node, node.children, conditional)
    }
  }

  #implyBodies(): void {
    this.#hasImpliedBodies = true
    for (const { children } of this.#index.get('table') ?? []) {
      const rows = children.filter(({ element }) => element.name === 'tr')
      if (!rows[0]) continue
      const element = createElement('tbody')
      const body: DomNode = {
        ...rows[0],
        element,
        classes: classListOf(element),
        className: undefined,
        siblings: [],
        index: 0,
        children: rows,
        isImplied: true,
      }
      body.siblings.push(body)
      for (const row of rows) row.impliedParent = body
      this.#file('tbody', body)
    }
  }

  #register(node: DomNode): void {
    const { element, classes } = node
    this.nodes.push(node)
    this.#file(element.name, node)
    for (const name of classes.sure) this.#file(`.${name}`, node)
    const id = getAttribute(element, 'id')
    if (id) this.#file(`#${id}`, node)
    if (classes.possible.length || classes.patterns.length) this.#uncertain.push(node)
  }

  #file(key: string, node: DomNode): void {
    const nodes = this.#index.get(key)
    if (!nodes) this.#index.set(key, [node])
    else if (nodes.at(-1) !== node) nodes.push(node)
  }
}
