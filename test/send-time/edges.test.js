import { describe, expect, test } from 'vitest'
import { diagnosticsOf } from '../support/project.js'
import { compiled, documentOf, emailWith, exported } from './support.js'

/** Every way to render an email, by its name. */
async function sendersOf(targets, source, config, files) {
  const { send, whole } = await compiled(source, config, files)
  const senders = { module: send, whole }
  for (const target of targets) senders[target] = (await exported(target, source, config, files)).send
  return Object.entries(senders)
}

const SPEAKING = ['liquid', 'jinja']
const ALL = ['handlebars', ...SPEAKING]

describe('every target gives the right email', () =>
  test.each([
    {
      name: 'a value that the template encodes is encoded once',
      targets: SPEAKING,
      sample: { e: 'a@b.example' },
      body: '<a href="https://a.example/?a={{ input.e | urlencode }}&amp;b={{ encodeURIComponent(input.e) }}">x</a>',
      input: { e: 'a b@c' },
      html: '<a href="https://a.example/?a=a%20b%40c&amp;b=a%20b%40c">x</a>',
      text: 'x (https://a.example/?a=a%20b%40c&b=a%20b%40c)\n',
    },
    {
      name: 'a host keeps its port, and a path its signs',
      targets: SPEAKING,
      sample: { host: 'a.example', path: 'a' },
      body: '<a href="https://{{ input.host }}/{{ input.path }}">x</a>',
      input: { host: 'localhost:3000', path: 'a/b+c,d==?' },
      html: '<a href="https://localhost:3000/a/b+c,d==%3F">x</a>',
    },
    {
      name: 'a link in the text has no entities',
      targets: ALL,
      sample: { token: 'a' },
      body: '<a href="https://a.example/{{ input.token }}">x</a>',
      input: { token: 'abc==' },
      text: 'x (https://a.example/abc==)\n',
    },
    {
      name: 'a whole srcset stays a list',
      targets: ALL,
      sample: { set: 'a.png 1x' },
      body: '<img srcset="{{ input.set }}" alt="">',
      input: { set: 'a.png 1x, b.png 2x' },
      html: '<img srcset="a.png 1x, b.png 2x" alt="">',
    },
    {
      name: 'a missing value is not false, 0 or empty',
      targets: SPEAKING,
      sample: { a: true, n: 2, s: 'x' },
      body: `<if condition="input.a !== false">A</if><if condition="input.n === 0">N</if><if condition="input.s === ''">S</if>`,
      input: {},
      html: 'A',
    },
    {
      name: 'a cell keeps its place in the text when its class or its neighbour depends on the input',
      targets: ALL,
      sample: { on: true },
      body: `<table><tr><td class="{{ input.on ? 'a' : 'b' }}">A</td><td>B</td></tr><tr><if condition="input.on"><td>C</td></if><td>D</td></tr></table>`,
      input: { on: false },
      text: 'A | B\nD\n',
    },
    {
      name: 'the text keeps the empty line after a loop',
      targets: ALL,
      sample: { list: ['a'] },
      body: '<ul><each loop="item in input.list"><li>{{ item }}</li></each></ul><p>Total</p>',
      input: { list: ['a', 'b'] },
      text: '- a\n- b\n\nTotal\n',
    },
    {
      name: 'a prop may be written as JSON',
      targets: ALL,
      files: { 'components/list.html': '<each loop="item in items"><i>{{ item }}</i></each>' },
      sample: { list: ['a'] },
      body: '<x-list items="{{ JSON.stringify(input.list) }}" />',
      input: { list: ['<', 'b'] },
      html: '<i>&lt;</i><i>b</i>',
    },
    {
      name: 'a built-in component takes a choice of colours',
      targets: ALL,
      sample: { on: true },
      body: `<x-text color="{{ input.on ? 'red' : 'blue' }}">a</x-text>`,
      input: { on: false },
      html: '<p style="margin:0 0 16px;font-size:16px;line-height:1.5;color:blue">a</p>',
    },
    {
      name: 'a field may have the name of a keyword',
      targets: ['liquid'],
      sample: { empty: 'a' },
      body: '{{ input.empty }}',
      input: { empty: 'b' },
      html: 'b',
    },
  ])('$name', async ({ targets, sample, body, files, input, html, text }) => {
    for (const [name, send] of await sendersOf(targets, emailWith(sample, body), {}, files)) {
      const email = await send(input)
      if (html) expect(documentOf(email.html), name).toBe(documentOf(html))
      if (text) expect(email.text, name).toBe(text)
    }
  }))

