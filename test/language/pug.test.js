import { describe } from 'vitest'
import { examples } from './support.js'

const evil = '<x-no a="{{ 1 + 1 }}">&'
const EVIL = '&lt;x-no a=&quot;{{ 1 + 1 }}&quot;&gt;&amp;'
const flag = '---\nattributes:\n  lit: { type: boolean, default: true }\n  items: array\n---\n'

describe('Pug', () =>
  examples(
    {
      'has the variables of an email': {
        files: { 'data/tour.json': '[{ "title": "Alps" }, { "title": "Fjords" }]' },
        pug: '---\ntitle: T\n---\ndoctype html\nh1 #{page.title} {{ page.title | lower }}\neach tour, i in tourList\n  a(href=`/t/${i}` class={ first: !i })= tour.title',
        html: '<!DOCTYPE html><h1>T t</h1><a class="first" href="/t/0">Alps</a><a href="/t/1">Fjords</a>',
      },
      'has conditions, cases and code': {
        pug: '- let n = 0\nwhile n < 2\n  case n++\n    when 0\n      i a\n    default\n      unless missing\n        b b',
        html: '<i>a</i><b>b</b>',
      },
      "keeps a mixin's attributes escaped once, however they are printed": {
        pug: 'mixin a\n  i(title!=attributes.title)= attributes.title\n+a(title=evil)',
        html: `<i title="${EVIL}">${EVIL}</i>`,
      },
      'keeps data text': {
        pug: "p(title=evil class=['a', evil] style={ top: 0 }) #{evil}\np= evil\np&attributes({ title: evil })",
        html: new RegExp(
          `^<p class="a [^<>"]*" title="${EVIL.replace(/[{}+]/g, '\\$&')}" style="top: ?0;?">[^<]*</p><p>[^<]*</p><p title="[^<>"]*"></p>$`,
        ),
      },
      'keeps data text through mixins': {
        pug: 'mixin link(text)\n  a.own&attributes(attributes)= text\n    block\n+link(evil)(title=evil class="b")\n  i= evil',
        html: `<a class="own b" title="${EVIL}">${EVIL}<i>${EVIL}</i></a>`,
      },
      'keeps data that looks like a held value': {
        pug: "p= 'secret'\np= look",
        config: { locals: { look: '{{ $held[0] }}' } },
        html: '<p>secret</p><p>{{ $held[0] }}</p>',
      },
      'refuses data as a tag name': { pug: 'p\n  #{evil} a', error: 'expression-failed emails/test.pug:2' },
      'refuses data as an attribute name': {
        pug: 'p\n  i&attributes({ [evil]: 1 })',
        error: 'expression-failed emails/test.pug:2',
      },
      'prints a value after an @': {
        pug: "p #{'ada'}@#{'example.com'} @#{'x'} @{{ evil }}",
        html: '<p>ada@example.com @x {{ evil }}</p>',
      },
      'keeps <raw>': { pug: 'raw: td(width=1) {{ evil }}', html: '<td width="1">{{ evil }}</td>' },
      'refuses a value in <raw>': { pug: 'p\n  raw #{evil}', error: 'bad-expression emails/test.pug:2' },
      'computes a tag name': { pug: "#{'h' + 2} a", html: '<h2>a</h2>' },
      'writes trusted markup, and evaluates nothing in it': {
        pug: "p!= '<b>{{ 1 + 1 }}</b>'",
        html: '<p><b>{{ 1 + 1 }}</b></p>',
      },
      "keeps an ESP's tags and Outlook's comments": {
        pug: `a(href='{% url "a" %}?b=1&c=2' title="{{ a > b }}") {{#if x}}y{{/if}}\n<!--[if mso]>\ni= 1\n<![endif]-->`,
        html: /^<a href="{% url "a" %}\?b=1&(amp;)?c=2" title="{{ a > b }}">{{#if x}}y{{\/if}}<\/a><!--\[if mso\]><i>1<\/i><!\[endif\]-->$/,
      },
      'includes and extends': {
        files: {
          'layouts/base.pug': 'main\n  block a\n  block a\n  include /parts/end.pug',
          'parts/end.pug': 'i= evil',
        },
        pug: 'extends ../layouts/base\nblock a\n  b= evil',
        html: `<main><b>${EVIL}</b><b>${EVIL}</b><i>${EVIL}</i></main>`,
      },
      'passes real values to components': {
        files: { 'components/a-b.html': `${flag}<p>{{ attr.lit }} {{ attr.items[0]?.n ?? '' }}</p>` },
        pug: 'a-b(items=[{ n: evil }] lit=false hidden=false)\nx-a-b(lit=1 > 2)\na-b(lit)\namp-img(hidden=false)',
        html: `<p class="a-b">false ${EVIL}</p><p>false </p><p class="a-b">true </p><amp-img></amp-img>`,
      },
      'is a component, with scripts and slots': {
        files: {
          'components/a-b.pug': `${flag}script(data).\n  data.n = attr.items.length\nul(class=attr.lit && 'lit')\n  each item in attr.items\n    li: slot(name=item) #{data.n}\n  slot`,
        },
        pug: "a-b(items=['x y', 'z'])\n  template(slot='x y') #{evil}\n  | rest",
        html: `<ul class="lit a-b"><li>${EVIL}</li><li>2</li>rest</ul>`,
      },
      'points at a syntax error': { pug: '---\na: 1\n---\np\n  a(href=\n', error: 'bad-expression emails/test.pug:6' },
      'points at code that throws': {
        files: { 'components/a-b.pug': `${flag}p\n  i= attr.no.thing` },
        pug: 'p\n  a-b',
        error: 'expression-failed components/a-b.pug:7 < emails/test.pug:2',
      },
      'points into an included file': {
        files: { 'part.pug': 'p\np= no.thing' },
        pug: 'include /part',
        error: 'expression-failed part.pug:2',
      },
      'points at a tag in an included file': {
        files: { 'part.pug': 'p\n\nx-gone' },
        pug: 'include /part',
        error: 'missing-component part.pug:3',
      },
      'points at markup that is never closed': {
        pug: 'p\n  i a\n  <b>b',
        html: '<p><i>a</i><b>b</b></p>',
        warnings: ['unclosed-tag emails/test.pug:3'],
      },
      'points at a missing include': { pug: 'p\ninclude gone', error: 'unreadable-file emails/test.pug:2' },
      'points at a wrong attribute': {
        files: { 'components/a-b.html': `${flag}<p></p>` },
        pug: 'p\n  a-b(lit="maybe")',
        error: 'bad-attribute emails/test.pug:2',
      },
    },
    { config: { locals: { evil } } },
  ))

const stylus = (body, value) => ({ email: `<style lang="stylus">\n${body}\n</style>`, config: { locals: { value } } })

describe('Stylus', () =>
  examples({
    'calculates with values': {
      ...stylus('  a\n    color darken({{ value.ink }}, 50%)\n    &:hover\n      top {{ value.gap }} * 2', {
        ink: '#fff',
        gap: '4px',
      }),
      html: '<style>a{color:#808080}a:hover{top:8px}</style>',
    },
    'decides by values': {
      ...stylus('a\n  if {{ value }}\n    top 0\n  else\n    top 1px', false),
      html: '<style>a{top:1px}</style>',
    },
    'imports files': {
      ...stylus("@import 'css/vars'\na\n  top gap"),
      files: { 'css/vars.styl': 'gap = 3px' },
      html: '<style>a{top:3px}</style>',
    },
    'prints a URL and a font list': {
      ...stylus('a\n  background url({{ value[0] }})\n  font-family {{ value[1] }}', [
        'https://a.example/b.png?c=1',
        '"A B", serif',
      ]),
      html: '<style>a{background:url("https://a.example/b.png?c=1");font-family:"A B",serif}</style>',
    },
    "keeps an ESP's tag": { ...stylus('a\n  color {{ brand.ink }}'), html: '<style>a{color:{{brand.ink}}}</style>' },
    'does not run a call in data': {
      ...stylus('a\n  top {{ value }}', 'unit(1, "em")'),
      html: '<style>a{top:unit(1,"em")}</style>',
    },
    'does not run words in data': {
      ...stylus('a\n  top {{ value }}', 'n for n in 1..3'),
      html: '<style>a{top:n for n in 1..3}</style>',
    },
    'keeps data in its rule': {
      ...stylus('a\n  top {{ value }}', '0 }\nb { top: 1 </style>'),
      html: /^<style>a\{[^{}<]*\}<\/style>$/,
      warnings: ['bad-css emails/test.html:3'],
    },
    'points at an error': { ...stylus('a\n  top 0\n  color darken(1px, 2)'), error: 'bad-css emails/test.html:2' },
    'points at a missing import': {
      ...stylus('a\n  top 0\n@import "gone"\nb\n  top 0'),
      error: 'bad-css emails/test.html:4',
    },
  }))
