import { Dom, type DomNode } from '../css/dom.ts'
import type { Selector } from '../css/selector.ts'
import { type Block, isRule, type Rule } from '../css/sheet.ts'
import { Cache } from '../project/cache.ts'
import { getAttribute } from '../syntax/attributes.ts'
import { type Declaration, parseDeclarations } from '../syntax/declarations.ts'
import type { Element, Node } from '../syntax/tree.ts'

export interface RuleUse {
  block: Block
  rule: Rule
  selector: Selector
}

/** A declaration that reaches an element. */
export interface Applied extends Declaration {
  /** Absent for the element's own `style`. */
  from?: RuleUse
  /** It holds only on screens of some widths. */
  isResponsive: boolean
}

const FOR_EVERY_SCREEN = /^@(layer\b|media\s+(only\s+)?(screen|all)$)/i
const FOR_SOME_WIDTHS = /^@media(\s*(only|screen|all|and|,|\([^()]*width[^()]*\)))+$/i

/**
 * What each element looks like, whether its CSS is inlined or not. States, dark mode, `@supports` and Outlook's own
 * stylesheets are left out: their authors know that only some clients apply them.
 */
export class Styles {
  readonly nodes: readonly DomNode[]
  readonly #uses = new Map<Element, RuleUse[]>()
  readonly #own = new Map<Element, string>()
  readonly #applied = new Cache<Element, Applied[]>()

  constructor(tree: readonly Node[], blocks: readonly Block[]) {
    const dom = new Dom(tree)
    this.nodes = dom.nodes
    for (const { element } of dom.nodes) {
      this.#own.set(element, getAttribute(element, 'style') ?? '')
      this.#uses.set(element, [])
    }
    for (const block of blocks.filter(({ audience }) => audience !== 'outlook')) {
      for (const rule of block.items.filter(isRule)) {
        const media = getAttribute(block.element, 'media')
        const within = media ? [`@media ${media}`, ...rule.within] : rule.within
        if (!within.every(prelude => FOR_EVERY_SCREEN.test(prelude) || FOR_SOME_WIDTHS.test(prelude))) continue
        const placed = { ...rule, within: within.filter(prelude => !FOR_EVERY_SCREEN.test(prelude)) }
        for (const selector of rule.selectors.filter(({ isStatic }) => isStatic)) {
          for (const { element } of dom.match(selector).sure)
            this.#uses.get(element)?.push({ block, rule: placed, selector })
        }
      }
    }
  }

  /** An element's declarations, from the weakest to the strongest. */
  of(element: Element): readonly Applied[] {
    return this.#applied.get(element, () => {
      const uses = (this.#uses.get(element) ?? []).toSorted((a, b) => a.selector.specificity - b.selector.specificity)
      const all: Applied[] = [
        ...uses.flatMap(from =>
          from.rule.declarations.map(one => ({ ...one, from, isResponsive: from.rule.within.length > 0 })),
        ),
        ...parseDeclarations(this.#own.get(element) ?? '').map(one => ({ ...one, isResponsive: false })),
      ]
      return all.sort((a, b) => Number(a.important) - Number(b.important))
    })
  }

  /** The strongest declaration of any of these properties that holds on every screen. */
  find(element: Element, ...properties: string[]): Applied | undefined {
    return this.of(element).findLast(one => !one.isResponsive && properties.includes(one.property))
  }

  /** Whether the element or one around it is hidden, in one of the ways that preheaders are. */
  isHidden(node: DomNode | null): boolean {
    if (!node) return false
    const value = (property: string): string => this.find(node.element, property)?.value.toLowerCase() ?? ''
    const isFlat = ['height', 'max-height'].some(property => /^(0[a-z]*|1px)$/.test(value(property)))
    return (
      node.isHidden ||
      value('display') === 'none' ||
      value('visibility') === 'hidden' ||
      value('opacity') === '0' ||
      (isFlat && value('overflow') === 'hidden') ||
      this.isHidden(node.parent)
    )
  }
}
