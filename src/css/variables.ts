import type { Origin } from '../diagnostics/origin.ts'
import { optionsOf } from '../project/options.ts'
import { getAttribute } from '../syntax/attributes.ts'
import type { Declaration } from '../syntax/declarations.ts'
import { findAll } from '../syntax/tree.ts'
import { Dom, type DomNode } from './dom.ts'
import { type Block, isRule, mapRules, overlaps, type Rule } from './sheet.ts'
import { mapStyleAttributes, type Styled, withValue } from './styles.ts'
import { type Assumption, isDefinition, isRootSelector, usesVariable, VariableScopes } from './variable-scopes.ts'

/** Definitions that hold only under a media query or in a state such as `:hover`. */
interface Variation extends Assumption {
  /** The at-rules that say when it holds. None if they are not all that decides. */
  within: readonly string[]
  /** Declarations that this rule has to repeat, with the value that they get under it. */
  repeats: Declaration[]
}

const variablesIn = (value: string): string[] => value.match(/(?<=var\(\s*)--[^\s,)]+/gi) ?? []

function isUnconditional(rule: Rule, block: Block): boolean {
  return (
    !rule.within.length &&
    !rule.isPinned &&
    !block.media &&
    !block.isGuarded &&
    block.audience !== 'outlook' &&
    rule.selectors.some(({ isStatic }) => isStatic)
  )
}

function conditionsOf({ within, selectors, isPinned }: Rule, { media, isGuarded }: Block): readonly string[] {
  if (isPinned || isGuarded || !selectors.every(({ isStatic }) => isStatic)) return []
  return media ? [`@media ${media}`, ...within] : within
}

/** In `.a, .b:hover { --x: 0 }`, one selector always defines the variable and the other only sometimes. */
function splitByState(rule: Rule): Rule | Rule[] {
  if (rule.selectors.length < 2 || rule.isPinned || !rule.declarations.some(isDefinition)) return rule
  const halves = [true, false].map(wanted => rule.selectors.filter(({ isStatic }) => isStatic === wanted))
  return halves.every(half => half.length) ? halves.map(selectors => ({ ...rule, selectors })) : rule
}

class Resolver {
  readonly #email: Styled
  readonly #dom: Dom
  readonly #rules: Rule[]
  readonly #scopes: VariableScopes
  readonly #variations: Variation[] = []
  readonly #willInline: boolean
  /** The variables that the finished email still refers to. */
  readonly #stillUsed = new Set<string>()

  constructor(email: Styled, willInline: boolean) {
    this.#email = email
    this.#willInline = willInline && optionsOf(email.config.css?.inline)?.removeInlinedSelectors !== false
    this.#dom = new Dom(email.tree)
    const always: Rule[] = []
    this.#rules = email.blocks.flatMap(({ items }) => items.filter(isRule))
    for (const block of email.blocks) {
      for (const rule of block.items.filter(isRule).filter(({ declarations }) => declarations.some(isDefinition))) {
        if (isUnconditional(rule, block)) always.push(rule)
        else if (block.audience !== 'outlook' && !rule.selectors.every(({ pseudoElement }) => pseudoElement)) {
          this.#variations.push({ ...this.#assume(rule), within: conditionsOf(rule, block), repeats: [] })
        }
      }
    }
    const defaults = Object.entries(optionsOf(email.config.css?.resolveProps)?.variables ?? {}).map(
      ([name, given]) => ({
        property: name.replace(/^(--)?/, '--'),
        value: String(typeof given === 'object' ? given.value : given),
        important: false,
      }),
    )
    this.#scopes = new VariableScopes(this.#dom, this.#rules, always, defaults)
  }

