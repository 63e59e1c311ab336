import type { IncomingMessage } from 'node:http'
import { diagnosticsOf, fail } from '../../diagnostics/diagnostic.ts'
import { isPlainObject } from '../../project/merge.ts'
import type { Environment } from '../environment.ts'
import { toNote } from '../notes.ts'
import type { Answer, Calls, EmailRequest, SpecimenRequest } from '../protocol.ts'
import type { Session } from '../session.ts'
import { HttpError } from './respond.ts'

type Body = Record<string, unknown>
type Handlers = { [Name in keyof Calls]: (session: Session, body: Body) => Promise<Calls[Name]['value']> }

const MAX_BODY_BYTES = 5 * 1024 ** 2

function optionalText(body: Body, key: string): string | undefined {
  const value = body[key]
  if (value === undefined || typeof value === 'string') return value
  throw new HttpError(400, `"${key}" must be a string.`)
}

function text(body: Body, key: string): string {
  const value = optionalText(body, key)
  if (value === undefined) throw new HttpError(400, `"${key}" is missing.`)
  return value
}

function optionalObject(body: Body, key: string): Body | undefined {
  const value = body[key]
  if (value === undefined || isPlainObject(value)) return value
  throw new HttpError(400, `"${key}" must be an object.`)
}

async function chosenEmail(session: Session, body: Body) {
  const [locale, entry] = [optionalText(body, 'locale'), optionalText(body, 'entry')]
  const email: EmailRequest = { file: text(body, 'file'), locale, entry, input: optionalObject(body, 'input') }
  const environment = environmentOf(session, body)
  await environment.requireEmail(email.file)
  return { environment, email }
}

function specimenOf(body: Body): SpecimenRequest {
  const [attributes, content] = [optionalObject(body, 'attributes'), optionalText(body, 'content')]
  return { tag: text(body, 'tag'), example: Number(body.example) || 0, attributes, content }
}

const environmentOf = (session: Session, body: Body): Environment => session.environment(optionalText(body, 'env'))

const CALLS: Handlers = {
  project: (session, body) => session.describe(optionalText(body, 'env')),

  async email(session, body) {
    const { environment, email } = await chosenEmail(session, body)
    const view = await environment.make('email', email)
    session.tell([])
    return view
  },

  async checks(session, body) {
    const { environment, email } = await chosenEmail(session, body)
    return (await environment.renderer.run('check', email)).map(toNote)
  },

  transport: (session, body) => environmentOf(session, body).renderer.run('transport', undefined),
  components: (session, body) => environmentOf(session, body).renderer.run('components', undefined),
  component: (session, body) => environmentOf(session, body).make('component', specimenOf(body)),
  specimen: (session, body) => environmentOf(session, body).make('specimen', specimenOf(body)),

  async send(session, body) {
    const { environment, email } = await chosenEmail(session, body)
    const [cc, from, subject] = ['cc', 'from', 'subject'].map(key => optionalText(body, key))
    return environment.send({ ...email, to: text(body, 'to'), cc, from, subject })
  },

  async inbox({ options }) {
    const { listInbox } = await import('../../send/inbox.ts')
    return listInbox(options.root).map(({ id, date, to, cc, subject }) => ({ id, date, to, cc, subject }))
  },

  async message({ options }, body) {
    const { readInboxMessage } = await import('../../send/inbox.ts')
    const message = readInboxMessage(options.root, text(body, 'id'))
    if (!message) return fail({ code: 'unreadable-file', message: 'This message is not in the local inbox.' })
    const { id, date, from, to, cc, subject, html, raw } = message
    return { id, date, from, to, cc, subject, html, text: message.text, source: raw.toString() }
  },
}

async function readBody(request: IncomingMessage): Promise<Body> {
  // A form on another site cannot send this type.
  if (!request.headers['content-type']?.startsWith('application/json')) throw new HttpError(415, 'Send JSON.')
  const chunks: Buffer[] = []
  let size = 0
  for await (const chunk of request) {
    size += chunk.length
    if (size <= MAX_BODY_BYTES) chunks.push(chunk)
  }
  if (size > MAX_BODY_BYTES) throw new HttpError(413, 'The request is too large.')
  try {
    const body = JSON.parse(Buffer.concat(chunks).toString())
    if (isPlainObject(body)) return body
  } catch {}
  throw new HttpError(400, 'The request is not a JSON object.')
}

/** Answers one of the app's calls. A fault in the project is an answer like any other. */
export async function answerCall(name: string, request: IncomingMessage, session: Session): Promise<Answer<unknown>> {
  const call = Object.hasOwn(CALLS, name) ? CALLS[name as keyof Calls] : undefined
  if (!call) throw new HttpError(404, 'Not found.')
  try {
    return { ok: true, value: await call(session, await readBody(request)) }
  } catch (error) {
    if (error instanceof HttpError) throw error
    const diagnostics = diagnosticsOf(error)
    if (name === 'email') session.tell(diagnostics)
    return { ok: false, notes: diagnostics.map(toNote) }
  }
}
