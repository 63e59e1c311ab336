import { describe } from 'vitest'
import { examples } from './support.js'

const chip = '<span class="chip" style="color: red; margin: 0" title="own"><yield /></span>'
const CHIP = '<span class="chip" style="color: red; margin: 0" title="own">a</span>'
const named = (components, files, email, html) => ({ config: { components }, files, email, html })

describe('where components are found', () =>
  examples({
    root: named({ root: 'ui' }, { 'ui/chip.html': chip }, '<x-chip>a</x-chip>', CHIP),
    'root, for a path': named({ root: 'ui' }, { 'ui/c.html': chip }, '<component src="c.html">a</component>', CHIP),
    folders: named(
      { folders: ['a', 'b'] },
      { 'a/x.html': '1', 'b/x.html': '2', 'b/y.html': '3' },
      '<x-x /><x-y />',
      '13',
    ),
    roots: named({ root: 'ui', roots: ['a', 'b'] }, { 'ui/b/x.html': '2' }, '<x-x />', '2'),
    'dots and index files': named(
      {},
      { 'components/a/index.html': '1', 'components/a/b/c.html': '2' },
      '<x-a /><x-a.index /><x-a.b.c />',
      '112',
    ),
    fileExtension: named({ fileExtension: 'htm' }, { 'components/a.htm': '1' }, '<x-a />', '1'),
    'fileExtension with a dot': named({ fileExtension: ['.tpl'] }, { 'components/a.tpl': '1' }, '<x-a />', '1'),
    namespaces: named(
      { namespaces: [{ name: 'dark-ui', root: 'r', fallback: 'f', custom: 'c' }] },
      { 'c/a.html': 'c', 'r/a.html': 'x', 'r/b.html': 'r', 'f/b.html': 'x', 'f/d/index.html': 'f' },
      '<x-dark-ui::a /><x-dark-ui::b></x-dark-ui::b><x-dark-ui::d />',
      'crf',
    ),
    "a namespace's custom index file beats its root's plain one": named(
      { namespaces: { name: 'ui', root: 'r', custom: 'c' } },
      { 'c/a/index.html': 'c', 'r/a.html': 'r' },
      '<x-ui::a />',
      'c',
    ),
    namespaceSeparator: named(
      { namespaces: { name: 'ui', root: 'r' }, namespaceSeparator: '__' },
      { 'r/a.html': 'r' },
      '<x-ui__a />',
      'r',
    ),
    namespaceFallback: named(
      { namespaces: { name: 'ui', root: 'r' }, namespaceFallback: true },
      { 'components/a.html': '1' },
      '<x-ui::a />',
      '1',
    ),
    'no fallback unless asked for': {
      config: { components: { namespaces: { name: 'ui', root: 'r' } } },
      files: { 'components/a.html': '1', 'r/b.html': '' },
      email: '<x-ui::zebra /><x-ui::a />',
      error: 'missing-component emails/test.html:1',
      says: 'zebra.html in r/',
    },
    'an unknown namespace': {
      email: '<x-ui::zebra />',
      error: 'missing-component emails/test.html:1',
      says: 'components.namespaces',
    },
    strict: named({ strict: false }, {}, '<x-gone a="{{ 1 + 1 }}">b</x-gone>', '<x-gone a="2">b</x-gone>'),
  }))

