import { getAttribute } from '../../syntax/attributes.ts'
import { type Element, rawText } from '../../syntax/tree.ts'
import type { Finding, Subject } from '../subject.ts'
import { hasOpenAttributes } from '../text.ts'

const wrapsEmail = (element: Element): boolean =>
  element.name === 'html' || element.name === 'body' || getAttribute(element, 'role') === 'article'

const hasLang = (element: Element): boolean =>
  element.attributes.some(({ key, value }) => /^(xml:)?lang$/.test(key) && value?.trim()) || hasOpenAttributes(element)

/** The language and the title, which screen readers announce. */
export function* checkDocument({ elements, styles, file, isAmp, locate }: Subject): Generator<Finding> {
  const placeOf = (...names: string[]): Finding['at'] => {
    const [element] = names.flatMap(name => elements.find(one => one.name === name) ?? [])
    return element ? locate.element(element) : { file }
  }
  if (!elements.some(element => wrapsEmail(element) && hasLang(element))) {
    yield {
      severity: 'warning',
      code: 'missing-lang',
      message: 'The email does not say which language it is in, so a screen reader has to guess.',
      at: placeOf('html'),
      hint: 'Add lang to <html>, as in <html lang="en">.',
    }
  }
  const titles = styles.nodes.filter(
    ({ element, parent }) => element.name === 'title' && parent?.element.name !== 'svg',
  )
  if (!isAmp && !titles.some(({ element }) => rawText(element).trim())) {
    yield {
      severity: 'warning',
      code: 'missing-title',
      message: `The email has ${titles.length ? 'an empty' : 'no'} <title>.`,
      at: titles[0] ? locate.element(titles[0].element) : placeOf('head', 'html'),
      hint: 'Screen readers announce it, and browsers show it for the web version.',
    }
  }
}
