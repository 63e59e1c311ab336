import { getAttribute } from './attributes.ts'
import type { Element } from './tree.ts'

/** As a tag or as an attribute, these say that an element's content is Markdown. */
export const MARKDOWN_MARKERS = ['md', 'markdown']

export function isMarkdown(element: Element): boolean {
  return MARKDOWN_MARKERS.some(marker => element.name === marker || getAttribute(element, marker) === '')
}
