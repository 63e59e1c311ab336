import { hasAttribute } from '../../syntax/attributes.ts'
import { type Element, isElement } from '../../syntax/tree.ts'
import type { Finding, Subject } from '../subject.ts'
import { hasOpenAttributes } from '../text.ts'

function hasHeaders({ content }: Element): boolean {
  return content
    .filter(isElement)
    .some(child => /^(caption|th|thead)$/.test(child.name) || (/^(tbody|tr)$/.test(child.name) && hasHeaders(child)))
}

export function* checkTableRoles({ styles, locate }: Subject): Generator<Finding> {
  for (const { element, conditional } of styles.nodes) {
    if (element.name !== 'table' || conditional) continue
    if (hasAttribute(element, 'role') || hasOpenAttributes(element) || hasHeaders(element)) continue
    yield {
      severity: 'warning',
      code: 'missing-table-role',
      message: 'This table has no role and no headers, so screen readers announce its rows and columns.',
      at: locate.element(element),
      hint: 'Add role="presentation" if it is for layout.',
    }
  }
}
