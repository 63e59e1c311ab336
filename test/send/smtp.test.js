import { once } from 'node:events'
import net from 'node:net'
import { createTransport } from 'nodemailer'
import { describe, expect, onTestFinished, test } from 'vitest'
import { diagnosticsOf } from '../support/project.js'
import { CERTIFICATE, LOGIN, refusal, send, startServer } from './support.js'

const through = (transport, options) => send({ config: { send: { transport } }, ...options })
const failureOf = async (transport, options) => (await diagnosticsOf(through(transport, options)))[0]

async function listen() {
  const server = net.createServer(socket => socket.resume()).listen(0, '127.0.0.1')
  await once(server, 'listening')
  return server
}

describe('delivery', () => {
  test('logs in over verified STARTTLS, and sends HTML, text and images', async () => {
    const server = await startServer()
    const logo = Buffer.from([0x89, 0x50, 0, 0xff, 13, 10])
    const result = await through(server.transport, {
      files: {
        'emails/a.html': '---\nsubject: Grüße 🎉\n---\n<img src="logo.png" alt=""><p>Schön</p>\n.\n<p>End</p>',
        'logo.png': logo,
      },
      to: ['"Lovelace, Ada" <ada@example.com>, bob@example.com'],
      cc: 'cy@example.com',
      from: 'Café <shop@example.com>',
    })

    const [{ mail, ...session }] = server.received
    expect(session).toEqual({
      secure: true,
      user: 'shop',
      recipients: ['ada@example.com', 'bob@example.com', 'cy@example.com'],
    })
    expect(mail.subject).toBe('Grüße 🎉')
    expect(mail.from.value).toEqual([{ name: 'Café', address: 'shop@example.com' }])
    expect(mail.to.value[0].name).toBe('Lovelace, Ada')
    expect(mail.text.trim()).toBe('Schön\n\n.\n\nEnd')
    expect(mail.html.trim()).toBe(`<img src="cid:${mail.attachments[0].cid}" alt=""><p>Schön</p>\n.\n<p>End</p>`)
    expect(mail.attachments).toMatchObject([{ content: logo, contentType: 'image/png', related: true }])
    expect(result).toMatchObject({ status: 'sent', transport: `127.0.0.1:${server.port}`, messageId: mail.messageId })
  })

  test('speaks TLS from the start for smtps://', async () => {
    const server = await startServer({ secure: true })
    await through({ url: server.url.replace('smtp:', 'smtps:'), tls: { ca: CERTIFICATE.cert } })
    expect(server.received).toMatchObject([{ secure: true }])
  })

  test('sends from the login, if that is an address', async () => {
    const server = await startServer()
    await through({ ...server.transport, auth: { ...LOGIN, user: 'me@example.com' } })
    expect(server.received[0].mail.from.text).toBe('me@example.com')
  })

  test('takes a transporter, and a transport plugin', async () => {
    const server = await startServer()
    await through(createTransport(server.transport))
    expect(server.received).toHaveLength(1)

    const subjects = []
    await through({
      name: 'api',
      version: '1',
      send: (mail, done) => done(null, { id: subjects.push(mail.data.subject) }),
    })
    expect(subjects).toEqual(['Welcome'])
  })

  test('does not claim that the JSON transport sent anything', async () => {
    expect((await through({ jsonTransport: true })).status).toBe('discarded')
  })

  test("leaves the choice of server out of front matter's reach", async () => {
    const [server, other] = [await startServer(), await startServer()]
    const files = { 'emails/a.html': `---\nsend:\n  transport:\n    port: ${other.port}\n---\nHi` }
    await through(server.transport, { files })
    expect([server.received.length, other.received.length]).toEqual([1, 0])
  })
})

describe('TLS', () => {
  test('gives no login to a server with an unknown certificate', async () => {
    const server = await startServer()
    expect(await failureOf(server.url)).toMatchObject({
      code: 'smtp-tls',
      hint: expect.stringContaining('NODE_EXTRA_CA_CERTS'),
    })
    expect(server.logins).toEqual([])
  })

  test('refuses a certificate for another host', async () => {
    const { transport } = await startServer()
    const failure = await failureOf({ ...transport, tls: { ...transport.tls, servername: 'other.test' } })
    expect(failure.code).toBe('smtp-tls')
  })

  test('warns when verification is turned off', async () => {
    const server = await startServer()
    const { warnings } = await through(`${server.url}?tls.rejectUnauthorized=false`)
    expect(warnings).toMatchObject([{ code: 'unverified-tls' }])
  })

  test('sends a login in the clear only to this machine', async () => {
    const server = await startServer({ disabledCommands: ['STARTTLS'], allowInsecureAuth: true })
    const getSocket = (_options, done) => {
      const connection = net.connect(server.port, '127.0.0.1', () => done(null, { connection }))
    }
    expect((await failureOf({ ...server.transport, host: 'remote.test', getSocket })).code).toBe('smtp-tls')
    expect(server.logins).toEqual([])

    await through(server.url)
    expect(server.received).toMatchObject([{ secure: false }])
  })

  test('explains smtps:// on a plain port', async () => {
    const server = await startServer()
    const failure = await failureOf(server.url.replace('smtp:', 'smtps:'))
    expect(failure).toMatchObject({ code: 'smtp-tls', hint: expect.stringContaining('Use smtp://') })
  })
})

