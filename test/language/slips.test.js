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
