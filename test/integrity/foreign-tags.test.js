import { expect, test } from 'vitest'
import { createProject, diagnosticsOf } from '../support/project.js'

const project = createProject()

test.each([
  [{ minifyCSS: true }, '<style>.a{top:0}{% if a %}.b{top:0}{% endif %}</style><p style="top:0;{{ more }}">a</p>'],
  [{ removeAttributeQuotes: true }, '<p title="*|FNAME|*">a</p>'],
])("html-minifier-terser's %j leaves foreign tags whole", async (minify, source) => {
  expect((await project.render(source, { minify })).html.replaceAll(' ', '')).toBe(source.replaceAll(' ', ''))
})

test('a comment that only looks like a conditional does not become one', async () => {
  const source = '<!-- [if mso]><p>a</p><![endif] -->'
  expect((await project.render(source, { minify: true })).html).toBe(source)
})

test('the address of a link stays in the branch that starts the link', async () => {
  const source = '{% if a %}<a href="https://a.example">{% else %}<a href="https://b.example">{% endif %}Go</a> on'
  const { text } = await project.render(source, { plaintext: true })
  expect(text).toBe('{% if a %} https://a.example {% else %} https://b.example {% endif %}Go on\n')
})

test("the config's selectors read foreign tags as they are written", async () => {
  const attributes = { add: { 'a[href*="unsubscribe"]': { clicktracking: 'off' } } }
  const { html } = await project.render('<a href="{{ unsubscribe }}">a</a><a href="{{ b }}">b</a>', { attributes })
  expect(html).toBe('<a href="{{ unsubscribe }}" clicktracking="off">a</a><a href="{{ b }}">b</a>')
})

test.each([
  "urlParameters: 'utm_source=a'",
  'urlParameters: { a: { b: 1 } }',
  "urlParameters: { a: 1, _options: { tags: ['a['] } }",
  "attributes: { add: { a: 'target=_blank' } }",
])('%s is refused', async setting => {
  const errors = await diagnosticsOf(project.render(`---\n${setting}\n---\n<a href="https://a.example">a</a>`))
  expect(errors).toMatchObject([{ code: 'bad-config' }])
})

test('a default attribute without a value is reported', async () => {
  const { warnings } = await project.render('<a>a</a>', { attributes: { add: { a: { id: Number.NaN } } } })
  expect(warnings).toMatchObject([{ code: 'suspicious-value', line: 1 }])
})

test.each([
  [
    '<head>{% load i18n %}{% include "meta" %}{% assign a = 1 %}</head><body>{{ a }}</body>',
    '{% load i18n %}{% assign a = 1 %}\n{{ a }}',
  ],
  ['<p>@if($a)<b>Paid</b>@else<b>Due</b>@endif</p>', '@if($a)Paid @else Due @endif'],
  ['<table><tr>{{#each a}}<td>b</td>{{/each}}</tr></table>', '{{#each a}}b | {{/each}}'],
  ['<p>10<sup>2</sup> and 1<sup>st</sup></p>', '10^2 and 1st'],
  [
    '<table><tr><th>Item</th><th>Price</th></tr><tr><td>Tent<br>Green</td><td>5</td></tr></table>',
    'Item | Price\nTent | 5\n  Green',
  ],
])('the text of %s', async (source, text) => {
  expect((await project.render(source, { plaintext: true })).text).toBe(`${text}\n`)
})