  resolveRule(rule: Rule, block: Block): Rule[] {
    if (!rule.declarations.some(one => usesVariable(one) && !isDefinition(one))) return [rule]
    const matched = this.#matches(rule)
    const nodes = matched.length ? matched : [null]
    const isFixed = isUnconditional(rule, block)
    const own = isFixed && matched.length ? [] : [this.#assume(rule, nodes)]
    const isLeftOut = this.#willInline && block.audience === 'all' && !block.stays
    const isInlined = isLeftOut && isFixed && rule.selectors.every(({ isStatic }) => isStatic)
    const at = matched[0]?.element.origin
    const copies: Rule[] = []

    const declarations = rule.declarations.flatMap(declaration => {
      if (!usesVariable(declaration) || isDefinition(declaration)) return declaration
      const values = nodes.map(node => this.#value(declaration, node, own))
      const resolved = withValue(declaration, values[0] as string)
      if (matched.length) for (const value of new Set(values)) this.#check(declaration, value, at)
      copies.push(...this.#vary(rule, declaration, nodes, values, own))
      if (values.every(value => value === resolved.value)) return resolved.value ? resolved : []
      if (!isInlined)
        return [resolved, this.#check(declaration, declaration.value, at, 'differs from element to element')]
      matched.forEach(({ element }, index) => {
        const overrides = this.#email.overrides.get(element) ?? new Map()
        this.#email.overrides.set(element, overrides.set(resolved, withValue(declaration, values[index] as string)))
      })
      return resolved
    })
    return [{ ...rule, declarations }, ...copies]
  }

  resolveAttributes(): void {
    const nodes = new Map(this.#dom.nodes.map(node => [node.element, node]))
    mapStyleAttributes(this.#email.tree, /var\(/i, (declarations, element) =>
      declarations.map(declaration => {
        if (isDefinition(declaration) || !/var\(/i.test(declaration.value)) return declaration
        const node = nodes.get(element) ?? null
        const value = this.#value(declaration, node, [])
        if (this.#variations.some(variation => this.#value(declaration, node, [variation]) !== value)) {
          this.#warnOfLostVariation(declaration, element.origin)
        }
        return this.#check(declaration, value, element.origin)
      }),
    )
  }

  needs(variable: string): boolean {
    return this.#stillUsed.has(variable)
  }

  repeatsOf(rule: Rule): Declaration[] {
    return this.#variations.find(variation => variation.rule === rule)?.repeats ?? []
  }

  /** Gives what a variation changes a rule of its own, as no variable will be left to carry the change. */
  #vary(rule: Rule, declaration: Declaration, nodes: (DomNode | null)[], values: string[], own: Assumption[]): Rule[] {
    const variations = this.#variations.filter(variation => variation.rule !== rule)
    const latest = [...values]
    const copies = variations.flatMap(variation => {
      const varied = nodes.map(node => this.#value(declaration, node, [...own, variation]))
      const changed = nodes.filter((_, index) => varied[index] !== values[index])
      varied.forEach((value, index) => {
        if (value !== values[index]) latest[index] = value
      })
      if (!changed.length) return []
      const { within } = variation
      const copy = withValue(declaration, varied[nodes.indexOf(changed[0] ?? null)] as string)
      if (within.length && varied.every(value => value === copy.value)) {
        return { ...rule, within: [...new Set([...rule.within, ...within])], declarations: [copy] }
      }
      const targets = this.#matches(variation.rule)
      const isOwn =
        !rule.within.length && targets.length === changed.length && changed.every(node => variation.weights.has(node))
      if (isOwn && this.#canStandIn(variation.rule, rule, declaration, changed)) variation.repeats.push(copy)
      else this.#warnOfLostVariation(declaration, changed[0]?.element.origin)
      return []
    })
    // Of the copies, the last one wins. That is wrong where variations act on each other.
    const tangled =
      variations.length < 2
        ? -1
        : nodes.findIndex((node, index) => this.#value(declaration, node, [...own, ...variations]) !== latest[index])
    if (tangled !== -1) this.#warnOfLostVariation(declaration, nodes[tangled]?.element.origin)
    return copies
  }

  /** Whether a declaration, repeated in `host`, wins and loses on these nodes as it does in its own rule. */
  #canStandIn(host: Rule, rule: Rule, { property }: Declaration, nodes: (DomNode | null)[]): boolean {
    const scopes = this.#scopes
    const standsBetween = (other: Rule): boolean =>
      other !== rule &&
      other.declarations.some(one => overlaps(one.property, property)) &&
      !scopes.outweighs(rule, other) &&
      !scopes.outweighs(other, host) &&
      this.#matches(other).some(node => nodes.includes(node))
    return scopes.outweighs(host, rule) && !this.#rules.some(standsBetween)
  }

  #assume(rule: Rule, reached: (DomNode | null)[] = []): Assumption {
    const weights = new Map<DomNode | null, number>(reached.map(node => [node, 0]))
    for (const selector of rule.selectors.toSorted((a, b) => a.specificity - b.specificity)) {
      if (isRootSelector(selector)) weights.set(null, selector.specificity)
      if (!selector.pseudoElement)
        for (const node of this.#dom.matchAll(selector)) weights.set(node, selector.specificity)
    }
    return { rule, weights }
  }

  #matches({ selectors }: Rule): DomNode[] {
    return [...new Set(selectors.flatMap(selector => this.#dom.matchAll(selector)))]
  }

  #value({ value }: Declaration, node: DomNode | null, assumptions: readonly Assumption[]): string {
    return this.#email.stylesheets.lowererOf(this.#email.config)(this.#scopes.resolve(value, node, assumptions))
  }

  #check(declaration: Declaration, value: string, at: Origin | undefined, reason = 'has no value'): Declaration {
    for (const name of variablesIn(value)) {
      this.#keep(name)
      this.#email.report.warn({
        code: 'unresolved-variable',
        message: `${name} ${reason}, so var(${name}) stays in "${declaration.property}", where most mail clients ignore it.`,
        at,
        hint: 'Define it on :root, or give it a fallback.',
      })
    }
    return withValue(declaration, value)
  }

  #keep(variable: string): void {
    if (this.needs(variable)) return
    this.#stillUsed.add(variable)
    const definitions = this.#email.blocks.flatMap(({ items }) =>
      items.filter(isRule).flatMap(rule => rule.declarations),
    )
    for (const { property, value } of definitions) {
      if (property === variable) for (const name of variablesIn(value)) this.#keep(name)
    }
  }

  #warnOfLostVariation({ property, value }: Declaration, at: Origin | undefined): void {
    this.#email.report.warn({
      code: 'unresolved-variable',
      message: `"${property}: ${value}" gets only the variable's default, and not its value under a media query or state.`,
      at,
      hint: `Set ${property} itself in that rule.`,
    })
  }
}