describe('how tags are spelt', () =>
  examples(
    {
      tagPrefix: named({ tagPrefix: 'ui-' }, {}, '<ui-chip>a</ui-chip><x-chip></x-chip>', `${CHIP}<x-chip></x-chip>`),
      'tagPrefix as a pattern': named({ tagPrefix: /^(a|b):/ }, {}, '<b:chip>a</b:chip>', CHIP),
      'tag and attribute': named(
        { tag: 'module', attribute: 'href' },
        {},
        '<module href="components/chip.html">a</module>',
        CHIP,
      ),
      tagName: named({ tagName: 'part' }, {}, '<part src="components/chip.html">a</part>', CHIP),
      'tag: false': named({ tag: false }, {}, '<component src="a"></component>', '<component src="a"></component>'),
      matcher: named(
        { matcher: [{ tag: 'a-tag' }, { tag: /^app-/i }, { attrs: { part: true } }] },
        { 'components/app-chip.html': chip },
        '<a-tag src="components/chip.html">a</a-tag><app-chip>a</app-chip><div part src="components/chip.html">a</div>',
        CHIP.repeat(3),
      ),
      'a single matcher': named({ matcher: { tag: 'chip' } }, {}, '<chip>a</chip>', CHIP),
      'yield, slot, fill and slotSeparator': named(
        { yield: 'children', slot: 'hole', fill: 'put', slotSeparator: '.' },
        { 'components/a.html': '<hole.top>0</hole.top>|<children />' },
        '<x-a>2<put.top append>1</put.top></x-a>',
        '01|2',
      ),
      'push and stack': named({ push: 'send', stack: 'pile' }, {}, '<pile name="a" />2<send name="a">1</send>', '12'),
      ...Object.fromEntries(
        ['localsAttr', 'propsScriptAttribute'].map(key => [
          key,
          named(
            { [key]: 'setup' },
            { 'components/a.html': '<script setup>module.exports = { n: locals.n + props.n }</script>{{ n }}' },
            '<x-a n="2" />',
            '4',
          ),
        ]),
      ),
      'propsContext, propsAttribute, propsSlot and utilities': named(
        { propsContext: 'given', propsAttribute: 'with', propsSlot: 'args', utilities: { twice: n => n * 2 } },
        { 'components/a.html': '<script props>exports.n = twice(given.n) + $slots.s.args.m</script>{{ n }}<slot:s />' },
        `<x-a with='{"n": 2}'><fill:s m="1" /></x-a>`,
        '5',
      ),
      expressions: named(
        { expressions: { delimiters: ['${', '}'], locals: { brand: 'Z' } } },
        { 'components/a.html': '${ brand }${ n }' },
        '<x-a n="1" />',
        'Z1',
      ),
      plugins: named(
        { plugins: [tree => tree.match({ tag: 'span' }, node => ({ ...node, tag: 'em' }))] },
        {},
        '<x-chip>a</x-chip><span>b</span>',
        `${CHIP.replaceAll('span', 'em')}<span>b</span>`,
      ),
    },
    { files: { 'components/chip.html': chip } },
  ))

const list = `<script props>
  module.exports = { title: 'Own', size: locals.size ? 'is-' + locals.size : '', items: ['a'], box: { w: 1, h: 1 } }
</script>{{ title }} {{ size }} {{ items.join('') }} {{ box.w }}{{ box.h }}`

