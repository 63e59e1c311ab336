import { getAttribute } from '../../syntax/attributes.ts'
import { decodeAttribute } from '../../syntax/entities.ts'
import type { Finding, Subject } from '../subject.ts'

const EVENT_HANDLER =
  /^on(abort|blur|change|(dbl)?click|error|focus|input|(un)?load|scroll|submit|toggle|(animation|drag|key|mouse|pointer|touch)[a-z]*)$/

export function* checkScripts({ elements, isAmp, locate }: Subject): Generator<Finding> {
  const hint = 'No mail client runs scripts, and spam filters count them against an email.'
  for (const element of elements) {
    const finding = { severity: 'error', code: 'script', element, hint } as const
    // Gmail's annotations and Outlook's cards are data in a script tag.
    if (element.name === 'script' && !isAmp && !/json/i.test(getAttribute(element, 'type') ?? ''))
      yield { ...finding, message: 'Mail clients remove this script.', at: locate.element(element) }
    for (const { key, value = '' } of element.attributes) {
      const isScriptUrl = /^(href|src|action)$/.test(key) && /^\s*(java|vb)script:/i.test(decodeAttribute(value))
      if (isScriptUrl || EVENT_HANDLER.test(key))
        yield { ...finding, message: `Mail clients remove the script in ${key}.`, at: locate.attribute(element, key) }
    }
  }
}
