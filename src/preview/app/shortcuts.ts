import { createDialog } from './controls.ts'
import { h } from './dom.ts'

export interface Shortcut {
  keys: string[]
  does: string
  /** Gets the index of the key that was pressed. */
  run(index: number): void
}

function isTyping({ target }: KeyboardEvent): boolean {
  return !!(target as Element).closest?.('input:not([type=checkbox]), textarea, select, dialog')
}

/** Single keys, which work anywhere but in a field. Ctrl+K and ⌘K count as `/`, and work in a field too. */
export function runShortcut(shortcuts: Shortcut[], event: KeyboardEvent): void {
  const isCommand = event.ctrlKey || event.metaKey
  const isSearch = isCommand && event.key === 'k'
  if (!isSearch && (isCommand || event.altKey || isTyping(event))) return
  const key = isSearch ? '/' : event.key.toUpperCase()
  const shortcut = shortcuts.find(({ keys }) => keys.includes(key))
  if (!shortcut) return
  event.preventDefault()
  shortcut.run(shortcut.keys.indexOf(key))
}

export function createShortcutsDialog(shortcuts: Shortcut[]): HTMLDialogElement {
  const rows = shortcuts.flatMap(({ keys, does }) => [
    h('dt', {}, does),
    h('dd', {}, ...keys.map(key => h('kbd', {}, key))),
  ])
  return createDialog('Keyboard shortcuts', h('dl', { class: 'shortcuts' }, ...rows))
}