describe('failures', () => {
  test('a refused connection', async () => {
    const server = await listen()
    const { port } = server.address()
    await once(server.close(), 'close')
    expect(await failureOf({ host: '127.0.0.1', port })).toMatchObject({
      code: 'smtp-unreachable',
      message: `127.0.0.1:${port} refused the connection.`,
    })
  })

  test('a server that never greets', async () => {
    const server = await listen()
    onTestFinished(() => server.close())
    const failure = await failureOf(`smtp://127.0.0.1:${server.address().port}?greetingTimeout=20`)
    expect(failure.code).toBe('smtp-timeout')
  })

  test('a bad login, without the password that the server echoes', async () => {
    const server = await startServer()
    const failure = await failureOf({ ...server.transport, auth: { user: 'shop', pass: 'hunter22' } })
    expect(failure.code).toBe('smtp-login')
    expect(failure.message).toContain('535 Wrong password ***')
  })

  test('a missing login', async () => {
    const { transport } = await startServer()
    expect((await failureOf({ ...transport, auth: undefined })).code).toBe('smtp-login')
  })

  const refuse = (code, text) => (_what, _session, done) => done(refusal(code, text))
  test.each([
    ['smtp-deferred', 'the message: 421 Busy', { onConnect: (_session, done) => done(refusal(421, 'Busy')) }],
    ['smtp-deferred', 'every recipient: ada@example.com (450 Greylisted)', { onRcptTo: refuse(450, 'Greylisted') }],
    ['smtp-deferred', 'the message: 451 Later', { afterData: done => done(refusal(451, 'Later')) }],
    ['smtp-rejected', 'the sender: 553 Not yours', { onMailFrom: refuse(553, 'Not yours') }],
    ['smtp-rejected', 'every recipient: ada@example.com (550 Unknown)', { onRcptTo: refuse(550, 'Unknown') }],
    ['smtp-rejected', 'the message: 554 Spam', { afterData: done => done(refusal(554, 'Spam')) }],
  ])('%s: %s', async (code, text, options) => {
    const server = await startServer(options)
    expect(await failureOf(server.transport)).toMatchObject({ code, message: expect.stringContaining(text) })
    expect(server.received.length).toBe(options.afterData ? 1 : 0)
  })

  test('some recipients rejected', async () => {
    const server = await startServer({
      onRcptTo: ({ address }, _session, done) => done(address.startsWith('bob') ? refusal(550, 'Unknown') : null),
    })
    expect(await failureOf(server.transport, { cc: 'bob@example.com' })).toMatchObject({
      code: 'recipients-rejected',
      message: expect.stringContaining('for ada@example.com, but rejected bob@example.com (550 Unknown)'),
    })
    expect(server.received).toMatchObject([{ recipients: ['ada@example.com'] }])
  })

  const hangUp = server => {
    for (const connection of server.connections) connection.close()
  }
  test.each([{}, { pool: true }])('a hang-up after the message is not followed by another try: %o', async options => {
    const server = await startServer({ afterData: (_done, smtp) => hangUp(smtp) })
    expect((await failureOf({ ...server.transport, ...options })).code).toBe('delivery-unknown')
    expect(server.received).toHaveLength(1)
  })

  test('a hang-up before the message leaves no doubt', async () => {
    const server = await startServer({
      onRcptTo() {
        hangUp(this)
      },
    })
    expect((await failureOf(server.transport)).code).toBe('send-failed')
  })

  test('a plugin that fails may have sent the message', async () => {
    const send = (_mail, done) => done(Object.assign(new Error('No answer'), { code: 'ETIMEDOUT' }))
    expect((await failureOf({ name: 'api', version: '1', send })).code).toBe('delivery-unknown')
  })
})
