import { openProject, type Project } from '../compat/open-project.ts'
import { fail, MailError } from '../diagnostics/diagnostic.ts'
import { dispatch, fillOutbox, type SendOptions, type SendResult } from './outbox.ts'
import { chooseTransport } from './transport.ts'

export { INBOX_FOLDER, type InboxEntry, type InboxMessage, listInbox, readInboxMessage } from './inbox.ts'
export type { SendOptions, SendResult }

/** The project with its production config where it has one, and else with its local one. */
export async function openForSending(root: string): Promise<Project> {
  try {
    return await openProject({ root, overrides: { env: 'production' } })
  } catch (error) {
    const isMissing = error instanceof MailError && error.diagnostics[0]?.code === 'missing-config'
    if (!isMissing) throw error
    return openProject({ root })
  }
}

/** Where `sendEmail` would send, without the login: `smtp.example.com:587`, or undefined for the local inbox. */
export function describeTransport(project: Project): string | undefined {
  return chooseTransport(project)?.name
}

/** Compiles one email of the project, and sends it or saves it in the local inbox. Failures are `MailError`s. */
export async function sendEmail(project: Project, file: string, options: SendOptions): Promise<SendResult> {
  const outbox = await fillOutbox(project, [file], options)
  const [message, ...others] = outbox.messages
  if (!message || others.length) return fail({ code: 'bad-argument', message: `${file} names more than one email.` })
  return dispatch(outbox, message)
}
