import { Cache } from '../../project/cache.ts'
import { printDeclaration } from '../../syntax/declarations.ts'
import { parseSelector, type Selector } from '../selector.ts'
import { type Item, isRule, type Rule } from '../sheet.ts'
import type { Lower } from '../values.ts'
import { combine, generatedName, ownerOf, selectorFor, type Use, useOf } from './compose.ts'
import { type Direction, lowerDeclarations, lowerValue } from './properties.ts'
import type { Variables } from './variables.ts'

export interface Combination {
  className: string
  /** Each goes after the item at its `order`. */
  rules: { order: number; rule: Rule }[]
}

/** `use`'s selector for another class. */
export function respell({ shape, specificity }: Use, className: string): Selector {
  return { ...parseSelector(selectorFor(shape, className)), specificity }
}

/** Lowers the items of one stylesheet as emails ask for them, each once. */
export class Lowering {
  readonly variables: Variables
  readonly #lower: Lower
  readonly #items = { ltr: new Cache<Item, Item[]>(), rtl: new Cache<Item, Item[]>() }
  readonly #isDirectional = new Cache<Rule, boolean>()
  readonly #combinations = new Cache<string, Combination | undefined>(10_000)
  readonly #usesByClass = new Map<string, Use[]>()

  constructor(items: readonly Item[], variables: Variables, lower: Lower) {
    this.variables = variables
    this.#lower = lower
    items.forEach((rule, order) => {
      if (!isRule(rule)) return
      for (const selector of rule.selectors) {
        const owner = ownerOf(selector)
        if (!owner) continue
        const use = useOf(rule, order, selector, owner)
        this.#usesByClass.get(owner)?.push(use) ?? this.#usesByClass.set(owner, [use])
      }
    })
  }

  /** The lowered item, or none if nothing is left of it. */
  item(item: Item, direction: Direction): Item[] {
    return this.#items[direction].get(item, () => {
      if (item.kind === 'comment') return [item]
      if (!isRule(item)) return [{ ...item, text: this.#inText(item.text) }]
      const resolved = this.variables.apply(item.declarations, this.variables.definedBy(item.declarations))
      const declarations = lowerDeclarations(resolved, direction, this.#lower)
      return declarations.length ? [{ ...item, declarations }] : []
    })
  }

  /** Whether the rule comes out differently for right-to-left text. */
  isDirectional(rule: Rule): boolean {
    const printed = (direction: Direction): string =>
      (this.item(rule, direction) as Rule[])
        .flatMap(({ declarations }) => declarations.map(one => printDeclaration(one)))
        .sort()
        .join()
    return this.#isDirectional.get(rule, () => printed('ltr') !== printed('rtl'))
  }

  /** What an element with these classes needs beyond their own rules. */
  combination(classes: readonly string[], direction: Direction): Combination | undefined {
    return this.#combinations.get(`${direction} ${classes.join(' ')}`, () => {
      const uses = [...new Set(classes)].flatMap(name => this.#usesByClass.get(name) ?? [])
      uses.sort((a, b) => a.order - b.order)
      const added = combine(uses, this.variables)
      if (!added.length) return undefined
      // The name must not rest on `order`, which changes with the classes of other emails.
      const className = generatedName([
        direction,
        added.map(({ shape, rule }) => [shape, rule.within, rule.declarations]),
        classes.toSorted(),
      ])
      const rules = added.flatMap(use => {
        const lowered = this.item({ ...use.rule, selectors: [respell(use, className)] }, direction) as Rule[]
        return lowered.map(rule => ({ order: use.order, rule }))
      })
      return { className, rules }
    })
  }

  value(value: string): string {
    return lowerValue(value, this.#lower)
  }

  /** In an at-rule that is kept as text, such as `@keyframes`. */
  #inText(text: string): string {
    if (!/^@[^;]*\{/.test(text)) return text
    const value = /(?<=[{;]\s*[\w-]+:\s*)(?:"[^"]*"|'[^']*'|url\([^)"']*\)|[^;{}])+/g
    return text.replace(value, one => (one.includes('(') ? this.value(this.variables.resolve(one) ?? one) : one))
  }
}
