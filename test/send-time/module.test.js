import { execFileSync } from 'node:child_process'
import path from 'node:path'
import { pathToFileURL } from 'node:url'
import vm from 'node:vm'
import { simpleParser } from 'mailparser'
import nodemailer from 'nodemailer'
import { describe, expect, test } from 'vitest'
import { build, compile, render } from '../../dist/index.js'
import { createProject, diagnosticsOf, REPOSITORY } from '../support/project.js'
import { compiled, documentOf, emailWith, PRODUCTION } from './support.js'

const RECEIPT = emailWith(
  {
    name: 'Ada',
    coupon: 'TEN',
    order: {
      id: 7,
      paid: true,
      lines: [
        { title: 'Tent', price: 120 },
        { title: 'Peg', price: 2, note: 'x' },
      ],
    },
  },
  `<p>Hello {{ input.name }},</p>
<table><each loop="line in input.order.lines"><tr><td>{{ line.title }}</td><td>{{ line.price | currency('EUR') }}</td></tr></each></table>
<if condition="input.coupon"><p>Coupon {{ input.coupon }}</p></if>
<if condition="input.order.paid"><p>Paid</p></if>`,
  'subject: Order {{ input.order.id }}\n',
)
const ORDER = {
  name: 'Bo & Co',
  order: {
    id: 9,
    paid: false,
    lines: [
      { title: 'Rope', price: 5 },
      { title: 'Map', price: 1.5 },
    ],
  },
}

describe('mail build --target module', async () => {
  const project = createProject({
    'emails/shop/receipt.html': RECEIPT,
    'emails/hello.html': '---\ntitle: Hi\n---\n<p>Hi</p>',
  })
  const result = await project.mail(['build', '--target', 'module'])
  const load = name => import(pathToFileURL(path.join(project.root, 'build_local', name)))

  test('writes a module and its types for each email, an index and one file of helpers', () => {
    expect(result.code, result.log).toBe(0)
    expect(project.list('build_local')).toEqual([
      'hello.d.ts',
      'hello.js',
      'index.d.ts',
      'index.js',
      'mailwright-helpers.js',
      'shop/receipt.d.ts',
      'shop/receipt.js',
    ])
    expect(project.read('build_local/shop/receipt.js')).not.toMatch(/Ada|Tent|TEN/)
  })

  test('gives what nodemailer takes', async () => {
    const { shopReceipt, hello } = await load('index.js')
    const transport = nodemailer.createTransport({ streamTransport: true, buffer: true })
    const { message } = await transport.sendMail({ from: 'a@example.com', to: 'b@example.com', ...shopReceipt(ORDER) })
    const received = await simpleParser(message)
    expect(received.subject).toBe('Order 9')
    expect(received.html).toContain('Hello Bo &amp; Co,')
    expect(received.text).toBe('Hello Bo & Co,\n\nRope | €5.00\nMap | €1.50\n\n')
    expect(hello()).toEqual({ subject: 'Hi', html: '<p>Hi</p>', text: 'Hi\n' })
  })

  test('runs without Node, packages or eval', () => {
    const helpers = project.read('build_local/mailwright-helpers.js').replace(/^export .*/m, '')
    const module = project
      .read('build_local/shop/receipt.js')
      .replace(/^import .*"\.\.\/mailwright-helpers.js";/, '')
      .replace('export default', '')
    const context = vm.createContext({ input: ORDER }, { codeGeneration: { strings: false } })
    expect(vm.runInContext(`${helpers}${module}render(input).html`, context)).toContain('€1.50')
  })

  test('has types that take good input and refuse bad', () => {
    project.write({
      'use.ts': `import { shopReceipt } from './build_local/index.js'
const order = { id: 1, paid: true, lines: [{ title: 'a', price: 1 }] }
export const subject: string = shopReceipt({ name: 'a', order }).subject
// @ts-expect-error
shopReceipt({ order })
// @ts-expect-error
shopReceipt({ name: 'a', order: { ...order, lines: [{ title: 'a', price: '1' }] } })
`,
    })
    const tsc = path.join(REPOSITORY, 'node_modules/typescript/bin/tsc')
    expect(
      execFileSync(process.execPath, [tsc, '--noEmit', '--strict', '--module', 'nodenext', 'use.ts'], {
        cwd: project.root,
      }).toString(),
    ).toBe('')
  })

  test('keeps the index and the helpers whole when one email is named', async () => {
    const before = project.read('build_local/mailwright-helpers.js')
    await build({ build: { target: 'module' } }, { root: project.root, files: ['hello'] })
    expect(project.read('build_local/mailwright-helpers.js')).toBe(before)
    expect(project.read('build_local/index.js')).toContain('shopReceipt')
  })

  test('is the function that compile() gives', async () => {
    const send = await compile('emails/shop/receipt.html', {}, { root: project.root })
    expect(send(ORDER)).toEqual((await load('shop/receipt.js')).default(ORDER))
  })
})

