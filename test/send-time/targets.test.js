import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { diagnosticsOf } from '../support/project.js'
import { compiled, documentOf, emailWith, exported, PRODUCTION, RUNNABLE_TARGETS, wordsOf } from './support.js'

const FILES = {
  'layouts/page.html': `<!DOCTYPE html><html><head><title>{{ page.subject }}</title>
<style>.cell { padding: 4px } .ok { color: green } .due { color: red } @media (max-width: 600px) { .cell { padding: 0 !important } }</style>
</head><body><yield /></body></html>`,
  'components/line.html': `<script props>module.exports = { title: props.title || 'Untitled' }</script>
<tr><td class="cell">{{ title }}</td><td><yield /></td></tr>`,
}
const SAMPLE = {
  name: 'a',
  url: 'https://a.example',
  order: { id: 1, paid: true, note: 'n', items: [{ title: 't', count: 1, tags: ['x'] }] },
}

const COMMON = `<p title="{{ input.name }}">Hello {{ input.name }}</p>
<table><each loop="item, i in input.order.items">
  <x-line title="{{ item.title }}">{{ i }}. {{ item.count }}<if condition="loop.first"> first</if><if condition="loop.last"> last</if>
    <each loop="tag in item.tags"><i>{{ tag }} {{ i }} {{ item.count }} {{ input.order.id }}</i><if condition="!loop.last">, </if></each>
  </x-line>
</each></table>
<if condition="input.order.items.length === 0"><p>Nothing</p></if>
<elseif condition="input.order.paid && input.order.note"><p>{{ input.order.note }}</p></elseif>
<elseif condition="!input.order.paid || input.order.id"><p>Other</p></elseif>
<p class="{{ input.order.paid ? 'ok' : 'due' }}">{{ input.order.paid }} {{ 'No. ' + input.order.id }}</p>
<p><a href="{{ input.url }}">Open</a> <a href="https://a.example/orders/{{ input.order.id }}">Order</a></p>
<!--[if mso]><p class="cell"><if condition="input.order.paid">{{ input.name }}</if></p><![endif]-->`

const RICHER = `<p>{{ input.name | upcase | append('!') }} {{ input.order.id * 2 + 1 }} {{ input.name.toLowerCase() }}</p>
<each loop="item in input.order.items"><p>{{ item.tags | join(', ') }} {{ item.tags.length }}<if condition="item.count > 2 && item.tags.includes('x')"> many</if></p></each>
<switch expression="input.order.id"><case n="1"><p>One</p></case><case n="2"><p>Two</p></case><default><p>More</p></default></switch>
<p><a href="https://a.example/find?q={{ input.order.id + 1 }}&amp;who={{ input.who }}">Find</a></p>`

const text = fc
  .array(
    fc.constantFrom(
      'a',
      'Z',
      'x',
      'é',
      '😀',
      ' ',
      '<b>',
      '&',
      '&amp;',
      '"',
      "'",
      '{{ 1 }}',
      '{%',
      '-->',
      '$&',
      '\\',
      '=',
    ),
    { maxLength: 4 },
  )
  .map(parts => parts.join(''))
const count = fc.nat(4)
const inputs = fc.record({
  name: text,
  who: fc.constantFrom('a b', 'a&b=c', 'é+@?#', ''),
  url: fc.constantFrom(
    'https://a.example/?a=1&b=2',
    'https://a.example/#top',
    'mailto:a@a.example',
    'https://a.example/?utm_source=own',
  ),
  order: fc.record({
    id: count,
    paid: fc.boolean(),
    note: text,
    items: fc.array(fc.record({ title: text, count, tags: fc.array(text, { maxLength: 3 }) }), { maxLength: 3 }),
  }),
})

describe.each(['module', ...RUNNABLE_TARGETS])('%s', target => {
  test('gives the same email as the whole pipeline, for generated input', async () => {
    const isRich = target !== 'handlebars'
    const source = emailWith(
      { ...SAMPLE, who: 'w' },
      `<x-page>${COMMON}${isRich ? RICHER : ''}</x-page>`,
      'subject: Order {{ input.order.id }} for {{ input.name }}.\n',
    )
    const config = { ...PRODUCTION, ...(isRich && { urlParameters: { utm_source: 'mail' } }) }
    const { send, whole } = await compiled(source, config, FILES)
    const run = target === 'module' ? send : (await exported(target, source, config, FILES)).send
    await fc.assert(
      fc.asyncProperty(inputs, async generated => {
        const input = structuredClone(generated)
        const [found, wanted] = [run(input), await whole(input)]
        expect(documentOf(found.html)).toBe(documentOf(wanted.html))
        expect(found.subject).toBe(wanted.subject)
        expect(wordsOf(found.text).join('')).toBe(wordsOf(wanted.text).join(''))
      }),
      { seed: 8, numRuns: 40 },
    )
  })
})

