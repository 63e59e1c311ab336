import fs from 'node:fs'
import { expect, test } from 'vitest'
import { createProject, diagnosticsOf, htmlOf } from '../support/project.js'

const manual = fs.readFileSync(new URL('../../docs/data.md', import.meta.url), 'utf8').replaceAll('\r', '')
const examples = Array.from(manual.matchAll(/```\w+\n([\s\S]+?)```/g), match => match[1])
const example = words => examples.find(code => code.includes(words))

test("the manual's examples of data build", async () => {
  const project = createProject({
    'config.js': example('site: {'),
    'data/blog-post.csv': 'Slug;Post Title;Published At\nhills;Hills & <more>;2030-01-01\n007;Lakes;2030-02-01\n',
    'emails/list.html': example('<each'),
    'emails/post.html': example('path:'),
    'emails/hello.html': `---\ntitle: Hi\n---\n${example('fillTemplate')}{{ greeting }}|{{ site.env }}|{{ site.pages[0].title }}`,
  })
  expect(await project.mail(['build'])).toMatchObject({ code: 0 })
  expect(project.read('build_local/list.html')).toMatch(/Lakes[\s\S]+Hills &amp; &lt;more&gt;/)
  expect(project.read('build_local/posts/007.html').trim()).toBe('<h1>Lakes</h1>')
  expect(project.has('build_local/posts/hills.html')).toBe(true)
  expect(project.read('build_local/hello.html').trim()).toBe('News from Trail Shop|local|Hi')
})

test("the manual's example of locales builds", async () => {
  const project = createProject({
    'config.js': example('i18n'),
    'locales/en.yaml': example('cart:'),
    'locales/de.json': '{ "cart.items": "{count, plural, other {# <Artikel>}}" }',
    'emails/cart.html': `${example('page.dir')}{{ 1234.5 | number }}`,
  })
  const { code, log } = await project.mail(['build'])
  expect(code).toBe(0)
  expect(log).toContain('"cart.items" has no translation for ar')
  expect(project.read('build_local/en/cart.html')).toMatch(/lang="en" dir="ltr">\s+<p>2 items<[\s\S]+1,234\.5/)
  expect(project.read('build_local/de/cart.html')).toMatch(/<p>2 &lt;Artikel&gt;<[\s\S]+1\.234,5/)
  expect(project.read('build_local/ar/cart.html')).toContain('dir="rtl"')
})

test('the config reaches collections and filters', async () => {
  const files = { 'data/a/x.md': '---\n_createdAt: 2030-03-01T23:30:00Z\n---\n<b>x</b>' }
  const config = { timeZone: 'Asia/Tokyo', markdown: { markdownit: { html: true } } }
  const source =
    "{{ aList[0]._createdAtDate.format('D H') }}|{{ aList[0]._createdAt | date('%-d %-H') }}|{{{ aList[0].bodyHtml }}}"
  expect((await htmlOf(source, config, files)).trim()).toBe('2 8|2 8|<p><b>x</b></p>')
})

test.each([
  '<if condition="aList.length">x</if>',
  '<each loop="a in aList">x</each>',
  '<p title="{{ aList | size }}">x</p>',
  '<script props>module.exports = { n: aList.length }</script>',
  '---\ntitle: "{{ aList.length }}"\n---\nx',
])('a broken file is reported at its own line for %j', async source => {
  const [error] = await diagnosticsOf(htmlOf(source, {}, { 'data/a.json': '[\n{]' }))
  expect(error).toMatchObject({ code: 'bad-data', file: 'data/a.json', line: 2 })
})
