import { randomBytes } from 'node:crypto'
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import MailComposer from 'nodemailer/lib/mail-composer'
import { STATE_FOLDER } from '../build/manifest.ts'
import { fail, inFile, messageOf } from '../diagnostics/diagnostic.ts'
import { kindOfPath } from '../project/paths.ts'
import { formatMailbox } from './addresses.ts'
import { type Message, toMailOptions } from './message.ts'

export const INBOX_FOLDER = `${STATE_FOLDER}/inbox`
const VERSION = 1
const ID = /^\d{8}-\d{9}-[\da-f]{6}$/

export interface InboxEntry {
  id: string
  /** ISO 8601. */
  date: string
  /** The email's file, from the project root. */
  source: string
  from: string
  to: string[]
  cc: string[]
  subject: string
  messageId: string
  /** The `.eml` file, from the project root, and its size. */
  file: string
  bytes: number
}

export interface InboxMessage extends InboxEntry {
  /** With its attached images as `data:` URLs. */
  html: string
  text: string
  raw: Buffer
}

interface Body {
  html: string
  text: string
  images: { cid: string; contentType: string; base64: string }[]
}

const fileOf = (id: string, extension: string): string => `${INBOX_FOLDER}/${id}.${extension}`

function writeAll(root: string, files: [name: string, content: string | Buffer][]): void {
  const written: string[] = []
  try {
    mkdirSync(path.join(root, INBOX_FOLDER), { recursive: true })
    // Messages hold addresses and real input, which do not belong in a repository.
    const ignore = path.join(root, STATE_FOLDER, '.gitignore')
    if (!kindOfPath(ignore)) writeFileSync(ignore, '*\n')
    for (const [name, content] of files) {
      const file = path.join(root, name)
      written.push(`${file}.part`, file)
      writeFileSync(`${file}.part`, content)
      renameSync(`${file}.part`, file)
    }
  } catch (error) {
    for (const file of written) rmSync(file, { force: true })
    fail({ code: 'write-failed', message: `Cannot write to ${INBOX_FOLDER}: ${messageOf(error)}.` })
  }
}

export async function saveToInbox(root: string, message: Message): Promise<InboxEntry> {
  const date = new Date()
  const mime = new MailComposer({ ...toMailOptions(message), date, newline: 'windows' }).compile()
  const raw = await mime.build()
  const id = `${date
    .toISOString()
    .replace(/[-:.Z]/g, '')
    .replace('T', '-')}-${randomBytes(3).toString('hex')}`
  const { source, subject, html, text } = message
  const entry: InboxEntry = {
    id,
    date: date.toISOString(),
    source,
    from: formatMailbox(message.from),
    to: message.to.map(formatMailbox),
    cc: message.cc.map(formatMailbox),
    subject,
    messageId: mime.messageId(),
    file: fileOf(id, 'eml'),
    bytes: raw.length,
  }
  const images = message.images.map(({ cid, contentType, content }) => ({
    cid,
    contentType,
    base64: content.toString('base64'),
  }))
  // The entry comes last, so whatever is listed is whole.
  writeAll(root, [
    [entry.file, raw],
    [fileOf(id, 'body.json'), JSON.stringify({ version: VERSION, html, text, images })],
    [fileOf(id, 'json'), `${JSON.stringify({ version: VERSION, ...entry }, null, 2)}\n`],
  ])
  return entry
}

function readRecord<T>(root: string, name: string): Partial<T> | undefined {
  try {
    const { version, ...record } = JSON.parse(readFileSync(path.join(root, name), 'utf8'))
    return version === VERSION ? record : undefined
  } catch {
    return undefined
  }
}

function readEntry(root: string, id: string): InboxEntry | undefined {
  const entry = readRecord<InboxEntry>(root, fileOf(id, 'json'))
  if (!entry) return undefined
  const hasTexts = [entry.date, entry.source, entry.from, entry.subject].every(value => typeof value === 'string')
  const isWhole = hasTexts && Array.isArray(entry.to) && Array.isArray(entry.cc)
  return isWhole ? { ...(entry as InboxEntry), id, file: fileOf(id, 'eml') } : undefined
}

/** Newest first. A message that is damaged, or in another version's format, is left out. */
export function listInbox(root: string): InboxEntry[] {
  const folder = path.join(root, INBOX_FOLDER)
  if (kindOfPath(folder) !== 'folder') return []
  const ids = readdirSync(folder).flatMap(name => (name.endsWith('.eml') ? name.slice(0, -'.eml'.length) : []))
  return ids
    .filter(id => ID.test(id))
    .sort()
    .reverse()
    .flatMap(id => readEntry(root, id) ?? [])
}

/** Undefined if there is no such message. `id` may come from a request. */
export function readInboxMessage(root: string, id: string): InboxMessage | undefined {
  const file = fileOf(id, 'eml')
  if (!ID.test(id) || kindOfPath(path.join(root, file)) !== 'file') return undefined
  const entry = readEntry(root, id)
  const { html, text, images } = readRecord<Body>(root, fileOf(id, 'body.json')) ?? {}
  if (!entry || typeof html !== 'string' || typeof text !== 'string' || !Array.isArray(images)) {
    return fail({
      code: 'bad-inbox-message',
      message: 'The files beside this message are damaged, or were written by a newer Mailwright.',
      at: inFile(file),
      hint: 'A mail app can still open the .eml file.',
    })
  }
  const urls = new Map(
    images.map(({ cid, contentType, base64 }) => [`cid:${cid}`, `data:${contentType};base64,${base64}`]),
  )
  const shown = html.replace(/cid:\w+@\w+/g, cid => urls.get(cid) ?? cid)
  return { ...entry, html: shown, text, raw: readFileSync(path.join(root, file)) }
}
