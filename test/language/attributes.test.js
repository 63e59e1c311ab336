import { describe, expect, test } from 'vitest'
import { diagnosticsOf } from '../support/project.js'
import { examples, renderExample, summary } from './support.js'

const probe = (declaration, attribute, tag = 'my-probe') => ({
  files: {
    'components/my-probe.html': `---\nattributes:\n  the-value: ${declaration}\n---\n<i>{{{ JSON.stringify([attr.theValue]) }}}</i>`,
  },
  email: `<${tag}\n${attribute}></${tag}>`,
})
const ENUM = '{ type: enum, values: [s, m, 3] }'

test.each([
  ['text', 'the-value="12"', '12'],
  ['text', 'the-value="true"', 'true'],
  ['text', 'the-value="{{ 6 * 2 }}"', '12'],
  ['text', 'the-value="[1]"', '[1]'],
  ['text', 'the-value=""', ''],
  ['text', 'theValue="a"', 'a'],
  ['text', '', null],
  ['{ type: text, default: 007 }', '', '007'],
  ['textarea', 'the-value="a\nb"', 'a\nb'],
  ['Text Area', 'the-value="a"', 'a'],
  ['html', 'the-value="<b>a</b>"', '<b>a</b>'],
  ['color', 'the-value="#0af"', '#0af'],
  ['color', 'the-value="RebeccaPurple"', 'RebeccaPurple'],
  ['color', 'the-value="rgb(1 2 3 / 50%)"', 'rgb(1 2 3 / 50%)'],
  ['\n    type: color\n    default: #0af', '', '#0af'],
  ['{ type: color, default: #0af }', '', '#0af'],
  ['number', 'the-value="-1.50"', -1.5],
  ['number', 'the-value="0"', 0],
  ['{ type: number, default: 0 }', '', 0],
  ...['true', 'on', 'YES', '1'].map(word => ['boolean', `the-value="${word}"`, true]),
  ...['false', 'off', 'no', '0', '{{ 1 > 2 }}'].map(word => [
    '{ type: boolean, default: true }',
    `the-value="${word}"`,
    false,
  ]),
  ['boolean', 'the-value', true],
  ['boolean', '', false],
  ['media', 'the-value="logo.png"', 'logo.png'],
  ['asset', 'the-value="files/a.pdf"', 'files/a.pdf'],
  [ENUM, 'the-value="3"', 3],
  ['{ type: enum, values: "a b, c" }', 'the-value="a b"', 'a b'],
  ['array', `the-value="['a', 2]"`, ['a', 2]],
  ['array', `the-value=['a b', 'c'] id="x"`, ['a b', 'c']],
  ['array', `the-value=[{ a: 1 }, { a: "x > y" }]`, [{ a: 1 }, { a: 'x > y' }]],
  ['array', 'the-value="{{ [1, 2].map(n => n * 2) }}"', [2, 4]],
  ['array', `the-value='["{{ 'a' + 1 }}", {{ 1 + 1 }}]'`, ['a1', 2]],
  ['array', '', []],
  ['{ type: array, default: [a, "{{ 1 + 1 }}"] }', '', ['a', 2]],
  ['object', `the-value="{ a: { b: 1 } }"`, { a: { b: 1 } }],
  ['object', `the-value={ a: 1, b: 'c' }`, { a: 1, b: 'c' }],
  ['{ type: object, default: { a: 1 } }', '', { a: 1 }],
])('%s takes %s', async (declaration, attribute, value) => {
  const { html, warnings } = await renderExample(probe(declaration, attribute))
  expect(JSON.parse(/^<i[^>]*>(.*)<\/i>$/s.exec(html)[1])).toEqual([value])
  expect(warnings).toEqual([])
})

test.each([
  ['text', '{{ [1] }}'],
  ['color', 'blurple'],
  ['color', '#12'],
  ['color', 'red; top: 0'],
  ['number', '12px'],
  ['number', ''],
  ['number', '{{ 0 / 0 }}'],
  ['boolean', 'maybe'],
  [ENUM, 'xl'],
  ['array', 'a, b'],
  ['array', '{ a: 1 }'],
  ['object', '[1]'],
  ['object', '{ a: '],
])('%s refuses "%s" where it is used', async (declaration, value) => {
  for (const tag of ['my-probe', 'x-my-probe']) {
    const [error] = await diagnosticsOf(renderExample(probe(declaration, `the-value="${value}"`, tag)))
    expect(summary(error)).toBe('bad-attribute emails/test.html:2')
    expect(error.message).toContain('the-value')
  }
})

