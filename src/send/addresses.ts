import addressparser from 'nodemailer/lib/addressparser'
import { fail } from '../diagnostics/diagnostic.ts'
import { toList } from '../project/options.ts'

export interface Mailbox {
  name: string
  address: string
}

const CONTROL = /[\p{Cc}\u2028\u2029]/u
const ADDRESS =
  /^(?:[^\s@<>()[\]\\,;:".]+(?:\.[^\s@<>()[\]\\,;:".]+)*|"[^"\\<>]+")@[\p{L}\p{M}\p{N}_-]+(?:\.[\p{L}\p{M}\p{N}_-]+)*$/u

function parseList(text: unknown, role: string): Mailbox[] {
  const refuse = (reason: string): never =>
    fail({
      code: 'bad-address',
      message: `The ${role} ${JSON.stringify(text)} ${reason}.`,
      hint: 'Write ada@example.com or "Ada <ada@example.com>", with commas between several.',
    })
  if (typeof text !== 'string') return refuse('is not text')
  if (CONTROL.test(text)) refuse('has a line break or another control character')
  if (!text.trim()) return []

  const mailboxes = addressparser(text, { flatten: true })
  // The parser forgives much: of "a@x.com b@x.com" it makes one address, with the other for a name.
  const isMisread = ({ name, address }: Mailbox): boolean =>
    !ADDRESS.test(address) || !text.includes(address) || (name !== '' && !text.includes(`<${address}>`))
  const hidesAddress = ({ name, address }: Mailbox): boolean =>
    name.includes('@') && name !== address && !text.includes(`"${name}"`)
  if (!mailboxes.length || mailboxes.some(isMisread) || mailboxes.some(hidesAddress)) refuse('is not an email address')
  return mailboxes.map(({ name, address }) => ({ name, address }))
}

export function parseAddresses(lists: string | string[] | undefined, role: string): Mailbox[] {
  return toList(lists).flatMap(list => parseList(list, role))
}

export function parseSender(text: string): Mailbox {
  const [sender, ...others] = parseList(text, 'sender')
  if (sender && !others.length) return sender
  return fail({ code: 'bad-address', message: `The sender ${JSON.stringify(text)} has to be one address.` })
}

export function isAddress(text: unknown): text is string {
  return typeof text === 'string' && ADDRESS.test(text)
}

export function formatMailbox({ name, address }: Mailbox): string {
  if (!name) return address
  return `${/[,;:<>@()"]/.test(name) ? JSON.stringify(name) : name} <${address}>`
}

/** Text that is safe in a header and on a terminal. */
export function toOneLine(text: string): string {
  return text.replace(/[ \p{Cc}\u2028\u2029]+/gu, ' ').trim()
}