test('an unknown target is refused', async () => {
  const { code, log } = await createProject({ 'emails/a.html': '<p>a</p>' }).mail(['build', '--target', 'liqid'])
  expect([code, log]).toEqual([1, expect.stringContaining('Did you mean "liquid"?')])
})

test('the sample is written only on request, and under its own name', async () => {
  const project = createProject({ 'emails/a.html': RECEIPT.replace(" | currency('EUR')", '') })
  await build({ build: { samples: true } }, { root: project.root })
  expect(project.list('build_local')).toEqual(['a.html', 'a.sample.html', 'a.subject.txt', 'a.txt'])
  expect(project.read('build_local/a.sample.html')).toContain('Hello Ada')
  expect(project.read('build_local/a.html')).not.toContain('Ada')
})

test('render() takes input in the config or in the options, in place of the sample', async () => {
  expect((await render(RECEIPT)).html).toContain('Coupon TEN')
  for (const { html, subject } of [
    await render(RECEIPT, { input: ORDER }),
    await render(RECEIPT, {}, { input: ORDER }),
  ]) {
    expect([subject, html.match(/<tr>/g).length, /Coupon|Paid/.test(html)]).toEqual(['Order 9', 2, false])
  }
})

describe('a missing value is an error that names it', async () => {
  const { send, whole } = await compiled(RECEIPT)
  test.each([
    ['input.name', { ...ORDER, name: undefined }],
    ['input.name', { ...ORDER, name: null }],
    ['input.order.id', { name: 'a' }],
    ['input.order.lines', { ...ORDER, order: { id: 1 } }],
    ['line.price', { ...ORDER, order: { id: 1, lines: [{ title: 'a' }] } }],
  ])('%s', async (name, input) => {
    expect(() => send(input)).toThrow(`${name} is missing`)
    expect((await diagnosticsOf(whole(input)))[0].message).toContain(name)
  })
})

/** Renders both ways, expects them to agree, and gives the module's HTML. */
async function both({ send, whole }, input) {
  const { html } = send(input)
  expect(documentOf(html)).toBe(documentOf((await whole(input)).html))
  return html
}