describe('attributes and their prefixes', () =>
  examples(
    {
      'class and style merge, and others replace': {
        email: '<x-chip class="big" style="color: blue" title="new" data-a="1" unknown="x">a</x-chip>',
        html: /^<span class="chip big" style="margin: 0; color: blue;?" title="new" data-a="1">a<\/span>$/,
      },
      'override:': {
        email: '<x-chip override:class="b" override:style="top: 0">a</x-chip>',
        html: '<span class="b" style="top: 0" title="own">a</span>',
      },
      'safelistAttributes and blocklistAttributes': named(
        { safelistAttributes: ['mc:*'], blocklistAttributes: ['title'] },
        {},
        '<x-chip mc:edit="b" title="new">a</x-chip>',
        CHIP.replace('>', ' mc:edit="b">'),
      ),
      elementAttributes: named(
        { elementAttributes: { SPAN: defaults => [...defaults, 'bgcolor'] } },
        {},
        '<x-chip bgcolor="red">a</x-chip>',
        CHIP.replace('>', ' bgcolor="red">'),
      ),
      attrsParserRules: named(
        { attrsParserRules: { 'data-ids': { delimiter: ',' } } },
        { 'components/a.html': '<i data-ids="1,2"></i>' },
        '<x-a data-ids="2,3" />',
        '<i data-ids="1,2,3"></i>',
      ),
      'an export wins': { email: '<x-list title="Mine" size="xl" />', html: 'Own is-xl a 11' },
      'exportsAreDefaults and computed:': named(
        { exportsAreDefaults: true },
        {},
        '<x-list title="Mine" computed:size="xl" />|<x-list size="xl" />',
        'Mine is-xl a 11|Own xl a 11',
      ),
      'merge:': { email: `<x-list merge:items='["b"]' merge:box='{"h": 2}' />`, html: 'Own  ab 12' },
      mergeCustomizer: named(
        { mergeCustomizer: (own, passed) => [...passed, ...own] },
        {},
        `<x-list merge:items='["b"]' />`,
        'Own  ba 11',
      ),
      'aware: reaches every level, and a nearer prop wins': {
        files: { 'components/a.html': '<x-b /><x-b tone="near" /><yield />', 'components/b.html': '[{{ tone }}]' },
        email: '<x-a aware:tone="far"><x-b /></x-a><x-a tone="no" />',
        html: '[far][near][far][{{ tone }}][near]',
      },
      'aware: gives a declared attribute its value': {
        files: {
          'components/a.html': '<yield />',
          'components/b.html': '---\nattributes:\n  main-tone: { default: own }\n---\n[{{ attr.mainTone }}]',
        },
        email: '<x-a aware:main-tone="far"><x-b /><x-b main-tone="near" /></x-a><x-b />',
        html: '[far][near][own]',
      },
      'props and locals spread': {
        files: { 'components/a.html': '{{ a }}{{ b.c }}' },
        email: `<x-a props='{"a": 1, "b": {"c": 2}}' /><x-a locals="{{ { a: 3, b: { c: 4 } } }}" />`,
        html: '1234',
      },
    },
    { files: { 'components/chip.html': chip, 'components/list.html': list } },
  ))

describe('slots and stacks', () =>
  examples(
    {
      'a fill replaces, prepends, appends or empties': {
        email: '<x-box><fill:a prepend>0</fill:a><fill:b append>3</fill:b><fill:c /></x-box><x-box />',
        html: '<p>01|23|</p><p>1|2|c</p>',
      },
      'a fill without a slot is reported': {
        email: '<x-box>\n<fill:z>lost</fill:z></x-box>',
        html: '<p>1|2|c</p>',
        warnings: ['unused-fill emails/test.html:2'],
      },
      'a fill that has been placed leaves the same name in another component alone': {
        files: { 'components/outer.html': '<slot:a /><x-box><fill:a>in</fill:a></x-box>' },
        email: '<x-outer><fill:a>out</fill:a></x-outer>',
        html: 'out<p>in|2|c</p>',
      },
      'pushes keep their order, but for prepend and once': {
        files: { 'components/a.html': '<push name="s" once>o</push><push name="s">{{ n }}</push>' },
        email: '<stack name="s" />|<x-a n="1" /><x-a n="2" /><push name="s" prepend>p</push>',
        html: 'po12|',
      },
      '<content> lends props to what it holds': {
        files: { 'a.html': '<b><content></content></b>' },
        email:
          '<component src="a.html" who="{{ 1 + 1 }}" esp="@{{ user.id }}">{{ who }} {{ esp }} @{{ who }}</component>',
        html: '<b>2 {{ user.id }} {{ who }}</b>',
      },
      'layouts extend layouts': {
        files: {
          'base.html': '<h1><block name="top">T</block></h1><block name="main" /><block name="end">E</block>',
          'page.html': '<extends src="base.html"><block name="main">({{ n }}<block name="inner" />)</block></extends>',
        },
        email: `<extends src="page.html" locals='{"n": 1}'><block name="inner">i</block><block name="top" type="append">t</block></extends>`,
        html: '<h1>Tt</h1>(1i)E',
      },
      'components.layouts': named(
        { layouts: { root: 'l', tagName: 'layout', slotTagName: 'hole', fillTagName: 'put' } },
        { 'l/a.html': '[<hole name="a" />]' },
        '<layout src="a.html"><put name="a">1</put></layout>',
        '[1]',
      ),
    },
    { files: { 'components/box.html': '<p><slot:a>1</slot:a>|<slot:b>2</slot:b>|<slot:c>c</slot:c></p>' } },
  ))
