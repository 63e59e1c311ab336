import fs from 'node:fs'
import path from 'node:path'
import { describe, expect, test } from 'vitest'
import { describeTransport, listInbox, readInboxMessage } from '../../dist/send/index.js'
import { createProject, diagnosticsOf } from '../support/project.js'
import { save, send } from './support.js'

const email = (source, options) => save({ files: { 'emails/a.html': source }, ...options })

describe('content', () => {
  test.each([
    ['---\nsubject: One\ntitle: Two\n---\n<title>Three</title>', 'One'],
    ['---\ntitle: Tom & Jerry\n---\n<title>Three</title>', 'Tom & Jerry'],
    ['<title>\n  Fish &amp; chips\n</title>', 'Fish & chips'],
    ['---\nsubject: 2024\n---\nHi', '2024'],
    ['---\nsubject: "Hi\\r\\nBcc: eve@example.com"\n---\nHi', 'Hi Bcc: eve@example.com'],
  ])('the subject of %j', async (source, subject) => {
    const { mail } = await email(source)
    expect(mail.subject).toBe(subject)
    expect(mail.headers.has('bcc')).toBe(false)
  })

  test('a given subject wins, and stays on one line', async () => {
    const { mail } = await save({ subject: 'A\nX-Evil: 1' })
    expect(mail.subject).toBe('A X-Evil: 1')
    expect(mail.headers.has('x-evil')).toBe(false)
  })

  test('warns of a missing subject', async () => {
    expect((await email('<p>Hi</p>')).codes).toEqual(['missing-subject'])
  })

  test.each(['', 'plaintext: false\n'])('always has plain text: %j', async setting => {
    const body = '<div><p>Both</p><plaintext>Text</plaintext><not-plaintext><p>Rich</p></not-plaintext></div>'
    const { mail } = await email(`---\nsubject: A\n${setting}---\n${body}`)
    expect(mail.text.trim()).toBe('Both\n\nText')
    expect(mail.html.trim()).toBe('<div><p>Both</p><p>Rich</p></div>')
  })

  test("warns of an ESP's tags, and leaves them whole", async () => {
    const { mail, warnings } = await email('---\nsubject: A\n---\n<p>\n*|FNAME|* [[ id ]]</p>', {
      config: { foreignTags: [['[[', ']]']] },
    })
    expect(mail.html).toContain('*|FNAME|* [[ id ]]')
    expect(warnings).toMatchObject([
      { code: 'unfilled-tag', line: 5, message: expect.stringContaining('*|FNAME|*, [[ id ]]') },
    ])
  })

  test('sends the default locale, or the one asked for', async () => {
    const files = {
      'emails/a.html': `---\nsubject: "{{ t('hi') }}"\n---\n<p>{{ t('hi') }}</p>`,
      'locales/en.yaml': 'hi: Hello',
      'locales/de-AT.yaml': 'hi: Servus',
    }
    const config = { i18n: { locales: ['de-AT', 'en'], default: 'en' } }
    expect((await save({ files, config })).subject).toBe('Hello')
    expect((await save({ files, config, variant: { locale: 'de-AT' } })).subject).toBe('Servus')
    expect((await save({ files, config, locale: 'de_at' })).mail.text.trim()).toBe('Servus')
    expect(await diagnosticsOf(send({ files, config, locale: 'fr' }))).toMatchObject([{ hint: 'It has de-AT, en.' }])
  })

  test('runs beforeCreate, as a build does', async () => {
    const beforeCreate = ({ config }) => Object.assign(config, { shop: 'Acme' })
    expect((await email('{{ page.shop }}', { config: { beforeCreate } })).mail.text.trim()).toBe('Acme')
  })
})

describe('addresses', () => {
  test.each([
    'ada@example.com\r\nBcc: eve@example.com',
    'Ada\n <ada@example.com>',
    'ada',
    'ada@',
    'ada@example.com, bob',
    'ada@example,com',
    'ada@example.com bob@example.com',
    'ada@example.com Bob <bob@example.com>',
    '<ada@example.com> <bob@example.com>',
    'mailto:ada@example.com bob',
  ])('refuses %j in every field', async address => {
    for (const field of ['to', 'cc', 'from']) {
      expect(await diagnosticsOf(send({ [field]: address }))).toMatchObject([{ code: 'bad-address' }])
    }
  })

  test.each([
    ['a@example.com; b@example.com,', ['a@example.com', 'b@example.com']],
    [" o'neil+tag@example.com ", ["o'neil+tag@example.com"]],
    ['Zoë Ünal <zoe@bücher.example>', ['Zoë Ünal <zoe@bücher.example>']],
    ['Lovelace, Ada <ada@example.com>', ['"Lovelace, Ada" <ada@example.com>']],
    ['"Sales @ Acme" <a@example.com>', ['"Sales @ Acme" <a@example.com>']],
  ])('reads %j', async (to, expected) => {
    expect((await send({ to, dryRun: true })).to).toEqual(expected)
  })

  test('takes the sender from the option, the front matter or the config', async () => {
    const config = { send: { from: 'config@example.com' } }
    const own = '---\nsend:\n  from: own@example.com\n---\nHi'
    expect((await save({ config })).from).toBe('config@example.com')
    expect((await email(own, { config })).from).toBe('own@example.com')
    expect((await email(own, { config, from: 'given@example.com' })).from).toBe('given@example.com')
  })
})

