import { getAttribute } from '../syntax/attributes.ts'
import { branchesIn } from '../syntax/foreign-logic.ts'
import { hasToken } from '../syntax/shield.ts'
import { type Conditional, createElement, type Element, type Node, walk, words } from '../syntax/tree.ts'
import { type ClassList, classesWrittenBy, classListOf } from './classes.ts'
import { planOf } from './matcher.ts'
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
  readonly readsForeignTags: boolean
  /** Its start tag stands in a branch of another language that ends before the element does. */
  isHalfInBranch?: boolean
  /** What matching sees at the moment in place of its sure classes. */
  className?: string
}

const NOT_SHOWN = words('head title base link style meta script xml')

export interface Matches {
  sure: DomNode[]
  /** These match or not, depending on the classes that another template language gives. */
  possible: DomNode[]
}

/** Runs a search while some nodes have other classes. */
function withClasses(nodes: DomNode[], classNameOf: (node: DomNode) => string, search: () => DomNode[]): DomNode[] {
  const before = nodes.map(node => node.className)
  for (const node of nodes) node.className = classNameOf(node)
  const found = search()
  nodes.forEach((node, index) => {
    node.className = before[index]
  })
  return found
}

const holdsStatement = (node: Node): boolean => typeof node === 'string' && hasToken(node) && hasToken(node, 'logic')

interface DomOptions {
  /** Just the elements of this name, and what they hold. */
  only?: string
  /** Attribute tests see another language's tag as it is written, and not as a value that is unknown. */
  readsForeignTags?: boolean
}

/** An email's elements, indexed for selectors. */
export class Dom {
  readonly nodes: DomNode[] = []
  /** By tag name and by `#id`. */
  readonly #index = new Map<string, DomNode[]>()
  readonly #byClass = new Map<string, DomNode[]>()
  readonly #uncertain: DomNode[] = []
  readonly #laterClasses = new Set<string>()
  readonly #laterAttributes = new Set<string>()
  readonly #readsForeignTags: boolean
  #hasOpenAncestry = false
  #hasImpliedBodies = false

  constructor(tree: readonly Node[], { only, readsForeignTags = false }: DomOptions = {}) {
    this.#readsForeignTags = readsForeignTags
    if (!only) this.#add(tree, null, [], undefined)
    else
      walk(tree, (element, conditional) => {
        if (element.name !== only) return true
        this.#add([element], null, [], conditional)
        return false
      })
  }

  match(selector: Selector): Matches {
    const { key, filter, namesBody } = planOf(selector)
    if (namesBody && !this.#hasImpliedBodies) this.#implyBodies()
    const candidates = key
      ? ((key[0] === '.' ? this.#byClass.get(key.slice(1)) : this.#index.get(key)) ?? [])
      : this.nodes
    const found = filter ? filter(candidates) : candidates
    const isRelative = this.#hasOpenAncestry && selector.parts?.some(isCombinator)
    const sure = isRelative ? this.#sureOf(found, selector) : found

    const mayHave = ({ classes }: DomNode, name: string): boolean =>
      classes.possible.includes(name) || classes.patterns.some(pattern => pattern.test(name))
    const changed = this.#uncertain.filter(node => selector.classes.some(name => mayHave(node, name)))
    if (!changed.length && sure === found) return { sure, possible: [] }

    const widened = new Set(
      withClasses(
        changed,
        node => [...node.classes.sure, ...selector.classes.filter(name => mayHave(node, name))].join(' '),
        () => (filter ? filter(this.nodes) : [...candidates, ...changed]),
      ),
    )
    const always = new Set(sure.filter(node => widened.has(node)))
    return { sure: [...always], possible: [...new Set([...found, ...widened])].filter(node => !always.has(node)) }
  }

  /** Whether another language writes markup or attributes that the selector may match at send time. */
  mayMatchLater({ classes, attributes }: Selector): boolean {
    return classes.some(name => this.#laterClasses.has(name)) || attributes.some(key => this.#laterAttributes.has(key))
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
    const hasOpenSiblings = content.some(holdsStatement)
    if (hasOpenSiblings && parent && branchesIn(content).hasLeft) {
      parent.isHalfInBranch = true
      this.#hasOpenAncestry = true
    }
    for (let index = 0; index < content.length; index++) {
      const element = content[index] as Node
      if (typeof element === 'string') {
        if (hasToken(element)) for (const name of classesWrittenBy(element)) this.#laterClasses.add(name)
        continue
      }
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
        readsForeignTags: this.#readsForeignTags,
        isHalfInBranch: false,
        className: undefined,
      }
      siblings.push(node)
      this.#register(node)
      this.#add(element.content, node, node.children, conditional)
    }
  }

  /** Leaves out the nodes that match only thanks to an ancestor whose start tag stands in a foreign branch. */
  #sureOf(found: DomNode[], selector: Selector): DomNode[] {
    const parts = selector.parts ?? []
    const context = parts.slice(0, parts.findLastIndex(isCombinator))
    const concerns = (node: DomNode): boolean =>
      context.some(part => {
        if (part.type === 'tag') return part.name.toLowerCase() === node.element.name
        const name = shorthandOf(part, 'class')
        return name ? node.classes.sure.includes(name) : !isCombinator(part)
      })
    return found.filter(node => {
      for (let at = node.parent; at; at = at.parent) if (at.isHalfInBranch && concerns(at)) return false
      return true
    })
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
    for (const name of classes.sure) this.#file(name, node, this.#byClass)
    for (const { key, value, guarded } of element.attributes) {
      if (guarded || (value && hasToken(value))) this.#laterAttributes.add(key)
      if (key === 'id') this.#file(`#${getAttribute(element, 'id') ?? ''}`, node)
    }
    if (classes.possible.length || classes.patterns.length) this.#uncertain.push(node)
  }

  #file(key: string, node: DomNode, index = this.#index): void {
    const nodes = index.get(key)
    if (!nodes) index.set(key, [node])
    else if (nodes.at(-1) !== node) nodes.push(node)
  }
}
