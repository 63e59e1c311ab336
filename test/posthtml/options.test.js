import posthtml from 'posthtml'
import { parser } from 'posthtml-parser'
import { describe, expect, test } from 'vitest'
import { createCompiler } from '../../dist/index.js'
import { createProject, diagnosticsOf } from '../support/project.js'
import { FRAGILE } from './fragile.js'

const project = createProject({ 'components/card.html': '\n<DIV><yield /></DIV>' })
const render = (source, options, config) =>
  project.render(source, { ...config, posthtml: { options, ...config?.posthtml } })
const htmlOf = async (...args) => (await render(...args)).html

async function treeOf(source, options, when = 'after') {
  const seen = []
  const look = tree => void seen.push(...JSON.parse(JSON.stringify(tree)))
  await render(source, options, { posthtml: { plugins: { [when]: [look] } } })
  return seen
}

const AS_IN_POSTHTML = [
  [{ lowerCaseTags: true }, '<DIV Id="A">B</DIV>'],
  [{ lowerCaseAttributeNames: true }, '<DIV Id="A">B</DIV>'],
  [{ decodeEntities: true }, '<a href="?a=1&amp;b=2" title="&eacute;">&copy; &#x1F600; A &amp; B&apos;s</a>'],
  [{ recognizeCDATA: true }, '<p>a<![CDATA[ b < c ]]></p>'],
  [{ recognizeNoValueAttribute: false }, '<td nowrap>a</td>'],
  [{ recognizeNoValueAttribute: true }, '<td nowrap title="">a</td>'],
  [{ recognizeSelfClosing: true }, '<div><span />a</div>'],
  [{ recognizeSelfClosing: false }, '<div><span />a</div>'],
  [{ singleTags: ['rect', 'custom'] }, '<div><rect><custom id="a">b</div>'],
  [{ singleTags: [/^re/], closingSingleTag: 'slash' }, '<div><rect></rect>b</div>'],
  [{ singleTags: ['rect'], closingSingleTag: 'tag' }, '<div><rect>a<br></div>'],
  [{ closingSingleTag: 'slash' }, '<p>a<br>b</p>'],
  [{ closingSingleTag: 'default' }, '<p>a<br />b</p>'],
  [{ quoteStyle: 1 }, '<p id="a" title="b c">d</p>'],
  [{ quoteStyle: 0, replaceQuote: false }, '<p id="a" title="&quot;b&quot;">d</p>'],
  [{ quoteAllAttributes: false }, '<p id="a" title="b c" lang="">d</p>'],
  [
    { directives: [{ name: '?php', start: '<', end: '>' }] },
    '<title><?php echo $title; ?></title><p><?php a(); ?></p>',
  ],
  [{ directives: [{ name: /^[?!](a|b)/, start: '<', end: '>' }] }, '<p><?a one><!b two></p>'],
]

test.for(AS_IN_POSTHTML)('%j gives what PostHTML gives', async ([options, source]) => {
  expect(await htmlOf(source, options)).toBe((await posthtml().process(source, options)).html)
})

test.for([{ minify: true }, { prettify: true }, { useTransformers: false }])(
  'render options hold with %j',
  async config => {
    const options = { singleTags: ['rect'], closingSingleTag: 'tag', quoteStyle: 1, quoteAllAttributes: false }
    expect((await htmlOf('<b id="a" title="b c">d<br><rect>e</b>', options, config)).trim()).toBe(
      "<b id=a title='b c'>d<br></br><rect></rect>e</b>",
    )
  },
)

test.for([...AS_IN_POSTHTML.map(([options]) => options), { xmlMode: true }, { parser }])(
  '%j spares foreign tags and conditionals',
  async options => {
    const { html, warnings } = await render(FRAGILE.join(''), options)
    expect(html).toBe(FRAGILE.join(''))
    expect(warnings).toEqual([])
  },
)

test('case stays in SVG and in Office XML, and changes in components', async () => {
  const xml = '<svg viewBox="0 0 1 1"><clipPath /></svg><o:AllowPNG Val="1" />'
  const html = await htmlOf(`<x-card>${xml}</x-card>`, { lowerCaseTags: true, lowerCaseAttributeNames: true })
  expect(html).toBe(`\n<div>${xml}</div>`)
})

test('decodeEntities makes no markup, and no foreign tag, of text', async () => {
  const locals = { name: '<b>"&lt;' }
  expect(await htmlOf('<p title="{{ name }}">{{ name }}&#123;&#123;</p>', { decodeEntities: true }, { locals })).toBe(
    '<p title="&lt;b&gt;&quot;&amp;lt;">&lt;b&gt;"&amp;lt;&#123;&#123;</p>',
  )
})

