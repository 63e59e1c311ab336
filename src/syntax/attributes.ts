import type { Attribute, Element } from './tree.ts'

/** All attributes have every field, since code that meets objects of many shapes is several times slower. */
export function createAttribute(name: string, value?: string): Attribute {
  return { name, key: name.toLowerCase(), value, quote: undefined, glued: false, guarded: false, offset: undefined }
}

export function copyAttribute(
  { name, key, quote, glued, guarded, offset }: Attribute,
  value: string | undefined,
): Attribute {
  return { name, key, value, quote, glued, guarded, offset }
}

/** The attribute that the element is sure to have, whatever another template language decides. */
export function findAttribute({ attributes }: Element, key: string): Attribute | undefined {
  for (let index = 0; index < attributes.length; index++) {
    const attribute = attributes[index] as Attribute
    if (attribute.key === key && !attribute.guarded) return attribute
  }
  return undefined
}

export function hasAttribute(element: Element, key: string): boolean {
  return element.attributes.some(attribute => attribute.key === key)
}

/** A bare attribute reads as the empty string. */
export function getAttribute(element: Element, key: string): string | undefined {
  const attribute = findAttribute(element, key)
  return attribute && (attribute.value ?? '')
}

export function setAttribute(element: Element, name: string, value: string | undefined): void {
  const attribute = findAttribute(element, name.toLowerCase())
  if (attribute) attribute.value = value
  else element.attributes.push(createAttribute(name, value))
}

export function removeAttributes(element: Element, test: (attribute: Attribute) => boolean): void {
  const { attributes } = element
  for (let index = attributes.length - 1; index >= 0; index--) {
    const attribute = attributes[index] as Attribute
    if (!test(attribute)) continue
    attributes.splice(index, 1)
    const next = attributes[index]
    if (next && !attribute.glued) next.glued = false
  }
}

/** Removes an attribute and returns its value. */
export function takeAttribute(element: Element, key: string): string | undefined {
  const value = getAttribute(element, key)
  if (value !== undefined) removeAttributes(element, attribute => attribute.key === key)
  return value
}

export function splitWords(value: string): string[] {
  return value.match(/[^ \t\n\r\f]+/g) ?? []
}

export function addClasses(element: Element, classes: string): void {
  const existing = getAttribute(element, 'class')?.trim()
  setAttribute(element, 'class', existing ? `${existing} ${classes}` : classes)
}
