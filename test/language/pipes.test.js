import { describe } from 'vitest'
import { examples } from './support.js'

const config = {
  locals: { name: ' ada lovelace ', tags: ['b', 'a'], flags: 6, mask: 1, evil: '<i>{{ flags }}</i>' },
  filters: { wrap: (text, left = '[', right = ']') => left + text + right, shout: text => `${text}!` },
}
const files = {
  'components/note.html': '<p title="tip">note: <yield /></p>',
  'components/my-sign.html': '<b>signed</b><style>b { color: red }</style>',
}

describe('pipes', () =>
  examples(
    {
      'run in order': { email: '{{ name | trim | capitalize | wrap }}', html: '[Ada lovelace]' },
      'work in attributes and props': {
        email: '<x-note title="{{ tags | join(\'|\') | upper }}" />',
        html: '<p title="B|A">note: </p>',
      },
      'work in every control tag': {
        email: `<if condition="tags | length > 1">y</if><each loop="tag, i in tags | sort">{{ i }}{{ tag }}</each>
          <switch expression="tags | first"><case n="'B' | lower">z</case></switch>`,
        html: 'y0a1bz',
      },
      'take any JavaScript as arguments': {
        email: "{{ 'x' | wrap(tags.map(tag => tag || ')').join(''), `|${flags | 1}`) }}",
        html: 'bax|7',
      },
      'leave the operators of JavaScript alone': {
        email: "{{ flags | mask }} {{ (flags | 1) }} {{ '' || 'or' | upper }} {{ /a|b/.test('b') | json }}",
        html: '7 7 OR true',
      },
      'leave a regular expression that names a filter alone': {
        email: "{{ /first|last/.test('last') }} {{ !/first|last/.test('x') && 'none' }}",
        html: 'true none',
      },
      "leave an ESP's pipes alone": {
        email: `{{ first_name | upcase }}{{ user.name | default: "you" }}{{ a.b | default('c') | nope }}`,
        html: `{{ first_name | upcase }}{{ user.name | default: "you" }}{{ a.b | default('c') | nope }}`,
      },
      'warn of a misspelt filter on a value of ours': {
        email: '\n{{ name | uper }}',
        html: '{{ name | uper }}',
        warnings: ['unresolved-expression emails/test.html:2'],
      },
      'escape once, last': {
        email: "{{ evil | upper }}|{{ evil | escape | escape_once }}|{{ 'a\\n<b' | escape | nl2br }}",
        html: /^&lt;I&gt;{{ flags }}&lt;\/I&gt;\|&lt;i&gt;{{ flags }}&lt;\/i&gt;\|a<br ?\/?>&lt;b$/i,
      },
      'report a filter that throws': {
        config: { filters: { boom: () => JSON.parse('{') } },
        files: { 'components/a.html': '\n{{ 1 | boom }}' },
        email: '<x-a />',
        error: 'filter-failed components/a.html:2 < emails/test.html:1',
      },
    },
    { config, files },
  ))

describe('filter blocks', () =>
  examples(
    {
      'change each text and no markup': {
        email: '<filter name="capitalize"><h1 class="a">one two</h1><p>three</p><!-- four --></filter>',
        html: '<h1 class="a">One two</h1><p>Three</p><!-- four -->',
      },
      'nest outermost first': {
        email: '<filter name="shout"><filter name="wrap | upper">a</filter></filter>',
        html: '[A!]',
      },
      'can be opted out of, under either name, and into again': {
        email: `<filter name="upper | shout">a<filter name="!upcase"><i>b</i><filter name="upper"><u>c</u></filter></filter></filter>`,
        html: 'A!<i>b!</i><u>C!</u>',
      },
      'reach what components write, but not their styles': {
        email: '<filter name="upper"><x-note>hi</x-note><my-sign /></filter>',
        html: '<style>b{color:red}</style><p title="tip">NOTE: HI</p><b class="my-sign">SIGNED</b>',
      },
      'can be opted out of by a component': {
        files: { 'components/code.html': '<filter name="!upper"><code><yield /></code></filter>' },
        email: '<filter name="upper">use <x-code class="c">aBc</x-code></filter>',
        html: 'USE <code class="c">aBc</code>',
      },
      'reach a fill': {
        files: { 'components/card.html': '<div><slot:top /></div>' },
        email: '<x-card><filter name="upper"><fill:top>a</fill:top></filter></x-card>',
        html: '<div>A</div>',
      },
      'spare entities and foreign tags': {
        email: '<filter name="upper">a&nbsp;&copy;&#xe9; {{ user }} {% if x %}b{% endif %} *|fname|*</filter>',
        html: /^A&nbsp;&copy;(&#xe9;|É) {{ user }} {% if x %}B{% endif %} \*\|fname\|\*$/,
      },
      'keep data escaped through a custom filter': {
        email: "<filter name=\"wrap('<', '>')\">{{ evil }}</filter>",
        html: '&lt;&lt;i&gt;{{ flags }}&lt;/i&gt;&gt;',
      },
      'reach into Outlook conditionals': {
        email: '<filter name="upper"><!--[if mso]><b>old</b><![endif]--><outlook>too</outlook></filter>',
        html: '<!--[if mso]><b>OLD</b><![endif]--><!--[if mso]>TOO<![endif]-->',
      },
      'take arguments from a loop': {
        email: '<each loop="tag in tags"><filter name="append(tag)"><i>x</i></filter></each>',
        html: '<i>xb</i><i>xa</i>',
      },
      'name the filter that was meant': {
        email: '\n<filter name="trim | uper">a</filter>',
        error: 'filter-failed emails/test.html:2',
        says: '"upper"',
      },
      'share a custom filter with attributes': { email: '<p shout>a</p>', html: '<p>a!</p>' },
    },
    { config, files },
  ))

describe('where a value lands', () =>
  examples({
    'a filter block refuses Markdown, whose links it would change': {
      email: '<filter name="upper">\n<md>[a](https://example.com/b)</md></filter>',
      error: 'filter-failed emails/test.html:2',
    },
    'text in a script is the inside of a JSON string': {
      files: { 'components/card.html': '<script type="application/ld+json">"{{ name }}"</script>' },
      config: { locals: { shop: 'A & "B" </script>' } },
      email: '<x-card name="{{ shop }}" />',
      html: String.raw`<script type="application/ld+json">"A & \"B\" \u003c/script\u003e"</script>`,
    },
  }))
