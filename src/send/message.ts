import type { SendMailOptions } from 'nodemailer'
import type { Diagnostic } from '../diagnostics/diagnostic.ts'
import type { Mailbox } from './addresses.ts'

export interface InlineImage {
  cid: string
  /** From the project root. */
  file: string
  contentType: string
  content: Buffer
}

/** An email that is ready to go. */
export interface Message {
  /** The email's file, from the project root. */
  source: string
  from: Mailbox
  to: Mailbox[]
  cc: Mailbox[]
  subject: string
  html: string
  text: string
  images: InlineImage[]
  warnings: Diagnostic[]
}

export function toMailOptions({ from, to, cc, subject, html, text, images }: Message): SendMailOptions {
  const attachments = images.map(({ file, ...image }) => ({ ...image, filename: file.replace(/.*\//, '') }))
  return { from, to, cc, subject, html, text, attachments, disableFileAccess: true, disableUrlAccess: true }
}
