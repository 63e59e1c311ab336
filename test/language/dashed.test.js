import { describe, expect, test } from 'vitest'
import { build, fillTemplate } from '../../dist/index.js'
import { createProject } from '../support/project.js'
import { examples, renderExample } from './support.js'

const page = (head, body) => `<html><head>${head}</head><body>${body}</body></html>`
const INK = '---\nattributes:\n  ink: { type: color, default: gray }\n---\n'

describe('dashed tags', () =>
  examples({
    'get their name as a class, once': {
      files: { 'components/a-b.html': '<p>1</p>', 'components/a-c/index.html': '<p class="x a-c">2</p>' },
      email: '<a-b class="y" onclick="go()" /><A-C></A-C><amp-img src="{{ 1 + 1 }}"></amp-img>',
      html: '<p class="y a-b" onclick="go()">1</p><p class="x a-c">2</p><amp-img src="2"></amp-img>',
    },
    'keep several roots, with a warning': {
      files: { 'components/a-b.html': '<p>1</p>\n<p>2</p>' },
      email: '<a-b id="x" />',
      html: '<p id="x" class="a-b">1</p><p>2</p>',
      warnings: ['several-roots components/a-b.html:1 < emails/test.html:1'],
    },
    'fill named, computed and default slots': {
      files: {
        'components/a-b.html':
          '---\nattributes:\n  names: array\n---\n<p><each loop="name in attr.names"><slot name="{{ name }}">?</slot>,</each><slot>none</slot></p>',
      },
      email: `<a-b names="['Day One', 'R&D', 'c']"><template slot="R&amp;D">2</template>x<template slot="Day One">1</template><template>y</template></a-b>
        <a-b>\n</a-b>`,
      html: '<p class="a-b">1,2,?,xy</p><p class="a-b">none</p>',
    },
    'hand a slot on': {
      files: {
        'components/a-b.html': '<a-c><template slot="top"><slot name="top">d</slot></template><slot /></a-c>',
        'components/a-c.html': '<p><slot name="top" />|<slot>e</slot></p>',
      },
      email: '<a-b><template slot="top">t</template>x</a-b><a-b />',
      html: '<p class="a-c a-b">t|x</p><p class="a-c a-b">d|e</p>',
    },
    'keep a plug from the components that their content passes through': {
      files: {
        'components/a-b.html': '<p><a-c><slot /></a-c><slot name="top" /></p>',
        'components/a-c.html': '<b><slot name="top">own</slot>|<slot>none</slot></b>',
      },
      email: '<a-b><template slot="top">t</template>x</a-b>',
      html: '<p class="a-b"><b class="a-c">own|x</b>t</p>',
    },
    "put a style in the head once, before the email's": {
      files: { 'components/a-b.html': '<p>1</p>\n<style>.a-b { top: {{ site.top }} }</style>' },
      config: { site: { top: 0 } },
      email: page('<title>t</title><style>p { top: 1px }</style>', '<a-b /><a-b />'),
      html: page(
        '<title>t</title><style>.a-b{top:0}</style><style>p{top:1px}</style>',
        '<p class="a-b">1</p>'.repeat(2),
      ),
    },
    'put a style under a condition in the head too': {
      files: { 'components/a-b.html': '<p>1</p><if condition="page.dark"><style>p { top: 0 }</style></if>' },
      email: `---\ndark: true\n---\n${page('', '<a-b /><a-b />')}`,
      html: page('<style>p{top:0}</style>', '<p class="a-b">1</p>'.repeat(2)),
    },
    'put a script at the end of the body once, with objects as JSON': {
      files: { 'components/a-b.html': '<script type="application/ld+json">{{ site.card }}</script><p>1</p>' },
      config: { site: { card: { a: '</script>' } } },
      email: page('', '<a-b /><a-b />end'),
      html: page(
        '',
        `${'<p class="a-b">1</p>'.repeat(2)}end<script type="application/ld+json">{"a":"\\u003c/script>"}</script>`,
      ),
    },
    'run a data script for each use': {
      files: {
        'data/tour.json': '[{ "_id": "t1", "title": "Alps" }, { "_id": "t2", "title": "Fjords" }]',
        'components/a-b.html': `---\nattributes:\n  tour-id: text\n---\n<p>{{ data.tour.title }} {{ data.line }}</p>
          <script data>data.tour = tourList.getById(attr.tourId); data.line = fillTemplate('<{{ attr.tourId }}>')</script>`,
      },
      email: '<a-b tour-id="t2" /><a-b tour-id="t1" />',
      html: '<p class="a-b">Fjords &lt;t2&gt;</p><p class="a-b">Alps &lt;t1&gt;</p>',
    },
    "run an email's data script": { email: '<script data>data.n = 2</script>{{ data.n }}', html: '2' },
    'report the line of a script that fails': {
      files: { 'components/a-b.html': '<p>1</p>\n<script data>\nconst a = 1\na.b.c()\n</script>' },
      email: '<a-b />',
      error: 'script-failed components/a-b.html:4 < emails/test.html:1',
    },
    'list their children and provide for them': {
      files: {
        'components/a-list.html': "<script data>provide('total', children.length)</script><ol><slot /></ol>",
        'components/an-item.html': '<li>{{ total }}</li>',
      },
      email: '<a-list><each loop="n in [1, 2]"><an-item /></each></a-list>',
      html: `<ol class="a-list">${'<li class="an-item">2</li>'.repeat(2)}</ol>`,
    },
  }))

