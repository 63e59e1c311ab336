import { describe, expect, test } from 'vitest'
import { createProject, diagnosticsOf } from '../support/project.js'

const withProps = (exported, body) => `<script props>module.exports = { ${exported} }</script>${body}`
const project = createProject({
  'components/box.html': '<div><yield /></div>',
  'components/rule.html': '<hr>',
  'components/NewsItem.html': 'news',
  'components/news_date.html': 'date',
  'components/menu/index.html': 'menu',
  'components/menu/item/wide.html': 'wide',
  'layouts/page.html': '<stack name="top" /><html><head><stack name="head" /></head><body><yield /></body></html>',
  'parts/sign.html': '<i><yield /></i>',
  'components/panel.html': '<h1><slot:title>Old</slot:title></h1><slot:note /><yield />',
  'components/asks.html': '<if condition="$slots.legal?.filled"><x-box><slot:legal /></x-box></if><else>none</else>',
  'components/tile.html': '<push name="head" once><meta name="tile"></push>t',
  'components/greet.html': withProps("who: props.who || 'you'", '<p>{{ who }}</p>'),
  'components/outer.html': '<x-box><x-greet /></x-box>',
  'components/kind.html': withProps(
    'kind: typeof props.value, json: JSON.stringify(props.value)',
    '{{ kind }} {{{ json }}}',
  ),
  'components/photo.html': withProps('src: props.src', '<img src="{{ src }}" alt="">'),
  'components/link.html': '<a class="a" style="color: red" href="#" id="own">go</a>',
  'components/cell.html': '<tr><td attributes>a</td></tr>',
  'components/titled.html': withProps('title: props.title', '<p>{{ title }}</p>'),
  'components/global.html': '{{ page.brand }} {{ year }} {{ item }}',
  'components/broken.html': '<p>\n<x-nope /></p>',
})
const htmlOf = async (source, config) => (await project.render(source, config)).html
const check = async ([, source, html, config]) => expect(await htmlOf(source, config)).toBe(html)

describe('a tag', () => {
  test.for([
    ['yields its content', '<x-box>a<x-box>b</x-box></x-box>', '<div>a<div>b</div></div>'],
    ['needs no content', '<x-rule /><x-rule></x-rule><x-box />', '<hr><hr><div></div>'],
    ['is the file name in any case', '<x-newsitem /> <x-news_date />', 'news date'],
    ['has dots for folders', '<x-menu.item.wide />', 'wide'],
    ['finds an index file', '<x-menu /> <x-menu.index />', 'menu menu'],
    ['can give a path', '<component src="parts/sign.html">a</component>', '<i>a</i>'],
    ['can compute the path', `<component src="parts/{{ 'sign' }}.html">a</component>`, '<i>a</i>'],
    [
      'can give the path by another name',
      '<component of="components/photo.html" src="a.png" />',
      '<img src="a.png" alt="">',
      { components: { attribute: 'of' } },
    ],
    ['can have a src that is no component', '<x-photo src="a.png" />', '<img src="a.png" alt="">'],
  ])('%s', check)

  test('that is missing fails with the chain of its uses', async () => {
    expect(await diagnosticsOf(htmlOf('\n\n<x-broken />'))).toMatchObject([
      { code: 'missing-component', file: 'components/broken.html', line: 2, chain: [{ line: 3, column: 1 }] },
    ])
  })

  test('<component> needs a path', async () => {
    expect(await diagnosticsOf(htmlOf('<component />'))).toMatchObject([{ message: expect.stringContaining('"src"') }])
  })
})

