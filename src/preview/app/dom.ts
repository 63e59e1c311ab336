export type Child = Node | string | false | null | undefined
type Attributes = Record<string, string | number | boolean | undefined | ((event: never) => unknown)>

/** Makes an element. A function under `onclick` and the like is a listener. Strings are always text. */
export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag)
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') element.addEventListener(name.slice(2), value as EventListener)
    else if (value !== undefined && value !== false) element.setAttribute(name, value === true ? '' : String(value))
  }
  fill(element, ...children)
  return element
}

export function fill(parent: Element, ...children: Child[]): void {
  parent.replaceChildren(...children.filter((child): child is Node | string => !!child))
}

/** Like `fill`, but leaves equal content alone, and with it the focus and the selection. */
export function refill(parent: Element, ...children: Child[]): void {
  const wanted = h('div', {}, ...children)
  if (wanted.innerHTML !== parent.innerHTML) fill(parent, ...wanted.childNodes)
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`
}