test.each([
  ['attr', 'html', '<p><b>x</b></p><style>.a-b b { color: {{ attr.ink }} }</style>'],
  ['a bare name', 'html', '<p><b>x</b></p><style>b { color: {{ ink }} }</style>'],
  [
    'data',
    'html',
    '<script data>data.c = attr.ink</script><p><b>x</b></p><style>p > b { color: {{ data.c }} }</style>',
  ],
  ['attr, below body', 'html', '<p><b>x</b></p><style>body b { color: {{ attr.ink }} }</style>'],
  ['attr in Stylus', 'html', '<p><b>x</b></p><style lang="stylus">\n.a-b\n  b\n    color {{ attr.ink }}\n</style>'],
  ['attr in Pug', 'pug', 'p: b x\nstyle.\n  .a-b b { color: #{attr.ink} }'],
])('a style that reads %s is scoped to its instance', async (_, extension, body) => {
  const { html } = await renderExample({
    files: { [`components/a-b.${extension}`]: INK + body },
    config: { css: { inline: true } },
    email: page('', '<a-b ink="#111111" /><a-b ink="#222222" /><a-b ink="#111111" /><b>y</b>'),
  })
  const colours = Array.from(html.matchAll(/<b(?: style="color: #(\d)\d*;?")?>/g), ([, digit]) => digit)
  expect(colours).toEqual(['1', '2', '1', undefined])
  expect(html).not.toContain('data-cid')
})

test('an instance inside another keeps its own style', async () => {
  const { html } = await renderExample({
    files: {
      'components/a-b.html': `${INK}<div><b>x</b><slot /></div><style>.a-b b { color: {{ attr.ink }} }</style>`,
    },
    config: { css: { inline: true } },
    email: page('', '<a-b ink="red"><a-b ink="blue" /></a-b>'),
  })
  expect(html.match(/(?<=color: )\w+/g)).toEqual(['red', 'blue'])
})

const frame = '<html><body><h1>{{ page.title }}</h1>{{ page.body }}<stack name="end" /></body></html>'

describe('a layout that front matter names', () =>
  examples(
    {
      'gets the email as page.body': {
        email: '---\nlayout: frame\ntitle: A & B\n---\n<p>{{ esp }} @{{ page.title }}</p><push name="end">!</push>',
        html: '<html><body><h1>A &amp; B</h1><p>{{ esp }} {{ page.title }}</p>!</body></html>',
      },
      'may use <yield> and slots': {
        files: { 'layouts/frame.html': '<main><slot name="top" />|<yield /></main>' },
        email: '---\nlayout: frame\n---\nx<template slot="top">t</template>',
        html: '<main>t|x</main>',
      },
      'may stand in another layout': {
        files: { 'layouts/inner.html': '<x-outer>({{{ page.body }}})</x-outer>', 'layouts/outer.html': '[<yield />]' },
        email: '---\nlayout: inner\n---\n<p>x</p>',
        html: '[(<p>x</p>)]',
      },
      'is Pug': {
        files: { 'layouts/main.pug': 'main\n  h1= page.title\n  | !{page.body}' },
        email: '---\nlayout: main\ntitle: T\n---\n<p>#{x} {{ esp }}</p>',
        html: '<main><h1>T</h1><p>#{x} {{ esp }}</p></main>',
      },
      'may name another': {
        files: { 'layouts/inner.html': '---\nlayout: frame\n---\n({{ page.body }})' },
        email: '---\nlayout: inner\ntitle: T\n---\nx<push name="end">!</push>',
        html: '<html><body><h1>T</h1>(x)!</body></html>',
      },
      'may not name itself': {
        files: { 'layouts/inner.html': '---\nlayout: inner\n---\n{{ page.body }}' },
        email: '---\nlayout: inner\n---\nx',
        error: 'component-cycle layouts/inner.html:2',
      },
      'takes an empty email': {
        files: { 'layouts/frame.html': '<p>{{ page.body }}</p>' },
        email: '---\nlayout: frame\n---\n',
        html: '<p></p>',
      },
      'is missing': { email: '---\ntitle: a\nlayout: gone\n---\nx', error: 'missing-component emails/test.html:3' },
    },
    { files: { 'layouts/frame.html': frame } },
  ))

test('a build script runs once, and its file is written', async () => {
  const project = createProject({
    'components/a-b.html': `<p>x</p><script build>
      require('node:fs').appendFileSync(site.log, 'ran ')
      emitFile('feeds/all.json', JSON.stringify(site.pages.map(one => one.title)))
    </script>`,
    'emails/a.html': '---\ntitle: A\n---\n<a-b /><a-b />',
    'emails/b.html': '---\ntitle: B\n---\n<x-a-b />',
  })
  await build({ site: { log: `${project.root}/log` } }, project)
  expect(project.read('log')).toBe('ran ')
  expect(project.read('build_local/feeds/all.json')).toBe('["A","B"]')
  expect(project.read('build_local/a.html')).not.toContain('script')
})

test('fillTemplate gives text', async () => {
  const text = await fillTemplate(
    '{{ site.name | upper }} {{ [1] }} {{ esp }}',
    { site: { name: 'a&b' } },
    createProject(),
  )
  expect(text).toBe('A&B [1] {{ esp }}')
})