describe('a slot', () => {
  const panel = fills => `<x-panel>${fills}.</x-panel>`
  test.for([
    ['has a default', panel(''), '<h1>Old</h1>.'],
    ['is filled', panel('<fill:note>n</fill:note><fill:title>New</fill:title>'), '<h1>New</h1>n.'],
    ['is prepended to', panel('<fill:title prepend>New </fill:title>'), '<h1>New Old</h1>.'],
    ['is appended to', panel('<fill:title append> New</fill:title>'), '<h1>Old New</h1>.'],
    ['is emptied', panel('<fill:title />') + panel('<fill:title></fill:title>'), '<h1></h1>.<h1></h1>.'],
    ['belongs to one instance', panel(panel('<fill:title>In</fill:title>')), '<h1>Old</h1><h1>In</h1>..'],
    ['shows in $slots', '<x-asks><fill:legal>c</fill:legal></x-asks><x-asks />', '<div>c</div>none'],
    [
      'is filled in the scope of the caller',
      `<each loop="n in [1]">${panel('<fill:title>{{ n }}</fill:title>')}</each>`,
      '<h1>1</h1>.',
    ],
  ])('%s', check)
})

describe('a stack', () => {
  const page = (head, body) => `<html><head>${head}</head><body>${body}</body></html>`
  const pushes = '<push name="head">a</push><push name="head">b</push><push name="head" prepend>c</push>'
  test.for([
    ['takes pushes in order', `<x-page>${pushes}</x-page>`, page('cab', '')],
    [
      'can stand before the document',
      '<x-page><push name="top">{% assign a = 1 %}</push></x-page>',
      `{% assign a = 1 %}${page('', '')}`,
    ],
    [
      'takes a push once',
      '<x-page><each loop="n in [1, 2]"><x-tile /></each></x-page>',
      page('<meta name="tile">', 'tt'),
    ],
    ['takes nothing from a branch not taken', '<x-page><if condition="false"><x-tile /></if></x-page>', page('', '')],
  ])('%s', check)
})

describe('a prop', () => {
  const locals = { year: 2030, list: [1, { a: "'" }] }
  test.for([
    ['has a default', '<x-greet /><x-greet who="Ada" />', '<p>you</p><p>Ada</p>'],
    ['is read as JSON', `<x-kind value='{"a":[1]}' /> <x-kind value="2" />`, 'object {"a":[1]} number 2'],
    ['may be a value', '<x-kind value="{{ list }}" />', `object [1,{"a":"'"}]`, { locals }],
    ['may be encoded', '<x-kind value="{{ JSON.stringify(list) }}" />', `object [1,{"a":"'"}]`, { locals }],
    ['may come in a set', `<x-greet props='{"who":"Ada"}' />`, '<p>Ada</p>'],
    ['stays in its component', '<x-outer who="Ada" />', '<div><p>you</p></div>'],
    [
      'goes down with aware:, and no further',
      '<x-outer aware:who="Ada" /><x-greet />',
      '<div><p>Ada</p></div><p>you</p>',
    ],
    [
      'is not needed for page and locals',
      '---\nbrand: B\n---\n<each loop="item in [1]"><x-global /></each>',
      'B 2030 {{ item }}',
      { locals },
    ],
  ])('%s', check)
})

describe('an attribute', () => {
  test.for([
    [
      'goes to the root',
      '<x-box id="a" data-b="{{ 1 + 1 }}" aria-label="c" />',
      '<div id="a" data-b="2" aria-label="c"></div>',
    ],
    ['goes to the marked element', '<x-cell colspan="2" />', '<tr><td colspan="2">a</td></tr>'],
    ['is dropped if the element has no such one', '<x-box href="a" mood="b" />', '<div></div>'],
    ['is dropped if it is a prop', '<x-titled title="a" />', '<p>a</p>'],
    [
      'can be safelisted',
      '<x-box mood="a" v-if="b" />',
      '<div mood="a" v-if="b"></div>',
      { components: { safelistAttributes: ['mood', 'v-*'] } },
    ],
    [
      'can be blocked',
      '<x-box id="a" lang="en" />',
      '<div lang="en"></div>',
      { components: { blocklistAttributes: ['id'] } },
    ],
  ])('%s', check)

  test('merges if it is class or style, and replaces otherwise', async () => {
    expect(await htmlOf('<x-link class="b" style="margin: 0" href="/b" />')).toMatch(
      /^<a class="a b" style="color: red; margin: 0;?" href="\/b" id="own">go<\/a>$/,
    )
  })
})
