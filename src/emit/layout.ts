import { Dom } from '../css/dom.ts'
import { parseSelector } from '../css/selector.ts'
import { type Block, isRule } from '../css/sheet.ts'
import { getAttribute, hasAttribute } from '../syntax/attributes.ts'
import { type Declaration, parseDeclarations } from '../syntax/declarations.ts'
import { type Element, isElement, type Node, walk, words } from '../syntax/tree.ts'

export const BLOCK_TAGS = words(`html head body address article aside blockquote center dd details div dl dt fieldset
  figcaption figure footer form h1 h2 h3 h4 h5 h6 header hr li main nav ol p pre section summary ul
  table caption colgroup col thead tbody tfoot tr td th`)
const VERBATIM_TAGS = words('pre textarea script listing xmp')
const CONCERNS = /display|float|position|white-space|\uFDD0/i

/** What CSS makes of the whitespace in and around each element, under any media query and in any state. */
export class Layout {
  readonly #mayFlow = new Set<Element>()
  readonly #showsEdges = new Set<Element>()
  readonly #keepsSpaces = new Set<Element>()

  constructor(tree: readonly Node[], blocks: readonly Block[]) {
    walk(tree, element => {
      const floats = element.name === 'table' && /^(left|right)$/i.test(getAttribute(element, 'align') ?? '')
      if (floats || hasAttribute(element, 'hidden')) this.#mayFlow.add(element)
      for (const { key, value } of element.attributes) {
        if (key === 'style' && value && CONCERNS.test(value)) this.#apply(parseDeclarations(value), element)
      }
    })
    let dom: Dom | undefined
    for (const { selectors, declarations } of blocks.flatMap(({ items }) => items.filter(isRule))) {
      const isConcerned = declarations.some(({ property, value }) => CONCERNS.test(property || value))
      for (const selector of selectors) {
        // Generated content stands next to an element's first or last space, and any space undoes `:empty`.
        const seesEdges = /^(before|after)$/.test(selector.pseudoElement ?? '') || selector.text.includes(':empty')
        if (!isConcerned && !seesEdges) continue
        dom ??= new Dom(tree)
        if (isConcerned) for (const { element } of dom.matchAll(selector)) this.#apply(declarations, element)
        if (!seesEdges) continue
        const whateverItHolds = parseSelector(selector.text.replace(/:not\(:empty\)|:empty/g, ':hover'))
        for (const { element } of dom.matchAll(whateverItHolds)) this.#showsEdges.add(element)
      }
    }
  }

  /** Whether whitespace next to the element's tags is never shown. */
  isBlock(element: Element): boolean {
    return BLOCK_TAGS.has(element.name) && !this.#mayFlow.has(element)
  }

  /** Whether whitespace at the start and end of its content may count, even in a block. */
  showsEdges(element: Element): boolean {
    return this.#showsEdges.has(element)
  }

  /** Whether whitespace inside it may be shown as written. */
  keepsSpaces(element: Element): boolean {
    return VERBATIM_TAGS.has(element.name) || this.#keepsSpaces.has(element)
  }

  #apply(declarations: readonly Declaration[], element: Element): void {
    for (const { property, value } of declarations) {
      const leavesFlow =
        (property === 'display' && !/^(block|list-item|flex|grid)$/i.test(value)) ||
        (property === 'float' && !/^none$/i.test(value)) ||
        (property === 'position' && !/^(static|relative)$/i.test(value))
      if (leavesFlow || (!property && /display|float|position/i.test(value))) this.#mayFlow.add(element)
      // Rows and cells in such a parent form an inline table, beside which a space is shown.
      if (property === 'display' && /^(inline|contents)$/i.test(value)) {
        for (const child of element.content) if (isElement(child)) this.#mayFlow.add(child)
      }
      const preserves = property.startsWith('white-space') && !/^(normal|nowrap|collapse)$/i.test(value)
      if (preserves || (!property && /white-space/i.test(value))) this.#keepsSpaces.add(element)
    }
  }
}