describe('input stays text', () => {
  test.each([
    ['<p>{{ input.v }}</p>', '<b>{{ 1 + 1 }}&', '<p>&lt;b&gt;{{ 1 + 1 }}&amp;</p>'],
    ['<p title="{{ input.v }}"></p>', '" onclick="x', '<p title="&quot; onclick=&quot;x"></p>'],
    ['<a href="{{ input.v }}"></a>', ' Java\tScript:alert(1)', '<a href="#"></a>'],
    ['<a href="{{{ input.v }}}"></a>', 'javascript:alert(1)', '<a href="#"></a>'],
    ['<a href="{{ input.v }}"></a>', 'data:text/html,x', '<a href="#"></a>'],
    ['<a href="{{ input.v }}"></a>', 'https://a.example/?a=1&b=2', '<a href="https://a.example/?a=1&amp;b=2"></a>'],
    ['<a href="java{{ input.v }}"></a>', 'script:x', '<a href="javascript%3Ax"></a>'],
    [
      '<a href="https://a.example/?q={{ input.v }}"></a>',
      'a&b=c #',
      '<a href="https://a.example/?q=a%26b%3Dc%20%23"></a>',
    ],
    ['<a href="https://a.example/{{ input.v }}"></a>', 'a b/c?d', '<a href="https://a.example/a%20b/c%3Fd"></a>'],
    ['<a href="mailto:{{ input.v }}"></a>', 'a+b@c.example?bcc=d', '<a href="mailto:a+b@c.example%3Fbcc=d"></a>'],
    [
      `<a href="{{ 'https://a.example/?q=' + input.v }}"></a>`,
      'a&b=c',
      '<a href="https://a.example/?q=a%26b%3Dc"></a>',
    ],
    ['<x-go to="https://a.example/?q={{ input.v }}" />', 'a&b', '<a href="https://a.example/?q=a%26b">go</a>'],
    ['<x-say text="{{ input.v }}" />', '<i>&', '<b>&lt;i&gt;&amp;!</b>'],
    ['<p style="color: {{ input.v }}"></p>', 'rgb(1, 2, 3)', '<p style="color: rgb(1, 2, 3)"></p>'],
    ['<p style="color: {{ input.v }}"></p>', 'red;top:0', '<p style="color: red\\3b top\\3a 0"></p>'],
    [
      '<p style="background: url({{ input.v }})"></p>',
      'a.png);top:0',
      '<p style="background: url(a.png%29;top:0)"></p>',
    ],
    ['<style>p { color: {{ input.v }} }</style>', '}</style>', '<style>p { color: \\7d \\3c /style\\3e  }</style>'],
    ['<!-- {{ input.v }} -->', '--><b>', '<!-- &#45;-&gt;&lt;b&gt; -->'],
    [
      '<!--[if mso]><p>{{ input.v }}</p><![endif]-->',
      '<![endif]-->',
      '<!--[if mso]><p>&lt;![endif]--&gt;</p><![endif]-->',
    ],
    [
      '<script type="application/ld+json">{ "a": "{{ input.v }}" }</script>',
      '"</script>',
      '<script type="application/ld+json">{ "a": "\\"\\u003c/script\\u003e" }</script>',
    ],
    ['<md>**{{ input.v }}**</md>', '[a](b) *c*', '<p><strong>[a](b) *c*</strong></p>\n'],
    ['<p>{{ input.v | nl2br }}</p>', 'a<\nb', '<p>a&lt;<br />\nb</p>'],
  ])('%s with %j', async (body, v, expected) => {
    const email = await compiled(
      emailWith({ v: 'a' }, body),
      {},
      {
        'components/go.html':
          '<script props>module.exports = { to: props.to || "#" }</script><a href="{{ to }}">go</a>',
        'components/say.html': '<script props>module.exports = { text: props.text + "!" }</script><b>{{{ text }}}</b>',
      },
    )
    expect(await both(email, { v })).toBe(expected)
  })

  test('a subject holds no line break, and no entity', async () => {
    const { send, whole } = await compiled(
      emailWith({ v: 'a' }, '<title>{{ page.subject }}</title>', 'subject: Q & {{ input.v }}\n'),
    )
    const input = { v: 'A\r\nBcc: <x@example.com>' }
    expect(send(input).subject).toBe('Q & A Bcc: <x@example.com>')
    expect((await whole(input)).subject).toBe(send(input).subject)
    expect(send({ v: '<' }).html).toBe('<title>Q &amp; &lt;</title>')
  })

  test('links in the plain text are encoded and neutralised too', async () => {
    const { send } = await compiled(
      emailWith(
        { u: 'https://a.example', q: 'a' },
        '<p><a href="{{ input.u }}">{{ input.u }}</a> <a href="https://a.example/?q={{ input.q }}">Find {{ input.q }}</a></p>',
      ),
    )
    expect(send({ u: 'javascript:x', q: 'a b' }).text).toBe('# Find a b (https://a.example/?q=a%20b)\n')
  })
})

