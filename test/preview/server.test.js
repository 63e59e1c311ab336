import { spawn } from 'node:child_process'
import { once } from 'node:events'
import fs from 'node:fs'
import { createServer } from 'node:net'
import path from 'node:path'
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest'
import { createProject, diagnosticsOf, MAIL } from '../support/project.js'
import { eventually, openPreview, previewOf } from './support.js'

const HELLO = { 'emails/hello.html': '<p>Hello</p>' }

async function busyPort() {
  const server = createServer().listen(0, '127.0.0.1')
  await once(server, 'listening')
  onTestFinished(() => void server.close())
  return server.address().port
}

describe('a running preview', () => {
  let preview
  beforeAll(async () => {
    preview = await openPreview({
      'config.js': `export default {
        build: { static: [{ source: 'art/**/*', destination: 'img' }, { source: 'config.production.js' }] },
        beforeCreate({ config }) { config.visits = [...(config.visits ?? []), 'hook'] },
      }`,
      'config.production.js': `export default { baseURL: 'https://cdn.example.com/' }`,
      'emails/hello.html': '<p>{{ page.env }} {{ page._dev }} {{ page.visits.join() }}</p><img src="img/logo.png">',
      'emails/sales/déjà vu.html': '<p>Again</p>',
      'emails/sales/photo.png': 'sales photo',
      'emails/news/photo.png': 'news photo',
      'art/logo.png': 'logo',
      'art/terms.pdf': 'terms',
      'art/.hidden.png': 'private',
      'images/hero.jpg': 'hero',
      'components/card.html': 'private',
      'data/people.json': '["private"]',
      '.env': 'private',
    })
    const other = createProject({ 'outside.png': 'private' })
    fs.symlinkSync(other.root, path.join(preview.root, 'art/linked'), 'junction')
  })
  afterAll(() => preview.close())

  test('serves an email bare, as Maizzle does', async () => {
    const html = '<p>local true hook</p><img src="/img/logo.png" alt>'
    expect((await preview.get('/emails/hello.html')).replace('alt=""', 'alt')).toBe(html)
    expect(await preview.get('/emails/hello.html')).toContain('true hook</p>')
    expect(await preview.get(encodeURI('/emails/sales/déjà vu.html'))).toBe('<p>Again</p>')
    expect(preview.has('build_local')).toBe(false)
  })

  test('gives the app the HTML of a build, without the base URL of a bare email', async () => {
    const { value } = await preview.call('email', { file: 'emails/hello.html' })
    expect(value.html).toContain('src="img/logo.png"')
    expect(value.size.bytes).toBe(value.html.length)
  })

  test('renders another environment on request', async () => {
    expect(await preview.get('/emails/hello.html?env=production')).toMatch(/production.*cdn\.example\.com\/img/)
    expect((await preview.ask('/emails/hello.html?env=nowhere')).status).toBe(404)
  })

  test('lists the emails at / even without JavaScript', async () => {
    expect(await preview.get('/')).toContain('<a href="/emails/sales/d%C3%A9j%C3%A0%20vu.html">')
  })

  test.each([
    ['/img/logo.png', 'logo'],
    ['/art/logo.png', 'logo'],
    ['/logo.png', 'logo'],
    ['/emails/sales/img/logo.png', 'logo'],
    ['/img/terms.pdf', 'terms'],
    ['/hero.jpg', 'hero'],
    ['/emails/images/hero.jpg', 'hero'],
    ['/emails/sales/photo.png', 'sales photo'],
  ])('finds %s', async (url, text) => {
    expect(await preview.get(url)).toBe(text)
  })

  test('prefers the image beside the email that asks', async () => {
    const from = folder => ({ headers: { referer: `${preview.url}/emails/${folder}/a.html` } })
    expect((await preview.ask('/photo.png', from('sales'))).text).toBe('sales photo')
    expect((await preview.ask('/photo.png', from('news'))).text).toBe('news photo')
  })

  test.each([
    '/.env',
    '/%2Eenv',
    '/art/.hidden.png',
    '/config.js',
    '/config.production.js',
    '/package.json',
    '/components/card.html',
    '/data/people.json',
    '/art/linked/outside.png',
    '/img/linked/outside.png',
    '/..%2Fpackage.json',
    '/art/..%5C.env',
    '/art/logo.png%00',
    '/__mail/app/..%2Findex.js',
  ])('does not serve %s', async url => {
    expect((await preview.ask(url)).status).toBe(404)
  })

  test('renders only files that are emails', async () => {
    expect(await preview.call('email', { file: '.env' })).toMatchObject({ ok: false, notes: [{ code: 'no-emails' }] })
  })

  test('refuses a foreign Host header', async () => {
    const statusFor = async host => (await preview.ask('/emails/hello.html', { headers: { host } })).status
    expect(await statusFor('example.com')).toBe(403)
    expect(await statusFor('localhost.example.com:3000')).toBe(403)
    expect(await statusFor('127.0.0.1:3000')).toBe(200)
    expect(await statusFor('[::1]:3000')).toBe(200)
  })

  test.each([
    [{ origin: 'https://example.com' }, 403],
    [{ origin: 'http://localhost:1' }, 403],
    [{ origin: 'null' }, 403],
    [{ 'sec-fetch-site': 'cross-site' }, 403],
    [{ 'content-type': 'text/plain' }, 415],
  ])('sends nothing for a request with %j', async (headers, status) => {
    const response = await preview.post('send', { file: 'emails/hello.html', to: 'a@example.com' }, headers)
    expect(response.status).toBe(status)
    expect(preview.has('.mail/inbox')).toBe(false)
  })

  test('answers a malformed request with 400', async () => {
    expect((await preview.ask('/%E0%A4%A')).status).toBe(400)
    expect((await preview.post('email', [])).status).toBe(400)
    expect((await preview.post('email', { file: 1 })).status).toBe(400)
  })
})

