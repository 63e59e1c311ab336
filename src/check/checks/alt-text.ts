import type { DomNode } from '../../css/dom.ts'
import { getAttribute } from '../../syntax/attributes.ts'
import { type Element, isElement } from '../../syntax/tree.ts'
import type { Finding, Subject } from '../subject.ts'
import { hasOpenAttributes, hasWords } from '../text.ts'

const LABELS = ['alt', 'aria-label', 'aria-labelledby']

function isLabelled(element: Element): boolean {
  return (
    element.attributes.some(({ key, value }) => LABELS.includes(key) && value?.trim()) || hasOpenAttributes(element)
  )
}

function hasName(element: Element): boolean {
  return (
    isLabelled(element) ||
    !!getAttribute(element, 'title') ||
    element.content.some(node => (typeof node === 'string' ? hasWords(node) : isElement(node) && hasName(node)))
  )
}

const isUnspoken = (element: Element): boolean => getAttribute(element, 'aria-hidden') === 'true'

/** Marked as decoration, or a tracking pixel. */
function needsNoText(image: Element): boolean {
  const isPixel = ['width', 'height'].every(key => /^[01](px)?$/.test(getAttribute(image, key) ?? ''))
  return isPixel || isUnspoken(image) || /^(none|presentation)$/.test(getAttribute(image, 'role') ?? '')
}

function linkAround({ parent }: DomNode): Element | undefined {
  return parent ? (parent.element.name === 'a' ? parent.element : linkAround(parent)) : undefined
}

export function* checkAltText({ styles, written, locate }: Subject): Generator<Finding> {
  for (const node of styles.nodes) {
    const { element } = node
    if (element.name !== 'img' || isLabelled(element) || needsNoText(element)) continue
    const link = linkAround(node)
    const finding = { severity: 'warning', code: 'missing-alt', element } as const
    const at = () => (element.origin?.offset === undefined ? locate.attribute(element, 'src') : element.origin)
    // The build gives every image an empty alt, so only the source tells whether that was meant.
    if (!written.attributeOf(element, 'alt')) {
      const hint = 'Describe it for those who have images off, or write alt="" if it is decoration.'
      yield { ...finding, message: 'This image has no alt text.', at: at(), hint }
    } else if (link && !hasName(link) && !isUnspoken(link)) {
      const hint = 'Say in the alt text where the link goes.'
      yield { ...finding, message: 'This image is all that its link holds, and its alt text is empty.', at: at(), hint }
    }
  }
}