describe('links from the input get the base URL and tracking', async () => {
  const config = { baseURL: 'https://shop.example/', urlParameters: { utm_source: 'mail' } }
  const email = await compiled(
    emailWith({ u: 'a', on: true }, `<a href="{{ input.u }}">x</a><a href="{{ input.on ? 'on?a=1' : input.u }}">y</a>`),
    config,
  )
  test.each([
    ['orders/1', 'https://shop.example/orders/1?utm_source=mail'],
    ['https://b.example/?a=1&b=2#top', 'https://b.example/?a=1&amp;b=2&amp;utm_source=mail#top'],
    ['https://b.example/?utm_source=own', 'https://b.example/?utm_source=own'],
    ['mailto:a@b.example', 'mailto:a@b.example'],
    ['javascript:x', '#'],
  ])('%s', async (u, href) => {
    expect(await both(email, { u, on: false })).toBe(`<a href="${href}">x</a><a href="${href}">y</a>`)
    expect(await both(email, { u, on: true })).toContain('href="https://shop.example/on?a=1&utm_source=mail">y')
    expect(email.send({ u: 'orders/1', on: true }).text).toContain('x (https://shop.example/orders/1?utm_source=mail)')
  })
})

describe('expressions wait for send time', () => {
  const sample = {
    n: 1,
    s: 'a',
    on: true,
    kind: 'a',
    tags: ['x', 'y'],
    rows: [{ n: 1, cells: [1] }],
    map: { l: 1 },
    when: '2030-01-02',
  }
  const input = {
    n: 4,
    s: 'Word',
    on: false,
    kind: 'b',
    tags: ['p', 'q'],
    rows: [
      { n: 2, cells: [5, 6] },
      { n: 3, cells: [] },
    ],
    map: { k: 1, l: 2 },
    when: '2031-05-06',
  }
  const config = {
    plans: [
      { id: 'a', name: 'Small' },
      { id: 'b', name: 'Large' },
    ],
    i18n: { locales: ['de'] },
  }
  test.each([
    ['{{ input.n * 2 + 1 }} {{ -input.n }} {{ (input.n / 3).toFixed(1) }} {{ Math.max(input.n, 9) }}', '9 -4 1.3 9'],
    [
      '{{ `${input.s}!`.toUpperCase() }} {{ input.s.slice(0, 2) }} {{ input.s.length }} {{ typeof input.n }}',
      'WORD! Wo 4 number',
    ],
    [
      "{{ input.none ?? 'd' }} {{ input.none?.deep || 'e' }} {{ input.on && 'x' }} {{ input.none | default('f') }}",
      'd e false f',
    ],
    [
      '{{ input.rows.reduce((sum, row) => sum + row.n, 0) }} {{ input.rows.filter(row => row.n > 2).map(row => row.n).join() }}',
      '5 3',
    ],
    ["{{ page.plans.find(plan => plan.id === input.kind).name }} {{ ['b', 'c'].includes(input.kind) }}", 'Large true'],
    [
      "{{ ({ a: { t: 'one' }, b: { t: 'two' } })[input.kind].t }} {{ input.tags[1] }} {{ input.map[input.tags.length > 1 ? 'l' : 'a'] }}",
      'two q 2',
    ],
    [
      "{{ input.tags | join(', ') | upper }} {{ input.n | number }} {{ input.when | date('%d.%m.%Y') }} {{ input.tags }}",
      'P, Q 4 06.05.2031 [&quot;p&quot;,&quot;q&quot;]',
    ],
    [
      "{{ new Intl.NumberFormat('de', { minimumFractionDigits: 1 }).format(input.n) }} {{ new Date(input.when).getUTCFullYear() }}",
      '4,0 2031',
    ],
    [
      "{{ t('parcels', { n: input.n }) }} {{ t('hello', { name: input.s }) }} {{ t(input.on ? 'yes' : 'no') }}",
      '4 Pakete Hallo Word Nein',
    ],
    [
      '<each loop="row, i in input.rows"><each loop="c in row.cells">{{ i }}:{{ c }}{{ loop.last ? \'.\' : \',\' }}</each>{{ loop.remaining }}</each>',
      '0:5,0:6.10',
    ],
    ['<each loop="value, key in input.map">{{ key }}={{ value }}/{{ loop.length }} </each>', 'k=1/2 l=2/2 '],
    ['<each loop="plan in page.plans"><if condition="plan.id === input.kind">{{ plan.name }}</if></each>', 'Large'],
    ['<if condition="input.on">a</if><elseif condition="input.n > 3 && !input.on">b</elseif><else>c</else>', 'b'],
    [`<switch expression="input.kind"><case n="'a'">A</case><case n="'b'">B</case><default>C</default></switch>`, 'B'],
    ['<scope with="input.rows[0]">{{ n }}</scope> {{ page.input.s }}', '2 Word'],
    [
      '<filter name="upper">a {{ input.s }}<if condition="!input.on"> b</if></filter><i uppercase>{{ input.s }}</i>',
      'A WORD B<i>WORD</i>',
    ],
    ['<filter name="truncate(7)">to {{ input.s }} it</filter>', 'to W...'],
    [
      '<x-list items="{{ input.tags }}" title="Of {{ input.s }}"><fill:end>{{ input.n }}</fill:end></x-list>',
      '<p>OF WORD: p q 4</p>',
    ],
    [`<x-list props='{"items": ["{{ input.s }}", {{ input.n }}]}' />`, '<p>NONE: Word 4 </p>'],
    [
      '<each loop="row in input.rows"><x-list items="{{ row.cells }}"><fill:end>{{ row.n }}</fill:end></x-list></each>',
      '<p>NONE: 5 6 2</p><p>NONE: 3</p>',
    ],
    ['<x-either on="{{ input.on }}" id="e" />', '<i id="e">off</i>'],
    ['<stack name="s" />|<each loop="tag in input.tags"><push name="s">{{ tag }}</push></each>', 'pq|'],
    ['<:define tag="my-tag:b" :v="0">[[v + 1]]</:define><my-tag :v="{{ input.n }}" />', '<b>5</b>'],
    [`<input {{ input.on ? 'checked' : 'disabled' }}>`, '<input disabled>'],
  ])('%s', async (body, expected) => {
    const email = await compiled(emailWith(sample, body), config, {
      'locales/de.yaml':
        'parcels: "{n, plural, one {# Paket} other {# Pakete}}"\nhello: Hallo {name}\n"yes": Ja\n"no": Nein',
      'components/list.html': `<script props>
const { items, title } = props
const shout = text => text.toUpperCase()
module.exports = { items, title: title ? shout(title) : 'NONE' }
</script><p>{{ title }}: <each loop="row in items">{{ row }} </each><slot:end /></p>`,
      'components/either.html':
        '---\nattributes: { on: boolean }\n---\n<if condition="attr.on"><b>on</b></if><else><i>off</i></else>',
    })
    expect(email.send(input).html).toBe(expected)
    expect(documentOf((await email.whole(input)).html)).toBe(documentOf(expected))
  })
})

