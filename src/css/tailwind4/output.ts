import { Cache } from '../../project/cache.ts'
import { addClasses } from '../../syntax/attributes.ts'
import type { Node } from '../../syntax/tree.ts'
import { cutToEmail, withoutUnusedKeyframes } from '../cut.ts'
import { parseSelector, type Selector } from '../selector.ts'
import { type Item, isRule, type Rule } from '../sheet.ts'
import type { Lower } from '../values.ts'
import type { Flattened } from './ast.ts'
import { generatedName, ownerOf, useOf } from './compose.ts'
import { Lowering, respell } from './lowering.ts'
import { withoutGroups } from './selectors.ts'
import { type Survey, survey, type Wearer } from './survey.ts'
import { Variables, variablesIn } from './variables.ts'

export interface EmailView {
  tree: readonly Node[]
  has(className: string): boolean
  /** The CSS of the email's other `<style>` tags. */
  otherCss: string
  /** Whether this stylesheet is to define the theme variables that the rest of the email reads. */
  definesTheme: boolean
  /** False while a hook may still change the markup. */
  mayAddClasses: boolean
}

/** Plain selectors that weigh as much, when inlined, as those that Tailwind wrote. */
function lowerSelector(selector: Selector): Selector[] {
  if (!/:(is|where)\(/.test(selector.text)) return [selector]
  return withoutGroups(selector.text).map(text => ({ ...parseSelector(text), specificity: selector.specificity }))
}

function addClass(wearer: Wearer, className: string): void {
  if (wearer.sure.includes(className)) return
  wearer.sure = [...wearer.sure, className]
  addClasses(wearer.element, className)
}

const declarationsOf = (items: readonly Item[]) => items.flatMap(item => (isRule(item) ? item.declarations : []))

/** Tailwind 4's output for a whole project, from which each email takes its own part, lowered. */
export class Output {
  readonly #items: readonly Item[]
  /** An item's place, also found by its declarations, which outlast a cut in its selectors. */
  readonly #order: Map<unknown, number>
  readonly #values: Pick<Flattened, 'theme' | 'initial'>
  readonly #lower: Lower
  /** By the theme variables that an email overrides, which is mostly none. */
  readonly #lowerings = new Cache<string, Lowering>(50)

  constructor(items: readonly Item[], values: Pick<Flattened, 'theme' | 'initial'>, lower: Lower) {
    this.#items = items.map(item =>
      isRule(item) ? { ...item, selectors: item.selectors.flatMap(lowerSelector) } : item,
    )
    this.#order = new Map(this.#items.map((item, order) => [isRule(item) ? item.declarations : item, order]))
    this.#values = values
    this.#lower = lower
  }

  itemsFor({ tree, has, otherCss, definesTheme, mayAddClasses }: EmailView): readonly Item[] {
    const markup = survey(tree)
    const elsewhere = [otherCss, ...markup.styles].join('\n')
    const kept = cutToEmail(this.#items, has, ':')
    const defined = [...declarationsOf(kept).map(one => one.property), ...(elsewhere.match(/--[\w-]+(?=\s*:)/g) ?? [])]
    const overridden = [...new Set(defined.filter(name => this.#values.theme.has(name)))].sort()
    const lowering = this.#lowerings.get(overridden.join(), () => {
      const variables = new Variables(this.#values.theme, this.#values.initial, overridden)
      return new Lowering(this.#items, variables, this.#lower)
    })

    const combined = mayAddClasses ? combineClasses(markup, lowering) : []
    const items = kept.flatMap(item => {
      const isTurned = isRule(item) && mayAddClasses && lowering.isDirectional(item)
      const own = isTurned ? byDirection(item, markup, lowering) : lowering.item(item, markup.direction)
      const order = this.#order.get(isRule(item) ? item.declarations : item)
      return [...own, ...combined.filter(one => one.order === order).map(({ rule }) => rule)]
    })

    const stillRead = declarationsOf(items).flatMap(({ value }) => (value.includes('var(') ? variablesIn(value) : []))
    const definitions = lowering.variables
      .rootDefinitions(definesTheme ? [...overridden, ...stillRead, ...variablesIn(elsewhere)] : [])
      .map(one => ({ ...one, value: lowering.value(one.value) }))
    if (definitions.length) {
      const root: Rule = { kind: 'rule', selectors: [parseSelector(':root')], declarations: definitions, within: [] }
      items.splice(items.findLastIndex(item => !isRule(item) && /^@(import|charset)/.test(item.text)) + 1, 0, root)
    }
    return withoutUnusedKeyframes(items)
  }
}

function combineClasses({ wearers }: Survey, lowering: Lowering): { order: number; rule: Rule }[] {
  const combinations = wearers.flatMap(wearer => {
    const combination = lowering.combination(wearer.sure, wearer.direction)
    if (combination) addClass(wearer, combination.className)
    return combination ?? []
  })
  return [...new Map(combinations.map(one => [one.className, one.rules])).values()].flat()
}

/** "Start" is the side on which a class's elements start. Where they differ, each direction gets a class of its own. */
function byDirection(rule: Rule, markup: Survey, lowering: Lowering): Item[] {
  return rule.selectors.flatMap(selector => {
    const lowered = (direction: Wearer['direction'], spelt: Selector): Item[] =>
      lowering.item(rule, direction).map(item => ({ ...item, selectors: [spelt] }))
    const owner = ownerOf(selector) ?? ''
    const wearers = markup.byClass.get(owner) ?? []
    const directions = new Set(wearers.map(({ direction }) => direction))
    if (directions.size === 1) return lowered([...directions][0] ?? markup.direction, selector)
    if (!directions.size || wearers.some(({ sure }) => !sure.includes(owner)))
      return lowered(markup.direction, selector)
    for (const wearer of wearers) addClass(wearer, generatedName([owner, wearer.direction]))
    const use = useOf(rule, 0, selector, owner)
    return [...directions].flatMap(direction => lowered(direction, respell(use, generatedName([owner, direction]))))
  })
}