describe('starting', () => {
  test('moves on from a busy port', async () => {
    const port = await busyPort()
    const preview = await previewOf(
      { ...HELLO, 'config.js': `export default { server: { port: ${port} } }` },
      { port: undefined },
    )
    expect(Number(new URL(preview.url).port) - port).toBeOneOf([1, 2, 3, 4, 5, 6, 7, 8, 9, 10])
  })

  test('gives up after server.maxRetries', async () => {
    const options = { port: await busyPort(), overrides: { server: { maxRetries: 0 } } }
    expect(await diagnosticsOf(openPreview(HELLO, options))).toMatchObject([{ code: 'server-failed' }])
  })

  test('refuses an environment that has no config', async () => {
    expect(await diagnosticsOf(openPreview(HELLO, { env: 'prod' }))).toMatchObject([{ code: 'missing-config' }])
  })

  test('takes overrides that hold functions', async () => {
    const preview = await previewOf(HELLO, { overrides: { afterRender: ({ html }) => html.toUpperCase() } })
    expect(await preview.get('/emails/hello.html')).toContain('HELLO')
    preview.write({ 'emails/hello.html': '<p>Bye</p>' })
    expect(await preview.get('/emails/hello.html')).toContain('BYE')
  })

  test('mail dev prints its address, serves, and ends on a signal', async () => {
    const { root } = createProject({
      'mails/a.html': '<p>A</p>',
      'own.js': `export default { build: { content: 'mails/*.html' } }`,
    })
    const args = [MAIL, 'dev', '-p', '0', '-c', 'own.js', '-b', 'anywhere']
    const child = spawn(process.execPath, args, { cwd: root, env: { ...process.env, NO_COLOR: '1' } })
    onTestFinished(() => void child.kill())
    let printed = ''
    child.stdout.on('data', chunk => {
      printed += chunk
    })
    await eventually(() => printed).toMatch(/http:\/\/localhost:\d+\n/)
    expect(await (await fetch(`${/http\S+/.exec(printed)}/mails/a.html`)).text()).toBe('<p>A</p>')
    child.kill('SIGINT')
    expect((await once(child, 'exit'))[0]).toBe(process.platform === 'win32' ? null : 0)
  })

  test('mail serve refuses a port that is none', async () => {
    const { code, log } = await createProject(HELLO).mail(['serve', '--port', 'http'])
    expect([code, log]).toEqual([1, expect.stringContaining('--port takes a number')])
  })
})
