import { getAttribute } from '../../syntax/attributes.ts'
import { type Element, walk } from '../../syntax/tree.ts'
import type { Finding, Subject } from '../subject.ts'

/** Check boxes and radio buttons are how menus and carousels work without scripts. */
function isField(element: Element): boolean {
  if (element.name === 'input') return !/^(checkbox|radio|hidden)$/i.test(getAttribute(element, 'type') ?? '')
  return element.name === 'select' || element.name === 'textarea'
}

export function checkForms({ tree, isAmp, locate }: Subject): Finding[] {
  const findings: Finding[] = []
  walk(isAmp ? [] : tree, element => {
    if (element.name !== 'form' && !isField(element)) return true
    findings.push({
      severity: 'warning',
      code: 'form',
      message: `Many clients remove or disable <${element.name}>, and others warn the reader of phishing.`,
      at: locate.element(element),
      hint: 'Link to a form on your site.',
    })
    return false
  })
  return findings
}
