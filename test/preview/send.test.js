import { once } from 'node:events'
import { simpleParser } from 'mailparser'
import { SMTPServer } from 'smtp-server'
import { expect, onTestFinished, test } from 'vitest'
import { previewOf } from './support.js'

test("sends once through the project's SMTP server, though a file is saved meanwhile", async () => {
  const received = []
  const smtp = new SMTPServer({
    authOptional: true,
    disabledCommands: ['STARTTLS'],
    async onData(stream, _, done) {
      received.push(await simpleParser(stream))
      preview.write({ 'config.js': 'export default {}' })
      await preview.get('/emails/a.html')
      done()
    },
  })
  await once(smtp.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => void smtp.close())
  const address = `127.0.0.1:${smtp.server.address().port}`
  const preview = await previewOf({
    '.env': `MAIL_SMTP_URL=smtp://${address}`,
    'emails/a.html': `---\nsubject: Hello\n---\n<p>{{ page._dev ? 'preview' : 'build' }}</p>`,
  })

  expect((await preview.call('transport')).value).toBe(address)
  // A request has no say in the server.
  const request = { file: 'emails/a.html', to: 'ada@example.com', from: 'me@example.com', smtp: 'not a URL' }
  expect((await preview.call('send', request)).value).toMatchObject({ status: 'sent', transport: address })
  expect(received).toMatchObject([{ subject: 'Hello', html: expect.stringContaining('<p>build</p>') }])
})
