import { decodeText } from '../syntax/entities.ts'
import { hasToken, replaceTokens, unshield } from '../syntax/shield.ts'
import type { Element } from '../syntax/tree.ts'

/** Whether text has something to read, now or at send time. Spacers and bullets do not. */
export function hasWords(text: string): boolean {
  return hasToken(text, 'value') || /[\p{L}\p{N}]/u.test(decodeText(replaceTokens(text, () => '')))
}

/** Whether another template language writes attributes of its own into the tag. */
export function hasOpenAttributes({ attributes }: Element): boolean {
  return attributes.some(({ name }) => hasToken(name, 'value'))
}

/** A value as a message shows it. */
export function quote(value: string): string {
  const text = unshield(value).replace(/\s+/g, ' ')
  return `"${text.length > 70 ? `${text.slice(0, 69)}…` : text}"`
}
