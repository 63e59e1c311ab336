import { Cache } from '../project/cache.ts'
import { optionsOf, toList } from '../project/options.ts'
import { hasAttribute, removeAttributes, splitWords } from '../syntax/attributes.ts'
import { decodeAttribute } from '../syntax/entities.ts'
import { mayPrint } from '../syntax/foreign-logic.ts'
import { hasToken, startsWithToken } from '../syntax/shield.ts'
import { type Attribute, findAll, type Node, rewrite, walk } from '../syntax/tree.ts'
import { ClassUsage } from './classes.ts'
import { safelistOf } from './safelist.ts'
import type { Selector } from './selector.ts'
import { isRule, mapRules, type Rule } from './sheet.ts'
import type { Styled } from './styles.ts'

/** Takes out plain comments. One that holds another language's tag may be there to hide it from an editor, and stays. */
export function removeComments(tree: Node[], keptWith: readonly string[] = []): Node[] {
  // A parser drops a line break that comes first in a <pre>, so a comment before one has to stay.
  const leading = new Set(findAll(tree, ({ name }) => name === 'pre').map(({ content }) => content[0]))
  return rewrite(tree, node =>
    node.kind === 'comment' &&
    !keptWith.some(text => node.text.includes(text)) &&
    !leading.has(node) &&
    !hasToken(node.text) &&
    !/\[(if\s|endif)/i.test(node.text)
      ? []
      : undefined,
  )
}

/** Another language's tag may open a branch or set a variable, so its rule has to stay. */
const holdsForeignTag = ({ declarations }: Rule): boolean => declarations.some(({ value }) => hasToken(value))

function purgeRules({ tree, blocks }: Styled, safelist: RegExp, keepsComments: boolean): void {
  const usage = new ClassUsage(tree)
  const mayMatch = ({ text, requiredClasses }: Selector): boolean =>
    requiredClasses.every(name => usage.mayHave(name) || safelist.test(`.${name}`)) || safelist.test(text)

  for (const block of blocks.filter(({ audience }) => audience !== 'outlook')) {
    mapRules(block, rule => {
      const selectors = rule.declarations.length ? rule.selectors.filter(mayMatch) : []
      if (selectors.length === rule.selectors.length || (!selectors.length && holdsForeignTag(rule))) return rule
      if (!selectors.length) return []
      return rule.selectors.some(({ mayVoidRule }) => mayVoidRule) ? rule : { ...rule, selectors }
    })
    if (!keepsComments) block.items = block.items.filter(item => item.kind !== 'comment' || hasToken(item.text))
  }
}

function purgeClasses({ tree, blocks }: Styled, safelist: RegExp): void {
  const named = new Set<string>()
  const tested: string[] = []
  for (const item of blocks.flatMap(({ items }) => items)) {
    // CSS that another language brings in may name any class.
    if (item.kind === 'verbatim' && startsWithToken(item.text) && mayPrint(item.text)) return
    if (item.kind === 'verbatim') for (const name of item.text.match(/(?<=\.)[\w-]+/g) ?? []) named.add(name)
    for (const { classes, classTests } of isRule(item) ? item.selectors : []) {
      // Outlook.com prefixes classes with `x_`, which rules for it spell out.
      for (const name of classes) named.add(name).add(name.replace(/^x_/, ''))
      tested.push(...classTests.map(value => value.replace(/^x_/, '')))
    }
  }

  const purged = new Cache<string, string>()
  const isKept = (name: string): boolean => named.has(decodeAttribute(name)) || safelist.test(`.${name}`)
  const purge = (attribute: Attribute): void => {
    const value = attribute.value ?? ''
    // What a tag or an attribute test makes of the whole value could change with any word.
    if (hasToken(value) || tested.some(part => value.includes(part))) return
    attribute.value = purged.get(value, () => splitWords(value).filter(isKept).join(' '))
  }
  walk(tree, element => {
    if (!hasAttribute(element, 'class')) return
    const attributes = element.attributes.filter(({ key }) => key === 'class')
    attributes.forEach(purge)
    if (attributes.length === 1 && !attributes[0]?.value) removeAttributes(element, ({ key }) => key === 'class')
  })
}

/** Removes the rules that no element can match, the classes that no rule names, and comments. */
export function purgeStyles(email: Styled): void {
  const options = optionsOf(email.config.css?.purge)
  if (!options) return
  const safelist = safelistOf(options)
  purgeRules(email, safelist, options.removeCSSComments === false)
  purgeClasses(email, safelist)
  if (options.removeHTMLComments !== false)
    email.tree = removeComments(email.tree, toList(options.doNotRemoveHTMLCommentsWhoseOpeningTagContains))
}
