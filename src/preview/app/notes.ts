import type { Note } from '../protocol.ts'
import { type Child, h } from './dom.ts'
import { icon } from './icons.ts'

/** Only links to the client support tables, since other URLs in a hint are examples or the user's own. */
const SUPPORT_LINK = /(https:\/\/www\.caniemail\.com\/[\w/-]*)/

function withLinks(text: string): Child[] {
  const link = (href: string): HTMLElement => h('a', { href, target: '_blank' }, 'caniemail.com')
  return text.split(SUPPORT_LINK).map((part, index) => (index % 2 ? link(part) : part))
}

function codeFrame(frame: string): HTMLElement {
  const classOf = (row: string): string | undefined =>
    row.startsWith('>') ? 'faulty' : /^ +\|\s*\^$/.test(row) ? 'caret' : undefined
  const rows = frame.split('\n').map(row => h('span', { class: classOf(row) }, `${row}\n`))
  return h('pre', { class: 'code-frame', tabindex: 0 }, h('code', {}, ...rows))
}

/** One diagnostic. In a list of many, its code frame starts folded. */
export function noteView({ severity, code, message, place, frame, usedAt, hint }: Note, isFolded = false): HTMLElement {
  const where = place
    ? frame
      ? h('details', { open: !isFolded }, h('summary', { class: 'place' }, place), codeFrame(frame))
      : h('p', { class: 'place' }, place)
    : undefined
  return h(
    'article',
    { class: `note ${severity}`, 'aria-label': severity },
    icon(severity === 'error' ? 'error' : 'alert'),
    h(
      'div',
      {},
      h('p', { class: 'message' }, message),
      hint && h('p', { class: 'hint' }, ...withLinks(hint)),
      where,
      ...usedAt.map(use => h('p', { class: 'place' }, `used at ${use}`)),
      h('span', { class: 'tag' }, code),
    ),
  )
}
