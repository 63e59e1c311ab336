import type { Project } from '../compat/open-project.ts'
import { type Diagnostic, diagnose, fail } from '../diagnostics/diagnostic.ts'
import { openWorkspace } from '../workspace.ts'
import { formatMailbox, parseAddresses, parseSender } from './addresses.ts'
import { type ContentRequest, compose } from './compose.ts'
import { deliver } from './deliver.ts'
import { saveToInbox } from './inbox.ts'
import type { Message } from './message.ts'
import { chooseTransport, type Transport } from './transport.ts'

export interface SendOptions extends ContentRequest {
  /** Each string may hold several addresses, with commas between them. */
  to: string | string[]
  cc?: string | string[]
  from?: string
  /** An SMTP URL, which wins over the environment and the config. */
  smtp?: string
  /** Builds the message, and neither sends nor saves it. */
  dryRun?: boolean
}

export interface SendResult {
  /** `saved` is in the local inbox. `discarded` went to a transport that only formats. */
  status: 'sent' | 'saved' | 'discarded' | 'dry-run'
  /** The email's file, from the project root. */
  source: string
  from: string
  to: string[]
  cc: string[]
  subject: string
  /** The attached files, from the project root. */
  images: string[]
  /** As in `smtp.example.com:587`. Absent for the local inbox. */
  transport?: string
  messageId?: string
  /** For a saved message: its ID in the inbox, and its `.eml` file. */
  inbox?: { id: string; file: string }
  warnings: Diagnostic[]
}

/** Messages that are built and checked, of which none has left yet. */
export interface Outbox {
  root: string
  transport?: Transport
  messages: Message[]
  dryRun: boolean
}

const DEFAULT_SENDER = 'Mailwright <mailwright@localhost>'

function warningsOf(transport: Transport | undefined): Diagnostic[] {
  if (!transport?.skipsVerification) return []
  return [
    diagnose('warning', {
      code: 'unverified-tls',
      message: `The certificate of ${transport.name} is not verified, because tls.rejectUnauthorized is off.`,
      hint: 'To trust a private authority, set NODE_EXTRA_CA_CERTS to its certificate.',
    }),
  ]
}

/** Builds every message first, so that a fault in the last email stops the first from going. */
export async function fillOutbox(project: Project, files: readonly string[], options: SendOptions): Promise<Outbox> {
  const { root } = project
  const [to, cc] = [parseAddresses(options.to, 'recipient'), parseAddresses(options.cc, 'recipient')]
  if (!to.length)
    fail({ code: 'bad-address', message: 'The message has no recipient.', hint: 'Add --to you@example.com.' })
  const transport = chooseTransport(project, options.smtp)

  const { sources, chosen, compiler } = await openWorkspace(project, files)
  const messages: Message[] = []
  for (const email of chosen) {
    const content = await compose(compiler, sources, email, options)
    const from = parseSender(options.from || content.from || transport?.account || DEFAULT_SENDER)
    messages.push({ ...content, from, to, cc, warnings: [...warningsOf(transport), ...content.warnings] })
  }
  return { root, transport, messages, dryRun: !!options.dryRun }
}

export async function dispatch({ root, transport, dryRun }: Outbox, message: Message): Promise<SendResult> {
  const summary = {
    source: message.source,
    from: formatMailbox(message.from),
    to: message.to.map(formatMailbox),
    cc: message.cc.map(formatMailbox),
    subject: message.subject,
    images: message.images.map(({ file }) => file),
    transport: transport?.name,
    warnings: message.warnings,
  }
  if (dryRun) return { status: 'dry-run', ...summary }
  if (transport) {
    const messageId = await deliver(message, transport)
    return { status: transport.deliversNothing ? 'discarded' : 'sent', ...summary, messageId }
  }
  const { id, file, messageId } = await saveToInbox(root, message)
  return { status: 'saved', ...summary, messageId, inbox: { id, file } }
}
