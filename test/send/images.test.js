import fs from 'node:fs'
import path from 'node:path'
import { expect, test } from 'vitest'
import { createProject, diagnosticsOf } from '../support/project.js'
import { save } from './support.js'

/** The HTML, with each `cid:` replaced by the content of its attachment in brackets. */
async function attach(body, files, config) {
  const result = await save({ files: { 'emails/a.html': `---\nsubject: A\n---\n${body}`, ...files }, config })
  const { html, attachments } = result.mail
  const contentOf = cid => attachments.find(one => one.cid === cid).content
  return { ...result, html: html.replace(/cid:(\w+@\w+)/g, (_, cid) => `[${contentOf(cid)}]`).trim() }
}

test.each([
  '<img src="URL" alt="a.png">',
  '<img srcset="URL 1x, https://example.com/b.png 2x,URL 3x" alt="">',
  '<picture><source srcset="URL"></picture>',
  '<div background="URL"></div>',
  `<div style="background: url('URL')"></div>`,
  '<style>.a{background:url(URL)}</style><p class="a">a.png</p>',
  '<!--[if mso]><v:rect><v:fill src="URL" /><v:image src="URL" /></v:rect><![endif]-->',
  '<!--[if mso]><style>p{background:url("URL")}</style><![endif]-->',
  '<!--[if !mso]><!--><img src="URL" alt=""><!--<![endif]-->',
  '<p>é 🎉 *|A|*</p><img {% if a %}class="b"{% endif %} src="URL" alt="">',
  '<!-- <img src="a.png"> --><a href="a.png"><img src="URL" alt=""></a>',
])('attaches once, and changes nothing else, in %s', async body => {
  const { html, images } = await attach(body.replaceAll('URL', 'a.png'), { 'emails/a.png': 'A' })
  expect(html).toBe(body.replaceAll('URL', '[A]'))
  expect(images).toEqual(['emails/a.png'])
})

test.each([
  ['a.png', 'beside'],
  ['./a.png?v=2#x', 'beside'],
  ['/a.png', 'root'],
  ['../a.png', 'root'],
  ['img/b.png', 'static'],
  ['b.png', 'static'],
  ['assets\\b.png', 'static'],
  ['my%20R&amp;D.PNG', 'odd'],
])('finds %s', async (url, content) => {
  const files = { 'emails/a.png': 'beside', 'a.png': 'root', 'assets/b.png': 'static', 'my R&D.PNG': 'odd' }
  const config = { build: { static: { source: 'assets/**/*', destination: 'img' } } }
  expect((await attach(`<img src="${url}" alt="">`, files, config)).html).toBe(`<img src="[${content}]" alt="">`)
})

test.each(['https://example.com/mail/', { url: 'https://example.com/mail/', tags: ['img'] }])(
  'looks behind baseURL %j',
  async baseURL => {
    const { html, codes } = await attach(
      '<img src="a.png" alt=""><img src="hosted.png" alt="">',
      { 'a.png': 'A' },
      { baseURL },
    )
    expect(html).toBe('<img src="[A]" alt=""><img src="https://example.com/mail/hosted.png" alt="">')
    expect(codes).toEqual([])
  },
)

test('leaves every URL as built with attachImages: false', async () => {
  const config = { baseURL: 'https://example.com/', send: { attachImages: false } }
  const { html } = await attach('<img src="a.png" alt="">', { 'a.png': 'A' }, config)
  expect(html).toBe('<img src="https://example.com/a.png" alt="">')
})

test('leaves remote and embedded images alone, and warns of a missing one', async () => {
  const urls = ['https://example.com/a.png', '//example.com/a.png', 'data:image/gif;base64,AA', 'gone.png']
  const body = urls.map(url => `<img src="${url}" alt="">`).join('\n')
  const { html, warnings } = await attach(body, { 'a.png': 'A' })
  expect(html).toBe(body)
  expect(warnings).toMatchObject([{ code: 'unattached-image', file: 'emails/a.html', line: 7 }])
})

test('attaches nothing private that data names', async () => {
  const outside = createProject({ 'secret.png': 'secret' })
  const project = createProject({
    'emails/a.html': '---\nsubject: A\n---\n<each loop="url in page.urls"><img src="{{ url }}"></each>',
    '.env': 'A=secret',
    '.private/a.png': 'secret',
    'notes.txt': 'secret',
  })
  fs.symlinkSync(outside.root, path.join(project.root, 'out'), 'junction')
  fs.symlinkSync(path.join(project.root, '.private'), path.join(project.root, 'in'), 'junction')
  const sibling = `${path.basename(outside.root)}/secret.png`
  const absolute = path.join(outside.root, 'secret.png')
  const urls = ['.env', '.private/a.png', 'notes.txt', 'notes.txt?.png', 'out/secret.png', 'in/a.png', 'a%00.png']
  urls.push(`../../${sibling}`, `%2e%2e%2f${sibling}`, absolute, `file://${absolute}`)

  const { mail, codes } = await save({ project, config: { urls } })
  expect(mail.attachments).toEqual([])
  expect(codes).toEqual(urls.map(() => 'unattached-image'))
})

test('counts images towards the size limit', async () => {
  const sending = attach('<img src="a.png">', { 'a.png': Buffer.alloc(2000) }, { limits: { outputSize: 1000 } })
  expect(await diagnosticsOf(sending)).toMatchObject([{ code: 'limit-exceeded' }])
})