describe.each(RUNNABLE_TARGETS)('%s', target => {
  test('keeps a tag apart from a brace beside it', async () => {
    const { send } = await exported(
      target,
      emailWith({ v: 'a', n: 1 }, '<p>{{ "{" }}{{ input.v }}{{ "}" }} \\{{ input.v }}</p>'),
    )
    expect(send({ v: 'b' }).html).toBe('<p>{b} \\b</p>')
  })

  test('loops over an object, and prints markup that is asked for', async () => {
    const { send } = await exported(
      target,
      emailWith(
        { map: { a: 'b' }, html: 'c' },
        '<each loop="v, k in input.map">{{ k }}={{ v }};</each>{{{ input.html }}}',
      ),
    )
    expect(send({ map: { x: '<', y: 2 }, html: '<b>z</b>' }).html).toBe('x=&lt;;y=2;<b>z</b>')
  })

  test('puts the base URL before a link whose sample is relative', async () => {
    const source = emailWith(
      { image: 'a.png', url: 'https://a.example' },
      '<a href="{{ input.url }}"><img src="{{ input.image }}" alt=""></a>',
    )
    const { send } = await exported(target, source, { baseURL: 'https://cdn.example/i/' })
    expect(send({ image: 'b.png', url: 'https://b.example' }).html).toBe(
      '<a href="https://b.example"><img src="https://cdn.example/i/b.png" alt=""></a>',
    )
  })
})

describe('what a target cannot say is an error with its place and a way out', () => {
  test.each([
    ['handlebars', '<if condition="input.n > 1">x</if>', /Handlebars cannot compare input\.n/],
    ['handlebars', '{{ input.s | upper }}', /filter "upper"/],
    ['handlebars', "{{ input.s ?? 'x' }}", /missing input\.s from an empty/],
    ['handlebars', '<if condition="input.list">x</if>', /empty list/],
    ['handlebars', '<a href="{{ input.url }}">x</a>', /urlParameters/],
    ['liquid', "{{ input.n | currency('EUR') }}", /Liquid cannot apply the filter "currency"/],
    ['liquid', '{{ input.n / 2 }}', /"\/"/],
    ['jinja', '{{ input.list.map(one => one + 1).join() }}', /Jinja cannot apply \.join\(\)/],
    ['jinja', '{{ input.list }}', /as JSON/],
    ['go', '{{ input.n + 1 }}', /html\/template cannot apply "\+"/],
  ])('%s: %s', async (target, body, message) => {
    const source = emailWith({ n: 1, s: 'a', list: [1], url: 'https://a.example' }, `<p>\n${body}</p>`)
    const [error] = await diagnosticsOf(exported(target, source, { urlParameters: { a: 1 } }))
    expect(error).toMatchObject({
      code: 'untranslatable',
      file: 'emails/a.html',
      line: 5,
      message: expect.stringMatching(message),
      hint: expect.stringContaining('--target module'),
    })
  })

  test('Handlebars warns where it can only escape for HTML', async () => {
    const { warnings } = await exported(
      'handlebars',
      emailWith({ q: 'a', n: 1 }, '<a href="https://a.example/{{ input.n }}?q={{ input.q }}">x</a>'),
    )
    expect(warnings).toMatchObject([
      { code: 'untranslatable', line: 4, message: expect.stringContaining('input.q for a URL') },
    ])
  })
})

test('Handlebars output has only its standard helpers', async () => {
  const { html } = await exported('handlebars', emailWith(SAMPLE, COMMON), {}, FILES)
  expect(new Set(html.match(/(?<=\{\{[#(])\w+/g))).toEqual(new Set(['each', 'if']))
  expect(html).not.toContain('{{{')
})

test('Go output follows html/template', async () => {
  const body = `<p>{{ input.name }}</p><each loop="item in input.order.items"><if condition="loop.last && item.count >= 2">{{ item.title }} {{ input.name }}</if></each>
<if condition="input.order.items.length"><!--[if mso]><b>{{ input.order.items.length }}</b><![endif]--></if>`
  const { html, subject } = await exported('go', emailWith(SAMPLE, body, 'subject: For {{ input.name }}\n'))
  expect(subject).toBe('For {{.name}}')
  expect(html).toBe(
    `<p>{{.name}}</p>{{range $index, $item := .order.items}}{{if eq (len (slice $.order.items $index)) 1}}{{if ge $item.count 2}}{{$item.title}} {{$.name}}{{end}}{{end}}{{end}}
{{if .order.items}}{{safeHTML "<!--[if mso]>"}}<b>{{len .order.items}}</b>{{safeHTML "<![endif]-->"}}{{end}}`,
  )
})
