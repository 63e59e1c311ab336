import { Dom } from '../css/dom.ts'
import { type Element, walk } from '../syntax/tree.ts'
import type { Email } from './email.ts'

/** Gives a function that finds the elements which a selector from the config matches. */
export function selectorFor(email: Email, skipsOutlookMarkup = false): (selectors: string) => Element[] {
  let dom: Dom | undefined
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
      dom ??= new Dom(email.tree)
      for (const { element, conditional } of dom.match(selector).sure) {
        if (!(skipsOutlookMarkup && conditional && !conditional.fromTag)) found.add(element)
      }
    }
    return [...found]
  }
}
