import fs from 'node:fs'
import path from 'node:path'
import { describe, expect, test } from 'vitest'
import { ProjectCompiler } from '../../dist/compiler.js'
import { createProject, diagnosticsOf } from '../support/project.js'

const dataUrl = (text, type = 'image/png') => `data:${type};base64,${Buffer.from(text).toString('base64')}`
const outside = createProject({ 'far.png': 'far' })
const project = createProject({
  'emails/a.png': 'beside',
  'emails/a b&c.svg': '<svg/>',
  'emails/a.js': 'write("</script>")',
  'a.png': 'top',
  'images/a.png': 'images',
  'images/big.png': 'x'.repeat(5000),
  'css/a.css': '\uFEFF@import "./b.css";',
  'css/b.css': 'p { color: red }',
  '.env': 'secret',
  '.private/a.png': 'secret',
  'data/people.json': '["secret"]',
})
fs.symlinkSync(outside.root, path.join(project.root, 'linked'), 'junction')

function compile(text, inlineAssets = true, config = {}) {
  return new ProjectCompiler({ inlineAssets, ...config }, project.root).compile({ path: 'emails/a.html', text })
}
const sourceOf = async (url, ...rest) => /src="([^"]*)"/.exec((await compile(`<img src="${url}">`, ...rest)).html)[1]

test.for([
  ['a.png', true, dataUrl('beside')],
  ['a.png?v=1#top', true, dataUrl('beside')],
  ['a%20b&amp;c.svg', true, dataUrl('<svg/>', 'image/svg+xml')],
  ['../a.png', true, dataUrl('top')],
  ['images/a.png', true, dataUrl('images')],
  ['/images/a.png', true, dataUrl('images')],
  ['a.png', { cwd: 'images' }, dataUrl('images')],
  ['/a.png', { root: 'images' }, dataUrl('images')],
  ['a.png', { root: 'images' }, dataUrl('beside')],
  ['a.png', false, 'a.png'],
  ['a.png', { transforms: { image: false } }, 'a.png'],
])('%s with %j', async ([url, options, expected]) => expect(await sourceOf(url, options)).toBe(expected))

test('a folder that the config names may be outside the project', async () => {
  expect(await sourceOf('far.png', { cwd: outside.root })).toBe(dataUrl('far'))
})

test.for(['https://example.com/a.png', '//example.com/a.png', 'cid:a', 'data:,a', '{{ logo }}', '*|A|*/a.png'])(
  '%s is left alone',
  async url => expect(await sourceOf(url, { errors: 'throw' })).toBe(url),
)

test('a long data URL comes whole through minify and baseURL', async () => {
  const config = { minify: true, baseURL: 'https://example.com/' }
  const url = await sourceOf('images/big.png', true, config)
  // URL parsers drop the line breaks that keep a line under the SMTP limit.
  expect(url.replaceAll('\n', '')).toBe(dataUrl('x'.repeat(5000)))
})

test('a stylesheet is compiled from its own folder, inlined, and watched', async () => {
  const source = '<head><link rel="stylesheet" href="/css/a.css"></head><p>a</p><img src="a.png">'
  const { html, dependencies } = await compile(source, true, { css: { inline: true } })
  expect(html).toMatch(/<p style="color: red;?">/)
  for (const file of ['css/a.css', 'css/b.css', 'emails/a.png']) {
    expect(dependencies).toContain(path.join(project.root, file))
  }
})

test('scripts, icons and images in conditionals are inlined', async () => {
  const source =
    '<script src="a.js" id="s"></script><link rel="icon" href="a.png"><!--[if mso]><td><img src="a.png"><![endif]-->'
  const { html } = await compile(source)
  expect(html).toContain('<script id="s">write("<\\/script>")</script>')
  expect(html).toContain(`<link rel="icon" href="${dataUrl('beside')}">`)
  expect(html).toContain(`<!--[if mso]><td><img src="${dataUrl('beside')}"`)
})

describe('transforms', () => {
  test('can be added, and be asynchronous', async () => {
    const quote = {
      resolve: node => node.tag === 'q' && node.attrs.cite,
      async transform(node, asset) {
        node.content = [`${await asset.buffer} ${asset.mime} ${path.relative(project.root, asset.path)}`]
      },
    }
    expect((await compile('<q cite="../a.png"></q>', { transforms: { quote } })).html).toBe(
      '<q cite="../a.png">top image/png a.png</q>',
    )
  })

  test('can change half of a built-in one', async () => {
    const image = { resolve: node => node.tag === 'img' && 'images/a.png' }
    expect(await sourceOf('other.png', { transforms: { image } })).toBe(dataUrl('images'))
  })
})

describe('errors', () => {
  const failing = { image: { transform: () => Promise.reject(new Error('boom')) } }
  test.for([
    ['nope.png', {}, 'Cannot inline nope.png: there is no such file.'],
    ['a.png', failing, 'Cannot inline a.png: boom.'],
  ])('of %s are ignored, warned of or thrown', async ([url, transforms, message]) => {
    const source = `\n<img src="${url}">`
    const problem = [{ message, file: 'emails/a.html', line: 2 }]
    expect(await compile(source, { transforms })).toMatchObject({ html: expect.stringContaining(url), warnings: [] })
    expect((await compile(source, { transforms, errors: 'warn' })).warnings).toMatchObject(problem)
    expect(await diagnosticsOf(compile(source, { transforms, errors: 'throw' }))).toMatchObject(problem)
  })

  test.for([{ errors: 'loud' }, { transforms: { half: { resolve: () => 'a' } } }])(
    'in %j are refused',
    async options => {
      expect(await diagnosticsOf(compile('a', options))).toMatchObject([{ code: 'bad-config' }])
    },
  )
})

test.for([
  ['a dotfile', '../.env'],
  ['an encoded dotfile', '%2Eenv'],
  ['a file in a dot folder', '.private/a.png'],
  ['a file above the project', `../${path.basename(outside.root)}/far.png`],
  ['an absolute path', path.join(outside.root, 'far.png').replaceAll('\\', '/')],
  ['a link out of the project', 'linked/far.png'],
  ['a file that is no image', 'data/people.json'],
])('data cannot inline %s', async ([, url]) => {
  const { html, warnings } = await compile('<img src="{{ url }}">', true, { locals: { url } })
  expect(html).not.toContain('base64')
  expect(warnings).toMatchObject([{ code: 'unreadable-file', message: expect.stringMatching(/hidden|not an image/) }])
})
