import fs from 'node:fs'
import path from 'node:path'
import { buffer } from 'node:stream/consumers'
import { simpleParser } from 'mailparser'
import { SMTPServer } from 'smtp-server'
import { onTestFinished } from 'vitest'
import { sendEmail } from '../../dist/send/index.js'
import { createProject } from '../support/project.js'
import { createCertificate } from './certificate.js'

// Whoever runs the tests may have a real server set up.
delete process.env.MAIL_SMTP_URL

export const CERTIFICATE = createCertificate()
export const LOGIN = { user: 'shop', pass: 's3cr#t/p@ss word' }
export const WELCOME = '---\nsubject: Welcome\n---\n<p>Hello</p>'

export function refusal(responseCode, message) {
  return Object.assign(new Error(message), { responseCode })
}

export function readMail(raw) {
  return simpleParser(raw, { keepCidLinks: true, skipHtmlToText: true })
}

/** An SMTP server on loopback, with STARTTLS and a login. `afterData` answers a message once it has been read. */
export async function startServer({ afterData = done => done(), ...options } = {}) {
  const received = []
  const logins = []
  const server = new SMTPServer({
    ...CERTIFICATE,
    disableReverseLookup: true,
    closeTimeout: 1,
    onAuth({ username, password }, _session, done) {
      logins.push(username)
      done(password === LOGIN.pass ? null : refusal(535, `Wrong password ${password}`), { user: username })
    },
    async onData(stream, { secure, user, envelope }, done) {
      const mail = await readMail(await buffer(stream))
      received.push({ mail, secure, user, recipients: envelope.rcptTo.map(({ address }) => address) })
      afterData(done, server)
    },
    ...options,
  })
  // A client that distrusts the certificate hangs up, which the server reports.
  server.on('error', () => undefined)
  await new Promise(resolve => server.listen(0, '127.0.0.1', resolve))
  onTestFinished(() => new Promise(resolve => server.close(resolve)))
  const { port } = server.server.address()
  return {
    received,
    logins,
    port,
    url: `smtp://${LOGIN.user}:${encodeURIComponent(LOGIN.pass)}@127.0.0.1:${port}`,
    transport: { host: '127.0.0.1', port, auth: LOGIN, tls: { ca: CERTIFICATE.cert } },
  }
}

/** Sends `emails/a.html` of a new project. */
export function send({
  files,
  config = {},
  project = createProject({ 'emails/a.html': WELCOME, ...files }),
  ...options
}) {
  return sendEmail({ root: project.root, config, warnings: [] }, 'emails/a.html', { to: 'ada@example.com', ...options })
}

/** Sends to the local inbox, and reads the `.eml` file back. */
export async function save({ files, project = createProject({ 'emails/a.html': WELCOME, ...files }), ...options }) {
  const result = await send({ project, ...options })
  const mail = await readMail(fs.readFileSync(path.join(project.root, result.inbox.file)))
  return { ...result, mail, project, codes: result.warnings.map(({ code }) => code) }
}
