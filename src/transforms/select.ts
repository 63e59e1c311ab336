import { Dom } from '../css/dom.ts'
import type { Selector } from '../css/selector.ts'
import { Cache } from '../project/cache.ts'
import { type Element, walk } from '../syntax/tree.ts'
import type { Email } from './email.ts'

/** The tag of a selector such as `a[href^=https]`, for which an element's surroundings do not matter. */
function tagOfLoneElement({ parts: [first, ...rest] = [] }: Selector): string | undefined {
  const tag = first?.type === 'tag' && rest.every(({ type }) => type === 'attribute') && first.name.toLowerCase()
  // A table's body may be implied by its rows.
  return tag && tag !== 'tbody' ? tag : undefined
}

/** Gives a function that finds the elements which a selector from the config matches. */
export function selectorFor(email: Email, skipsOutlookMarkup = false): (selectors: string) => Element[] {
  const doms = new Cache<string | undefined, Dom>()
  return selectors => {
    const found = new Set<Element>()
    if (/^[\w:-]+$/.test(selectors) && !/:(first|last|only|empty|root)/.test(selectors)) {
      walk(email.tree, (element, conditional) => {
        if (element.name === selectors.toLowerCase() && !(skipsOutlookMarkup && conditional && !conditional.fromTag))
          found.add(element)
      })
      return [...found]
    }
    for (const selector of email.stylesheets.selectorList(selectors)) {
      if (!selector.parts) {
        const message = `"${selector.text}" in the config is not a selector, so it matches nothing.`
        email.report.mistake({ code: 'bad-config', message })
      }
      const tag = tagOfLoneElement(selector)
      const dom = doms.get(tag, () => new Dom(email.tree, { only: tag, readsForeignTags: true }))
      for (const { element, conditional } of dom.match(selector).sure) {
        if (!(skipsOutlookMarkup && conditional && !conditional.fromTag)) found.add(element)
      }
    }
    return [...found]
  }
}