describe('a class that the input chooses is inlined', () => {
  const style = '<style>.ok { color: green } .bad { color: red } .ok b { top: 0 } .is-true { left: 0 }</style>'
  test.each([
    [`<p class="{{ input.on ? 'ok' : 'bad' }}"><b>x</b></p>`],
    [`<p class="{{ ({ a: 'bad', b: 'ok' })[input.kind] }}"><b>x</b></p>`],
    [`<p class="{{ ['x', input.on && 'ok', !input.on && 'bad'].filter(Boolean).join(' ') }}"><b>x</b></p>`],
    [`<x-note tone="{{ input.tone }}" />`],
    [`<x-plain class="{{ input.on ? 'ok' : 'bad' }}" />`],
  ])('%s', async body => {
    const email = await compiled(emailWith({ on: false, kind: 'a', tone: 'bad' }, style + body), PRODUCTION, {
      'components/note.html':
        '---\nattributes:\n  tone: { type: enum, values: [ok, bad] }\n---\n<p class="{{ attr.tone }}"><b>x</b></p>',
      'components/plain.html': '<p><b>x</b></p>',
    })
    expect((await both(email, { on: true, kind: 'b', tone: 'ok' })).trim()).toBe(
      '<p style="color: green"><b style="top: 0">x</b></p>',
    )
    expect((await both(email, { on: false, kind: 'a', tone: 'bad' })).trim()).toBe('<p style="color: red"><b>x</b></p>')
  })

  test('and a value outside the choices fails at send time', async () => {
    const { send } = await compiled(emailWith({ kind: 'a' }, `<p class="{{ ({ a: 'ok' })[input.kind] }}">x</p>`))
    expect(() => send({ kind: 'z' })).toThrow(/input\.kind/)
  })
})