test('a single tag needs no end tag', async () => {
  expect((await render('<p><rect>a</p>', { singleTags: ['rect'] })).warnings).toEqual([])
})

test('recognizeSelfClosing: false leaves components and VML closed', async () => {
  expect(await htmlOf('<x-card />a<v:fill />b', { recognizeSelfClosing: false })).toBe('\n<DIV></DIV>a<v:fill />b')
})

test('a directive with delimiters of its own is not touched', async () => {
  const directives = [{ name: 'esi', start: '[', end: ']' }]
  expect(await htmlOf('<p>[esi <A  b=c>]</p>', { directives, lowerCaseTags: true })).toBe('<p>[esi <A  b=c>]</p>')
})

describe('xmlMode', () => {
  const feed = '<item><link>https://example.com/</link><text><![CDATA[<b>]]></text></item>'
  test.for([
    {},
    { minify: true },
    { posthtml: { plugins: [tree => [...tree, '']] } },
    { afterRender: ({ html }) => ` ${html}` },
  ])('lets a void tag have content, with %j', async config =>
    expect((await htmlOf(feed, { xmlMode: true }, config)).trim()).toBe(feed),
  )

  test('closes void tags', async () => {
    expect(await htmlOf('<p>a<br>b</p>', { xmlMode: true })).toBe('<p>a<br />b</p>')
  })

  test('shows plugins the tags in a script', async () => {
    const source = '<script><a>b</a></script>'
    expect(await treeOf(source, { xmlMode: true })).toEqual(parser(source, { xmlMode: true }))
    expect(await treeOf(source, {})).toEqual(parser(source))
  })
})

describe('sourceLocations', () => {
  const source = '<div>\n  <b id="a">x</b><br>\n</div>'
  test.for(['before', 'after'])('are those of PostHTML, %s expansion', async when => {
    const options = { sourceLocations: true }
    expect(await treeOf(source, options, when)).toEqual(parser(source, options))
  })

  test.for(['before', 'after'])('count the front matter, %s expansion', async when => {
    const [{ location }] = await treeOf(`---\ntitle: a\n---\n${source}`, { sourceLocations: true }, when)
    expect(location).toEqual({ start: { line: 4, column: 1 }, end: { line: 6, column: 6 } })
  })
})

describe('a custom parser', () => {
  const lines = source =>
    source.split('\n').map(line => ({ tag: line.split(' ')[0], content: line.replace(/^\S+ /, '') }))

  test('reads the email, which can use expressions and HTML components', async () => {
    expect(await htmlOf('---\nn: 2\n---\nh1 {{ page.n }} *|A|*\nx-card b', { parser: lines })).toBe(
      '<h1>2 *|A|*</h1>\n<DIV>b</DIV>',
    )
  })

  test('takes the place of Pug for a .pug email', async () => {
    project.write({ 'emails/a.pug': 'p #{a}' })
    const compiler = createCompiler({ posthtml: { options: { parser: lines } } }, { root: project.root })
    expect((await compiler.renderFile('emails/a.pug')).html).toBe('<p>#{a}</p>')
  })

  test('does not become the parser of other projects', async () => {
    await render('p a', { parser: lines }, { posthtml: { plugins: [tree => tree] } })
    expect(posthtml().process('p a', { sync: true }).html).toBe('p a')
  })

  test('that loses a foreign tag is reported', async () => {
    const { warnings } = await render('a\n*|B|*', { parser: () => ['a'] })
    expect(warnings).toMatchObject([{ code: 'damaged-foreign-tag', line: 2 }])
  })
})

test.for([
  [{ parser: () => undefined }, /must return a tree/],
  [{ parser: () => JSON.parse('{') }, /parser failed/],
  [{ parser: 'pug' }, /must be a function/],
  [{ closingSingleTag: 'slsh' }, /closingSingleTag must be/],
  [{ singleTags: [1] }, /singleTags must be/],
  [{ directives: ['?php'] }, /directives must be/],
  [{ sync: true }, /asynchronous/],
])('%j is refused', async ([options, message]) => {
  const [error] = await diagnosticsOf(render('a', options, { posthtml: { plugins: [async tree => tree] } }))
  expect(error.message).toMatch(message)
})

test.for([
  [{ lowercaseTags: true }, /lowerCaseTags/],
  [{ render: () => '' }, /afterTransformers/],
  [{ directives: [{ name: /a/, start: '[', end: ']' }] }, /foreignTags/],
])('%j is not ignored in silence', async ([options, hint]) => {
  expect((await render('a', options)).warnings).toMatchObject([{ hint: expect.stringMatching(hint) }])
})