describe('the choice of transport', () => {
  const transportOf = (files, transport) =>
    describeTransport({ root: createProject(files).root, config: { send: { transport } } })
  const URL = 'smtp://me:p%23ss@127.0.0.1:2525'

  test.each([
    `MAIL_SMTP_URL=${URL}`,
    `\uFEFFexport MAIL_SMTP_URL = "${URL}" # ours\r\nB=1\r\n`,
    `MAIL_SMTP_URL=smtp://127.0.0.1:1\nMAIL_SMTP_URL='${URL}'\nKEY="a\nMAIL_SMTP_URL=inside\n"`,
    Buffer.from(`\uFEFFMAIL_SMTP_URL=${URL}\r\n`, 'utf16le'),
  ])('.env wins over the config: %j', text => {
    expect(transportOf({ '.env': text }, 'smtp://127.0.0.1:9')).toBe('127.0.0.1:2525')
  })

  test.each([{ '.env': `# MAIL_SMTP_URL=${URL}\nA=1` }, { '.env': 'MAIL_SMTP_URL=' }, { '.env/bin/python': '' }])(
    'there is none in %j',
    files => {
      expect(transportOf(files)).toBeUndefined()
    },
  )

  test.each([
    'MAIL_SMTP_URL=smtp://me:12#hunter2@127.0.0.1',
    'MAIL_SMTP_URL=smtp://me:12/hunter2@127.0.0.1',
    'MAIL_SMTP_URL=https://me:hunter2@127.0.0.1',
    'MAIL_SMTP_URL=me:hunter2@127.0.0.1:25',
    'MAIL_SMTP_URL smtp://me:hunter2@127.0.0.1',
    Buffer.from('KEY=hunter2 \xC3\xA9 \xE9', 'latin1'),
  ])('refuses %j without showing it', async text => {
    const diagnostics = await diagnosticsOf(send({ files: { '.env': text }, dryRun: true }))
    expect(diagnostics[0].code).toMatch(/^(bad-transport|ambiguous-encoding)$/)
    expect(JSON.stringify(diagnostics)).not.toContain('hunter2')
  })

  test.each([true, {}, { hots: 'x' }, { service: 'nobody' }])('refuses the config %j', transport => {
    expect(() => transportOf({}, transport)).toThrow('send.transport in the config')
  })
})

describe('the local inbox', () => {
  test('lists and reads a message, with its images', async () => {
    const files = { 'emails/a.html': '---\nsubject: Hi\n---\n<img src="a.gif" alt=""><p>Text</p>', 'a.gif': 'GIF' }
    const { project, inbox, mail } = await save({ files, cc: 'Bob <bob@example.com>' })
    const raw = fs.readFileSync(path.join(project.root, inbox.file))
    expect(listInbox(project.root)).toMatchObject([
      {
        ...inbox,
        source: 'emails/a.html',
        subject: 'Hi',
        cc: ['Bob <bob@example.com>'],
        messageId: mail.messageId,
        bytes: raw.length,
      },
    ])
    const message = readInboxMessage(project.root, inbox.id)
    expect(message).toMatchObject({
      raw,
      text: 'Text\n',
      html: '<img src="data:image/gif;base64,R0lG" alt=""><p>Text</p>',
    })
    expect(raw.toString()).not.toMatch(/(?<!\r)\n/)
  })

  test('lists the newest first, and leaves out what it cannot read', async () => {
    const { project, inbox } = await save({})
    const copy = (id, entry) => project.write({ [`.mail/inbox/${id}.eml`]: '', [`.mail/inbox/${id}.json`]: entry })
    const entry = project.read(inbox.file.replace(/eml$/, 'json'))
    copy('20000101-000000000-aaaaaa', entry)
    copy('20000101-000000000-bbbbbb', entry.replace('"version": 1', '"version": 2'))
    copy('20000101-000000000-cccccc', '{')
    expect(listInbox(project.root).map(({ id }) => id)).toEqual([inbox.id, '20000101-000000000-aaaaaa'])
    expect(() => readInboxMessage(project.root, '20000101-000000000-bbbbbb')).toThrow('newer Mailwright')
    expect(readInboxMessage(project.root, `../inbox/${inbox.id}`)).toBeUndefined()
  })

  test('says so when it cannot be written', async () => {
    expect(await diagnosticsOf(send({ files: { '.mail': 'a file' } }))).toMatchObject([{ code: 'write-failed' }])
  })
})