const card = (attributes, body) => ({ 'components/card.html': `---\nattributes:\n${attributes}\n---\n${body}` })

describe('declarations', () =>
  examples({
    'a required attribute': { ...probe('{ required: true }', ''), error: 'bad-attribute emails/test.html:1' },
    'an unknown type': {
      ...probe('colour', ''),
      error: 'bad-component components/my-probe.html:3 < emails/test.html:1',
    },
    'an enum without values': {
      ...probe('enum', ''),
      error: 'bad-component components/my-probe.html:3 < emails/test.html:1',
    },
    'a wrong default': {
      ...probe('{ type: number, default: many }', ''),
      error: 'bad-attribute components/my-probe.html:3 < emails/test.html:1',
    },
    'a near miss': {
      ...probe('text', 'the-valeu="a"'),
      html: '<i the-valeu="a" class="my-probe">[null]</i>',
      warnings: ['bad-attribute emails/test.html:2'],
    },
    'defaults read data and earlier attributes': {
      files: {
        'data/theme.yaml': 'ink: teal',
        ...card(
          '  ink: { type: color, default: "{{ theme.ink }}" }\n  edge:\n    default: 1px {{ attr.ink }}',
          '{{ attr.edge }}',
        ),
      },
      email: '<x-card />|<x-card ink="red" />',
      html: '1px teal|1px red',
    },
    'declared ones are consumed, and all others forwarded': {
      files: card('  title: text', '<td class="a" width="1">{{ attr.title }}</td>'),
      email: '<x-card title="T" class="b" width="2" bgcolor="red" mc:edit="x" />',
      html: '<td class="a b" width="2" bgcolor="red" mc:edit="x">T</td>',
    },
    'an absent one prints nothing, and drops its attribute': {
      files: card('  tip: text', '<p title="{{ attr.tip }}">[{{ attr.tip }}]</p>'),
      email: '<x-card />',
      html: '<p>[]</p>',
    },
    "an ESP's tag stands for a printed value": {
      files: card(
        '  ink: color\n  n: number\n  href: text',
        '<a href="{{ attr.href }}" style="color: {{ attr.ink }}">{{ attr.n }}</a>',
      ),
      email: `<x-card ink="{{ brand.ink }}" n="*|N|*" href="{% url "a" %}&amp;b" />`,
      html: '<a href="{% url "a" %}&amp;b" style="color: {{ brand.ink }}">*|N|*</a>',
    },
    'data in an html attribute stays text': {
      config: { locals: { evil: '<img>' } },
      files: card('  body: html', '{{{ attr.body }}}'),
      email: '<x-card body="<b>{{ evil }}</b> &amp; co" />',
      html: '<b>&lt;img&gt;</b> &amp; co',
    },
    'data in a list is never run': {
      config: { locals: { evil: "', String(1 + 1), '" } },
      files: card('  items: array', '{{ attr.items.length }}'),
      email: `<x-card items="['{{ evil }}']" />`,
      error: 'bad-attribute emails/test.html:1',
      says: 'one expression',
    },
    'a default is read like an attribute': {
      files: card(
        '  body: { type: html, default: "<b>a</b>&nbsp;" }\n  tip: { default: a & b }',
        '{{{ attr.body }}}{{ attr.tip }}',
      ),
      email: '<x-card />',
      html: '<b>a</b>&nbsp;a &amp; b',
    },
    'inherited markup stays markup, and inherited data text': {
      config: { locals: { evil: '<img>' } },
      files: {
        ...card('  body: html', '{{{ attr.body }}}'),
        'components/own.html': "<script data>provide('body', '<b>a</b>')</script><yield />",
        'components/given.html': '<yield />',
      },
      email: '<x-own><x-card /></x-own><x-given aware:body="<i>{{ evil }}</i>"><x-card /></x-given>',
      html: '<b>a</b><i>&lt;img&gt;</i>',
    },
    'a default is fresh for each use': {
      files: card('  items: { type: array, default: [] }', '{{ attr.items.push(1) }}'),
      email: '<x-card /><x-card />',
      html: '11',
    },
  }))