/** Replaces `var()` by the value that it has on each element, and drops the definitions that nothing needs any more. */
export function resolveVariables(email: Styled, willInline: boolean): void {
  const { tree, blocks, config } = email
  if (config.css?.resolveProps === false) return
  const isConcerned = (one: Declaration): boolean => isDefinition(one) || usesVariable(one)
  const inRules = blocks.some(({ items }) => items.some(item => isRule(item) && item.declarations.some(isConcerned)))
  if (!inRules && !findAll(tree, element => /--/.test(getAttribute(element, 'style') ?? '')).length) return

  for (const block of blocks) mapRules(block, splitByState)
  const resolver = new Resolver(email, willInline)
  const resolved = blocks.map(
    block => new Map(block.items.filter(isRule).map(rule => [rule, resolver.resolveRule(rule, block)])),
  )
  resolver.resolveAttributes()

  const isKept = (one: Declaration): boolean =>
    !isDefinition(one) || !!optionsOf(config.css?.resolveProps)?.preserve || resolver.needs(one.property)
  mapStyleAttributes(tree, /--/, declarations => declarations.filter(isKept))
  blocks.forEach((block, index) => {
    mapRules(block, rule => {
      const [first, ...copies] = (resolved[index]?.get(rule) ?? [rule]) as [Rule, ...Rule[]]
      const declarations = [...first.declarations, ...resolver.repeatsOf(rule)].filter(isKept)
      if (first === rule && !rule.declarations.some(isDefinition)) return rule
      return declarations.length ? [{ ...first, declarations }, ...copies] : copies
    })
  })
}
