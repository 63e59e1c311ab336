import type { Shown } from '../../protocol.ts'
import { h } from '../dom.ts'

const SNIPPET_LENGTH = 200
/** What a preheader is padded with, to keep the text after it out of the inbox. */
const PADDING = /(?:[\s\u00AD\u200B\u200C\uFEFF]|\u200D|\u034F){40}/
const INVISIBLE = /\u034F|[\u00AD\u200B\uFEFF]/g

/** An inbox shows the first text of the body, whether it is hidden or not. */
function preheaderOf({ body }: Document): string {
  for (const element of body.querySelectorAll('style, script, title')) element.remove()
  for (const element of body.querySelectorAll('br, p, div, td, th, li, h1, h2, h3')) element.after(' ')
  const [text = ''] = body.textContent
    .replace(/[ \t\n]+/g, ' ')
    .trim()
    .split(PADDING)
  return text.replace(INVISIBLE, '').slice(0, SNIPPET_LENGTH)
}

/** The email as a line in a list of messages. */
export function inboxRow({ html, subject, from }: Shown): HTMLElement[] {
  const email = new DOMParser().parseFromString(html, 'text/html')
  const sender = from.replace(/^\s*"?([^<]+?)"?\s*<.*$/, '$1')
  const [title, preheader] = [subject || email.title, preheaderOf(email)]
  const line = (kind: string, text: string, fallback: string, tip = text): HTMLElement =>
    h('span', { class: text ? kind : `${kind} missing`, dir: 'auto', title: tip }, text || fallback)
  return [
    h('span', { class: 'avatar', 'aria-hidden': 'true' }, [...sender][0]?.toUpperCase() ?? '@'),
    line('sender', sender, 'Sender', from || 'Set send.from in the config'),
    line('subject', title, 'No subject'),
    line('preheader', preheader, 'No preheader'),
  ]
}
