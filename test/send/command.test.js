import { expect, test } from 'vitest'
import { createProject } from '../support/project.js'
import { CERTIFICATE, refusal, startServer, WELCOME } from './support.js'

const TO = ['--to', 'ada@example.com']
const TRUST = { NODE_EXTRA_CA_CERTS: 'ca.pem' }
const THREE = {
  'emails/a.html': WELCOME,
  'emails/b.html': WELCOME,
  'emails/c.html': WELCOME,
  'ca.pem': CERTIFICATE.cert,
}

test('sends a fresh production build through the server in .env', async () => {
  const server = await startServer()
  const project = createProject({
    'emails/a.html': '---\nsubject: Hi\n---\n<p>{{ page.env }}</p>',
    'build_production/a.html': 'stale',
    'config.production.js': 'export default {}',
    '.env': `MAIL_SMTP_URL=${server.url}`,
    'ca.pem': CERTIFICATE.cert,
  })
  const { code, log } = await project.mail(['send', 'a', ...TO, '--to', 'bob@example.com'], { env: TRUST })
  expect(code).toBe(0)
  expect(log).toContain(`Sent emails/a.html (production) through 127.0.0.1:${server.port}`)
  expect(log).not.toMatch(/s3cr|shop/)
  expect(server.received).toMatchObject([
    { secure: true, user: 'shop', recipients: ['ada@example.com', 'bob@example.com'] },
  ])
  expect(server.received[0].mail.html.trim()).toBe('<p>production</p>')

  const dry = await project.mail(['send', 'a', ...TO, '--env', 'local', '--dry-run'], { env: TRUST })
  expect(dry.log).toContain('Would send emails/a.html (local)')
  expect(server.received).toHaveLength(1)
  expect(project.has('.mail')).toBe(false)
})

test('without a server, says that nothing left and how to set one up', async () => {
  const project = createProject(THREE)
  const { code, stdout } = await project.mail(['send', 'emails/a.html', ...TO])
  expect(code).toBe(0)
  expect(stdout).toMatch(/Nothing left this machine.*MAIL_SMTP_URL=smtp:/s)
  expect(project.read(/\.mail\S+\.eml/.exec(stdout)[0])).toContain('Subject: Welcome')
})

test('stops at the first failure, and tells what went and what did not', async () => {
  const server = await startServer({ afterData: done => done(server.received.length > 1 ? refusal(554, 'No') : null) })
  const env = { ...TRUST, MAIL_SMTP_URL: 'the flag wins' }
  const { code, stdout } = await createProject(THREE).mail(['send', 'emails', ...TO, '--smtp', server.url, '--json'], {
    env,
  })
  expect(code).toBe(1)
  expect(JSON.parse(stdout)).toMatchObject({
    ok: false,
    messages: [{ source: 'emails/a.html', status: 'sent' }],
    diagnostics: [{ code: 'smtp-rejected', file: 'emails/b.html' }],
    notTried: ['emails/c.html'],
  })
})

test('sends nothing if one of the emails does not build', async () => {
  const project = createProject({ ...THREE, 'emails/c.html': '<x-missing />' })
  const { code, log } = await project.mail(['send', 'a', 'c', ...TO])
  expect([code, project.has('.mail')]).toEqual([1, false])
  expect(log).toContain('missing-component')
})

test('verifies TLS even when the environment tells Node not to', async () => {
  const server = await startServer()
  const env = { MAIL_SMTP_URL: server.url, NODE_TLS_REJECT_UNAUTHORIZED: '0' }
  const { code, log } = await createProject(THREE).mail(['send', 'a', ...TO], { env })
  expect([code, server.logins]).toEqual([1, []])
  expect(log).toContain('smtp-tls')
})

test.each([
  [['a'], {}, 'Name a recipient'],
  [['a', ...TO, '--subject', '--dry-run'], {}, '--subject needs a value'],
  [['a', 'smtp://me:hunter2@127.0.0.1', ...TO], {}, 'smtp://***@127.0.0.1'],
  [['a', ...TO], { 'config.js': "export default {\n  auth: { pass: 'hunter2' },\n  a: oops,\n}" }, "pass: '***'"],
])('refuses %j without showing a password', async (args, files, text) => {
  const { code, log } = await createProject({ ...THREE, ...files }).mail(['send', ...args])
  expect(code).toBe(1)
  expect(log).toContain(text)
  expect(log).not.toContain('hunter2')
})
