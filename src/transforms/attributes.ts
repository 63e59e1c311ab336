import { merge } from '../project/merge.ts'
import { toList } from '../project/options.ts'
import {
  addClasses,
  createAttribute,
  findAttribute,
  getAttribute,
  removeAttributes,
  splitWords,
} from '../syntax/attributes.ts'
import { type Attribute, walk } from '../syntax/tree.ts'
import type { Email } from './email.ts'
import { selectorFor } from './select.ts'

type Defaults = Record<string, false | Record<string, string | number | boolean>>

const DEFAULT_ATTRIBUTES: Defaults = { table: { cellpadding: 0, cellspacing: 0, role: 'none' }, img: { alt: true } }

/** Gives elements their default attributes. Markup in a conditional comment is left as its author tuned it. */
export function addAttributes(email: Email): void {
  const option = email.config.attributes?.add
  if (option === false) return
  const select = selectorFor(email, true)
  for (const [selectors, attributes] of Object.entries(merge(DEFAULT_ATTRIBUTES, option ?? {}))) {
    const elements = select(selectors)
    for (const [name, given] of Object.entries(attributes || {})) {
      if (given === false) continue
      const value = given === true ? '' : email.dialect.finder.shield(String(given))
      if (elements.length && /^(undefined|NaN|\[object Object\])$/.test(value)) {
        const message = `attributes.add puts ${name}="${value}" into the email.`
        email.report.warn({ code: 'suspicious-value', message, at: elements[0]?.origin })
      }
      for (const element of elements) {
        if (!findAttribute(element, name.toLowerCase())) element.attributes.push(createAttribute(name, value))
        else if (name === 'class') {
          const present = splitWords(getAttribute(element, 'class') ?? '')
          for (const word of splitWords(value)) if (!present.includes(word)) addClasses(element, word)
        }
      }
    }
  }
}

/** Removes the listed attributes where they are empty or have the listed value. */
export function removeListedAttributes({ tree, config }: Email): void {
  const option = config.attributes?.remove
  if (option === false) return
  const rules = [...toList(option), 'style', 'class'].map(rule => (typeof rule === 'string' ? { name: rule } : rule))
  const keys = new Set(rules.map(({ name }) => name?.toLowerCase()))
  const isListed = ({ key, value = '', guarded }: Attribute): boolean =>
    keys.has(key) &&
    rules.some(
      (rule: { name: string; value?: unknown }) =>
        rule.name?.toLowerCase() === key &&
        ((!value.trim() && !guarded) ||
          rule.value === value ||
          (rule.value instanceof RegExp && value.search(rule.value) !== -1)),
    )
  walk(tree, element => removeAttributes(element, isListed))
}

/** Outlook reads no three-digit colours in attributes. */
export function useSixDigitColours({ tree, config }: Email): void {
  if (config.css?.sixHex === false) return
  walk(tree, ({ attributes }) => {
    for (const attribute of attributes) {
      if (attribute.key === 'bgcolor' || attribute.key === 'color') {
        attribute.value &&= attribute.value.replace(/^#([\da-f])([\da-f])([\da-f])$/i, '#$1$1$2$2$3$3')
      }
    }
  })
}
