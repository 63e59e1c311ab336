import { describe } from 'vitest'
import { examples } from './support.js'

describe('a slip is loud, or does what its author meant', () =>
  examples({
    'a loop may have brackets around its names': {
      email: `<each loop="(v, i) in ['a']">{{ v }}{{ i }}</each>`,
      html: 'a0',
    },
    'a loop cannot take its items apart': {
      email: '\n<each loop="[k, v] in [[1, 2]]">{{ k }}</each>',
      error: 'bad-control-tag emails/test.html:2',
    },
    'an expression over two lines is reported, and a tag of another language is not': {
      email: '{{ other\n}}{{\npage.env }}',
      html: '{{ other}}{{page.env }}',
      warnings: ['unresolved-expression emails/test.html:2'],
    },
    'a variable that a script forgot to declare ends with it': {
      files: {
        'components/a.html':
          '<script props>if (props.big) size = 32; module.exports = { v: typeof size === "number" }</script>{{ v }} ',
      },
      email: '<x-a big="1" /><x-a />',
      html: 'true false',
    },
    'true and false in braces are values in a prop': {
      files: { 'components/a.html': '<if condition="on">on</if><else>off</else>' },
      email: '<x-a on="{{ false }}" /><x-a on="{{ true }}" />',
      html: 'offon',
    },
    'a component cannot start in two branches': {
      files: { 'components/a.html': '<div><yield /></div>' },
      email: '\n{% if a %}<x-a>{% else %}<x-a class="b">{% endif %}c</x-a>',
      error: 'unclosed-tag emails/test.html:2',
    },
    "JavaScript that changes another language's tag is reported": {
      files: { 'components/a.html': '{{ v.toUpperCase() }}\n{{ encodeURIComponent(v) }}\n{{ v }}' },
      email: '<x-a v="{{ name }}" />',
      html: /NAME/,
      warnings: [1, 2].map(line => `damaged-foreign-tag components/a.html:${line} < emails/test.html:1`),
    },
    "an attribute in another language's branch beats that of the root": {
      files: { 'components/a.html': '<a class="k" href="#">x</a>' },
      email: '<x-a {% if a %}href="b" class="c"{% endif %} />',
      html: '<a {% if a %}href="b" class="k c"{% endif %} class="k" href="#">x</a>',
    },
    'a value in Markdown code is escaped once': {
      config: { locals: { v: 'a<b&c' } },
      email: '<md inline>`{{ v }}`</md>',
      html: '<code>a&lt;b&amp;c</code>',
    },
  }))

const SLOTTED = { 'components/a.html': '<p><slot:s />{{ label }}<yield /></p>' }

describe('nothing is lost without a word', () =>
  examples({
    'a fill in a branch': {
      files: SLOTTED,
      email: '<x-a>{% if a %}\n<fill:s>A</fill:s>{% endif %}</x-a>',
      error: 'unused-fill emails/test.html:2',
    },
    'a push in a branch': {
      email: '<stack name="s" />{{#if a}}\n<push name="s">A</push>{{/if}}',
      error: 'bad-control-tag emails/test.html:2',
    },
    'a prop in a branch': {
      files: SLOTTED,
      email: '<x-a {% if a %}label="b"{% endif %} />',
      error: 'bad-attribute emails/test.html:1',
    },
    'content without a yield': {
      files: { 'components/a.html': 'a' },
      email: '<x-a>b</x-a>',
      html: 'a',
      warnings: ['unused-fill emails/test.html:1'],
    },
    'a broken condition that is not reached': {
      email: '<if condition="true">a</if>\n<elseif condition="a ===">b</elseif>',
      error: 'bad-expression emails/test.html:2',
    },
    'an else inside its if': {
      email: '<if condition="false">a\n<else>b</else></if>',
      error: 'bad-control-tag emails/test.html:2',
    },
    'a filter in brackets': {
      email: '<if condition="([1] | size) > 0">a</if>',
      error: 'bad-expression emails/test.html:1',
    },
    'an assignment as a condition': {
      email: '<if condition="page.a = 1">a</if>',
      html: 'a',
      warnings: ['bad-expression emails/test.html:1'],
    },
    'a missing quote': {
      email: '<p title="a>b</p><p title="c">d</p>',
      html: /d/,
      warnings: ['unclosed-tag emails/test.html:1'],
    },
    'a number sign in front matter': {
      email: '---\na: b # note\nsubject: Order #{{ id }}\n---\n{{ page.subject }}',
      html: 'Order',
      warnings: ['bad-front-matter emails/test.html:3'],
    },
    'a charset that the email is not in': {
      email: '<meta charset="iso-8859-1">ü',
      html: /ü/,
      warnings: ['ambiguous-encoding emails/test.html:undefined'],
    },
    'a path that names no collection': {
      files: { 'data/posts.csv': 'slug\na\n' },
      email: '---\npath: "{{ post.slug }}"\n---\na',
      html: 'a',
      warnings: ['unresolved-expression emails/test.html:2'],
    },
  }))

describe('a value reaches its place', () =>
  examples({
    'the default of a default slot, once': {
      email: '<:define tag="my-tag"><:slot>a</:slot></:define><my-tag />',
      html: '<div>a</div>',
    },
    'the fallback of a local without a value': {
      config: { locals: { a: null } },
      email: "{{ a | default('b') }}",
      html: 'b',
    },
    "a data script's value in the title": {
      email: '---\ntitle: "{{ data.a }}"\n---\n<script data>data.a = "b"</script>{{ page.title }}',
      html: 'b',
    },
    'the site from a data file': {
      files: { 'data/site.yaml': 'long-name: a' },
      email: '{{ site.longName }} {{ site.env }}',
      html: 'a local',
    },
    'what a function in replaceStrings gives': {
      config: { replaceStrings: { 'a(b)': (all, group) => all + group } },
      email: 'ab',
      html: 'abb',
    },
    "Markdown's autolink": {
      email: '<md inline><https://a.example/b?c=1></md>',
      html: '<a href="https://a.example/b?c=1">https://a.example/b?c=1</a>',
    },
    'a tag in a code span, with its quotes': {
      email: '<md inline>`{{ a | b: "c" }}`</md>',
      html: '<code>{{ a | b: "c" }}</code>',
    },
    'a property with a capital': {
      config: { css: { inline: true } },
      email: '<style>p { margin: 0; Margin: 0 }</style><p>a</p>',
      html: '<p style="margin: 0; Margin: 0">a</p>',
    },
    'a style under a condition, in its instance alone': {
      files: {
        'components/a-b.html':
          '---\nattributes: { big: boolean }\n---\n<p>a</p><if condition="attr.big"><style>.a-b { top: 0 }</style></if>',
      },
      config: { css: { inline: true, purge: true } },
      email: '<a-b big="1" /><a-b />',
      html: '<p style="top: 0">a</p><p>a</p>',
    },
    'a comment that purging is told to keep': {
      config: { css: { purge: { doNotRemoveHTMLCommentsWhoseOpeningTagContains: ['keep'] } } },
      email: '<!-- keep --><!-- drop -->',
      html: '<!-- keep -->',
    },
  }))
