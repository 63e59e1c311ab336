import type { Block } from '../css/sheet.ts'
import type { Problem } from '../diagnostics/diagnostic.ts'
import { getAttribute } from '../syntax/attributes.ts'
import { type Attribute, type Element, type Node, walk } from '../syntax/tree.ts'
import type { Email } from '../transforms/email.ts'
import { Styles } from './styles.ts'

function elementsByName(tree: readonly Node[]): Map<string, Element[]> {
  const groups = new Map<string, Element[]>()
  walk(tree, element => {
    if (!groups.has(element.name)) groups.set(element.name, [])
    groups.get(element.name)?.push(element)
    return element.name !== 'plaintext'
  })
  return groups
}

/** The email as its author wrote it: before classes are renamed, CSS is inlined, and attributes are added or changed. */
export class Written {
  readonly email: Email
  readonly blocks: readonly Block[]
  readonly styles: Styles
  readonly #tree: readonly Node[]
  readonly #elements: Map<string, Element[]>
  readonly #attributes = new Map<Element, Attribute[]>()
  readonly #twins = new Map<Element, Element>()

  constructor(email: Email) {
    this.email = email
    this.blocks = email.blocks.map(block => ({ ...block }))
    this.styles = new Styles(email.tree, this.blocks)
    this.#tree = email.tree
    this.#elements = elementsByName(email.tree)
    for (const { element } of this.styles.nodes) {
      this.#attributes.set(
        element,
        element.attributes.map(attribute => ({ ...attribute })),
      )
    }
  }

  /** Pairs the elements of the finished email with ours, where `replaceStrings` or a hook had it parsed again. */
  recognize(tree: readonly Node[]): void {
    const urlOf = (element: Element): string | undefined =>
      getAttribute(element, 'src') ?? getAttribute(element, 'href')
    for (const [name, elements] of elementsByName(tree)) {
      const ours = this.#elements.get(name) ?? []
      for (const [index, element] of elements.entries()) {
        if (this.#attributes.has(element)) continue
        const url = urlOf(element)
        const twin = ours.length === elements.length ? ours[index] : ours.find(one => url && urlOf(one) === url)
        if (!twin) continue
        this.#twins.set(element, twin)
        element.origin = twin.origin
      }
    }
  }

  /** Comments and end tags lose their places when an email is parsed again. Their faults are then looked for here. */
  withPlaces<T extends Problem>(finished: readonly Node[], find: (tree: readonly Node[]) => T[]): T[] {
    const found = find(finished)
    const placed = found.some(({ at }) => at?.offset === undefined) ? find(this.#tree) : []
    return (placed.length ? placed : found).map(one => ({ ...one, at: one.at ?? { file: this.email.file } }))
  }

  /** The element that a finished one was made from. */
  twinOf(element: Element): Element {
    return this.#twins.get(element) ?? element
  }

  /** An attribute as it was written, in whichever branch of another template language. */
  attributeOf(element: Element, key: string): Attribute | undefined {
    return (this.#attributes.get(this.twinOf(element)) ?? element.attributes).find(one => one.key === key)
  }
}