describe('what would be decided at build time is refused with its place', () => {
  const sample = { s: 'a', on: true, rows: [1] }
  test.each([
    ['a class with unknown choices', '\n<p class="a-{{ input.s }}"></p>', 'send-time-value', 'emails/a.html:5'],
    ['an "if" in a script', '<x-tests v="{{ input.s }}" />', 'send-time-value', 'components/tests.html:3'],
    ['a loop in a script', '<x-loops v="{{ input.rows }}" />', 'send-time-value', 'components/loops.html:2'],
    ['a change under "&&"', '<x-pushes v="{{ input.on }}" />', 'send-time-value', 'components/pushes.html:2'],
    ['a function of the config', '\n{{ page.shout(input.s) }}', 'send-time-value', 'emails/a.html:5'],
    ['a filter of the config', '\n{{ input.s | mine }}', 'send-time-value', 'emails/a.html:5'],
    ['a filter attribute', '\n<p replace="z|y">{{ input.s }}</p>', 'send-time-value', 'emails/a.html:5'],
    ["an attribute's name", '\n<p data-{{ input.s }}="1"></p>', 'send-time-value', 'emails/a.html:5'],
    [
      'a fill',
      '<x-slotted>\n<if condition="input.on"><fill:a>x</fill:a></if></x-slotted>',
      'send-time-value',
      'emails/a.html:5',
    ],
    ['a condition in Pug', '<x-puggy v="{{ input.on }}" />', 'send-time-value', 'components/puggy.pug:1'],
    [
      "a row's position",
      '<style>li:nth-child(2) { color: red }</style><ul><each loop="r in input.rows">\n<li>x</li></each></ul>',
      'send-time-mismatch',
      'emails/a.html:5',
    ],
    ['a hook that rewrites it', '<p>find {{ input.s }}</p>', 'send-time-mismatch', 'emails/a.html'],
  ])('%s', async (_, body, code, place) => {
    const config = {
      css: { inline: true },
      shout: text => text.toUpperCase(),
      filters: { mine: text => text },
      afterTransformers: ({ html }) => html.replace('find a', 'found'),
    }
    const [error] = await diagnosticsOf(
      compiled(emailWith(sample, body), config, {
        'components/tests.html':
          "<script props>\nlet size = 1\nif (props.v === 'b') size = 2\nmodule.exports = { size }\n</script>{{ size }}",
        'components/loops.html': '<script props>let n = 0\nfor (const row of props.v) n++\n</script>',
        'components/pushes.html': "<script props>const list = []\nprops.v && list.push('a')\n</script>",
        'components/slotted.html': '<slot:a>none</slot:a>',
        'components/puggy.pug': 'if v\n  p yes',
      }),
    )
    expect([error.code, `${error.file}:${error.line}`]).toEqual([code, expect.stringContaining(place)])
  })

  test('but a time in the email is no difference', async () => {
    const { send } = await compiled(emailWith(sample, '<p>{{ Math.random() }}</p><p>{{ input.s }}</p>'))
    expect(send({ s: 'b' }).html).toMatch(/<p>b<\/p>$/)
  })
})
