function isSameKind(one: Node, other: Node): boolean {
  return one.nodeName === other.nodeName && (one as Element).namespaceURI === (other as Element).namespaceURI
}

function morphAttributes(current: Element, wanted: Element): void {
  for (const { name } of [...current.attributes]) if (!wanted.hasAttribute(name)) current.removeAttribute(name)
  for (const attribute of [...wanted.attributes]) {
    // `setAttribute` would refuse some names that the parser lets through, such as those of an ESP's tags.
    if (current.getAttribute(attribute.name) !== attribute.value)
      current.setAttributeNode(attribute.cloneNode() as Attr)
  }
}

/** Changes `current` until it equals `wanted`. What is equal already is left alone, so nothing flickers or scrolls. */
export function morph(current: Node, wanted: Node): void {
  if (current.isEqualNode(wanted)) return
  if (current.nodeType !== Node.ELEMENT_NODE) {
    current.nodeValue = wanted.nodeValue
    return
  }
  morphAttributes(current as Element, wanted as Element)
  const [present, children] = [[...current.childNodes], [...wanted.childNodes]]
  for (const [index, child] of children.entries()) {
    const old = present[index]
    if (!old) current.appendChild(child)
    else if (isSameKind(old, child)) morph(old, child)
    else old.replaceWith(child)
  }
  for (const extra of present.slice(children.length)) extra.remove()
}