test('a class that no choice fits is an error, and where nothing can fail the element stays', async () => {
  const source = emailWith({ s: 'low' }, `<p class="{{ ({ low: 'a', high: 'b' })[input.s] }}">x</p>`)
  const { send, whole } = await compiled(source)
  expect(() => send({ s: 'other' })).toThrow('input.s')
  expect(await diagnosticsOf(whole({ s: 'other' }))).toMatchObject([{ code: 'send-time-value', line: 4 }])
  expect((await exported('liquid', source)).send({ s: 'other' }).html).toBe('<p>x</p>')
})

test.each([
  [
    'a script catches the refusal',
    "<script props>let v = 1; try { if (props.s === 'b') v = 2 } catch {}; module.exports = { v }</script>{{ v }}",
    'send-time-value',
  ],
  [
    'an alignment depends on a direction from the input',
    '<x-text dir="{{ s }}" align="start">a</x-text>',
    'bad-attribute',
  ],
])('the build refuses where %s', async (_, component, code) => {
  const source = emailWith({ s: 'ltr' }, '<x-part s="{{ input.s }}" />')
  expect(await diagnosticsOf(compiled(source, {}, { 'components/part.html': component }))).toMatchObject([{ code }])
})

describe('what Jinja in Python and Go need', () =>
  test.each([
    ['jinja', 'input.user?.address?.city', '{% if user and user.address and user.address.city %}'],
    ['jinja', 'input.list?.length', '{% if list and list | length %}'],
    ['jinja', 'input.user.items', '{% if "items" in user and user["items"] %}'],
    ['go', 'input.user?.address?.city', '{{if and .user .user.address .user.address.city}}'],
    ['go', 'input.total >= 50', '{{if ge .total 50.0}}'],
    ['go', "input.on === 'true' || input.on", '{{if .on}}'],
  ])('%s: %s', async (target, condition, opening) => {
    const sample = { user: { address: { city: 'a' }, items: 1 }, list: [1], total: 49.5, on: true }
    const { html } = await exported(target, emailWith(sample, `<if condition="${condition}">x</if>`))
    expect(html.split('x')[0]).toBe(opening)
  }))

test.each([
  ['liquid', '<if condition="input.item.size">x</if>'],
  ['jinja', '{{ input.self }}'],
])('%s refuses a name that it would misread: %s', async (target, body) => {
  const [error] = await diagnosticsOf(exported(target, emailWith({ item: { size: 'XL' }, self: 'a' }, body)))
  expect(error).toMatchObject({ code: 'untranslatable', line: 4, hint: expect.stringContaining('Rename it') })
})

test.each([
  ['handlebars', '{{{ input.s }}}', 'take the tags out'],
  ['go', '<a href="https://a.example/{{ input.s }}">x</a>', 'cannot encode'],
])('%s warns of %s', async (target, body, words) => {
  const { warnings } = await exported(target, emailWith({ s: 'a' }, body))
  expect(warnings).toMatchObject([{ code: 'untranslatable', line: 4, message: expect.stringContaining(words) }])
})

test('Liquid makes a space of a line break in the subject', async () => {
  const { send } = await exported('liquid', emailWith({ s: 'a' }, 'x', 'subject: "{{ input.s }}"\n'))
  expect(send({ s: 'a\r\nb' }).subject).toBe('a b')
})

test('a sample that brings a query into the path of a URL is reported', async () => {
  const source = emailWith({ path: '/reset?token=1' }, '<a href="https://a.example{{ input.path }}">x</a>')
  expect((await exported('liquid', source)).warnings).toMatchObject([{ code: 'send-time-value', line: 4 }])
})
