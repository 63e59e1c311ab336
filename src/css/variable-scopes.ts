import valueParser from 'postcss-value-parser'
import { getAttribute } from '../syntax/attributes.ts'
import { type Declaration, parseDeclarations } from '../syntax/declarations.ts'
import type { Dom, DomNode } from './dom.ts'
import type { Selector } from './selector.ts'
import type { Rule } from './sheet.ts'
import { replaceFunctions } from './values.ts'

export const isDefinition = ({ property }: Declaration): boolean => property.startsWith('--')
export const usesVariable = ({ property, value }: Declaration): boolean => !!property && /var\(/i.test(value)

/** A definition that is taken to hold, on the elements that it matches, beside the unconditional ones. */
export interface Assumption {
  rule: Rule
  /** The specificity with which it matches each element. */
  weights: ReadonlyMap<DomNode | null, number>
}

interface Source {
  declarations: readonly Declaration[]
  specificity: number
  order: number
}

const INLINE_SPECIFICITY = Infinity

export function isRootSelector({ text }: Selector): boolean {
  return /^(:root|html|body|\*|:host)$/i.test(text)
}

/** Tells what each custom property is worth on each element, by the cascade and by inheritance. */
export class VariableScopes {
  readonly #sources = new Map<DomNode | null, Source[]>()
  readonly #order: Map<Rule, number>

  /** Of `all` rules, in order, `rules` hold definitions that always apply. `defaults` apply where nothing else does. */
  constructor(dom: Dom, all: readonly Rule[], rules: readonly Rule[], defaults: Declaration[]) {
    this.#order = new Map(all.map((rule, index) => [rule, index]))
    this.#add(null, { declarations: defaults, specificity: -1, order: 0 })
    for (const node of dom.nodes) {
      if (node.element.name === 'html') this.#add(node, { declarations: defaults, specificity: -1, order: 0 })
    }
    for (const rule of rules) {
      const { selectors, declarations } = rule
      for (const selector of selectors.filter(({ isStatic }) => isStatic)) {
        const source = { declarations, specificity: selector.specificity, order: this.#order.get(rule) ?? 0 }
        // A fragment has no <html> or <body> to inherit from.
        if (isRootSelector(selector)) this.#add(null, source)
        for (const node of dom.match(selector).sure) this.#add(node, source)
      }
    }
    for (const node of dom.nodes) {
      const style = getAttribute(node.element, 'style')
      if (style?.includes('--'))
        this.#add(node, { declarations: parseDeclarations(style), specificity: INLINE_SPECIFICITY, order: Infinity })
    }
  }

  /** `value` with every variable replaced that has a value or a fallback. `node` is null for the document itself. */
  resolve(
    value: string,
    node: DomNode | null,
    assumptions: readonly Assumption[] = [],
    pending: string[] = [],
  ): string {
    if (!/var\(/i.test(value)) return value
    return replaceFunctions(value, ({ value: name, nodes }) => {
      if (name.toLowerCase() !== 'var') return undefined
      const variable = nodes[0]?.value ?? ''
      const found = pending.includes(variable)
        ? undefined
        : this.#lookUp(variable, node, assumptions, [...pending, variable])
      if (found !== undefined && !/var\(/i.test(found)) return found
      const comma = nodes.findIndex(part => part.type === 'div')
      return comma === -1
        ? `var(${variable})`
        : this.resolve(valueParser.stringify(nodes.slice(comma + 1)), node, assumptions, pending)
    }).trim()
  }

  /** Whether `a` beats `b` on an element, whichever of their selectors match it. */
  outweighs(a: Rule, b: Rule): boolean {
    const least = Math.min(...a.selectors.map(({ specificity }) => specificity))
    const most = Math.max(...b.selectors.map(({ specificity }) => specificity))
    return least === most ? (this.#order.get(a) ?? 0) > (this.#order.get(b) ?? 0) : least > most
  }

  #lookUp(
    name: string,
    start: DomNode | null,
    assumptions: readonly Assumption[],
    pending: string[],
  ): string | undefined {
    for (let node = start; ; node = node.parent) {
      const assumed = assumptions
        .filter(({ weights }) => weights.has(node))
        .map(({ rule, weights }) => ({
          declarations: rule.declarations,
          specificity: weights.get(node) as number,
          order: this.#order.get(rule) ?? 0,
        }))
      let winner: (Declaration & Pick<Source, 'specificity'>) | undefined
      const sources = this.#sources.get(node) ?? []
      const inOrder = assumed.length ? [...sources, ...assumed].sort((a, b) => a.order - b.order) : sources
      for (const { declarations, specificity } of inOrder) {
        for (const one of declarations) {
          if (one.property !== name) continue
          const wins =
            !winner || (one.important === winner.important ? specificity >= winner.specificity : one.important)
          if (wins) winner = { ...one, specificity }
        }
      }
      if (winner?.value === 'initial') return undefined
      if (winner && winner.value !== 'inherit')
        return this.resolve(winner.value, node, assumptions, node === start ? pending : [name])
      if (!node) return undefined
      if (node.element.name === 'html') return undefined
    }
  }

  #add(node: DomNode | null, source: Source): void {
    const sources = this.#sources.get(node)
    if (sources) sources.push(source)
    else this.#sources.set(node, [source])
  }
}
