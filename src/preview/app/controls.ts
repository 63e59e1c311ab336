import type { Choice } from '../protocol.ts'
import { type Child, h, refill } from './dom.ts'
import { type IconName, icon } from './icons.ts'

export function iconButton(name: IconName, label: string, onclick: () => unknown, key?: string): HTMLButtonElement {
  const title = key ? `${label} (${key})` : label
  return h('button', { type: 'button', class: 'button square', 'aria-label': label, title, onclick }, icon(name))
}

export function setPressed(button: Element, isPressed: boolean): void {
  button.setAttribute('aria-pressed', String(isPressed))
}

export function group(label: string, ...buttons: Child[]): HTMLElement {
  return h('div', { class: 'segments', role: 'group', 'aria-label': label }, ...buttons)
}

export function field(label: string, control: HTMLElement): HTMLElement {
  return h('label', { class: 'field' }, h('span', {}, label), control)
}

export function emptyState(name: IconName, title: string, ...text: Child[]): HTMLElement {
  return h('div', { class: 'empty' }, icon(name), h('h2', {}, title), h('p', {}, ...text))
}

/** A drop-down that hides while there is nothing to choose. */
export function createPicker(label: string, onPick: (value: string) => void) {
  const element = h('select', { 'aria-label': label, title: label, hidden: true })
  element.addEventListener('change', () => onPick(element.value))
  return {
    element,
    show({ options, chosen }: Choice): void {
      refill(element, ...options.map(value => h('option', { value }, value)))
      element.value = chosen ?? options[0] ?? ''
      element.hidden = options.length < 2 && element.selectedIndex === options.length - 1
    },
  }
}

/** A modal dialog. The browser keeps the focus in it, and closes it on Escape. */
export function createDialog(title: string, ...content: Child[]): HTMLDialogElement {
  const close = iconButton('close', 'Close', () => dialog.close())
  const dialog: HTMLDialogElement = h(
    'dialog',
    { 'aria-label': title, onmousedown: ({ target }: Event) => target === dialog && dialog.close() },
    h('div', { class: 'dialog' }, h('header', {}, h('h2', {}, title), close), ...content),
  )
  return document.body.appendChild(dialog)
}
