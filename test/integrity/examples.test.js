import { describe, expect, test } from 'vitest'
import { render } from '../../dist/index.js'
import { PRODUCTION } from './support/property.js'

const build = (source, more) => render(source, { ...PRODUCTION, attributes: { add: false }, ...more })

/** Each example is what it is about, a source, and the result, if that is not the source itself. */
function examples(title, list) {
  describe(title, () => {
    test.for(list)('%s', async ([, source, html = source]) => {
      expect((await build(source)).html).toBe(html)
    })
  })
}

examples('other template languages', [
  ['a class that a statement prints', `<style>.row-a{top:0}</style><p class="row-{% cycle 'a', 'b' %}">x</p>`],
  ['a class in markup that a tag writes', '<style>.a{top:0}</style><%= link_to "Pay", url, class: "a" %>'],
  ['a class that a selector with a tag may name', '<style> .size-{{ n }}{top:0}</style><p class="size-1">x</p>'],
  ['a class for CSS that a tag brings in', '<style> {% include "a.css" %}</style><p class="a">x</p>'],
  [
    'an ancestor that a branch chooses',
    '<style>.a p{top:0}.b p{top:1px}</style>{% if x %}<div class="a">{% else %}<div class="b">{% endif %}<p>x</p></div>',
  ],
  [
    'an attribute that a tag fills',
    '<style>[lang=de]{top:0}</style><p lang="{{ l }}">x</p><p lang="de">y</p>',
    '<style>[lang=de]{top:0}</style><p lang="{{ l }}">x</p><p lang="de" style="top: 0">y</p>',
  ],
  [
    'a value that may be empty at send time',
    '<style>p{color:red}</style><p style="color:{{ c }}">x</p>',
    '<p style="color: red; color: {{ c }}">x</p>',
  ],
  [
    'Blade directives between attributes',
    '<style>p{top:0}</style><p @disabled($a->b) @tone($a > 1)>x</p>',
    '<p @disabled($a->b) @tone($a > 1) style="top: 0">x</p>',
  ],
  ['the text of a translation', '<p>{% blocktrans %}Dear\n   <b>you</b>,  hi{% endblocktrans %}</p>'],
])

test('more delimiters come from the config', async () => {
  const source = '<p [[ if a > "b" ]] title="c">[[ a  b ]]</p>'
  expect((await build(source, { foreignTags: [['[[', ']]']] })).html).toBe(source)
})

examples('Outlook', [
  ['settings', '<!--[if mso]><xml><o:AllowPNG/><o:PixelsPerInch>96</o:PixelsPerInch></xml><![endif]-->'],
  [
    'a VML button is tracked like its link',
    '<!--[if mso]><v:rect href="https://a.test/"></v:rect><![endif]--><a href="https://a.test/">x</a>',
    '<!--[if mso]><v:rect href="https://a.test/?utm_source=news"></v:rect><![endif]--><a href="https://a.test/?utm_source=news">x</a>',
  ],
  ['a style of its own', '<!--[if mso]><style>.a{top:0}</style><![endif]--><p class="a">x</p>'],
  [
    'ghost columns',
    '<!--[if mso]><table><tr><td><![endif]--> <b>a</b> <!--[if mso | IE]></td></tr></table><![endif]-->',
  ],
])

examples('minifying', [['bare attributes', '<table><tr><td nowrap>a <input checked></td></tr></table>']])

examples('CSS', [
  [
    'a fallback in another rule',
    '<style>p{background:#fff}.a{background:linear-gradient(red,blue)}</style><p class="a">x</p>',
    '<p style="background: #fff; background: linear-gradient(red,blue)">x</p>',
  ],
  ['a list that picks out one client', '<style>_:-webkit-full-screen,.a{top:0}</style><p class="a">x</p>'],
  ['CSS in an HTML comment', '<style><!-- p{top:0} --></style><p>x</p>', '<p style="top: 0">x</p>'],
  ['AMP', '<style amp4email-boilerplate>body{visibility:hidden}</style><body>x</body>'],
  [
    'variables in a media-limited block',
    '<style>:root{--a:red}p{color:var(--a)}</style><style media="print">:root{--a:blue}</style><p>x</p>',
    '<style>@media print{p{color:blue!important} }</style><p style="color: red">x</p>',
  ],
  [
    'positions',
    '<style>b:nth-of-type(2n){top:0}:nth-last-child(-n + 1){left:0}i~b{right:0}</style><b></b><i></i><b></b>',
    '<b></b><i></i><b style="right: 0; left: 0; top: 0"></b>',
  ],
])

test('a property that cannot be inlined without changing the winner stays in the stylesheet, with a warning', async () => {
  const css = 'p{color:red;top:0}p:hover{color:blue}@media print{*{color:green!important}}'
  const { html, warnings } = await build(`<style>${css}</style><p>x</p>`)
  expect(html).toContain('p:hover{color:blue}')
  expect(html).toContain('<p style="top: 0">')
  expect(warnings).toMatchObject([{ code: 'cascade-conflict' }])
})

describe('URLs', () => {
  const hrefOf = async (url, more) => /href="(.*)"/.exec((await build(`<a href="${url}">x</a>`, more)).html)[1]

  test.for([
    ...['mailto:a@example.com', 'TEL:+1', 'sms:+1', 'cid:a', 'data:,a', '#top', '', '{{ url }}', '*|UNSUB|*'],
    ...['[unsubscribe]', '-url-', '%recipient.url%', ':url', '__URL__', '@Model.Url'],
    'https://example.com/?utm_source=own',
    'https://example.com/{% if a %}?b=1{% endif %}',
    'https://example.com/?a=1{% if b %}#c{% endif %}',
  ])('%j stays as it is', async url => {
    expect(await hrefOf(url)).toBe(url)
  })

  test.for([
    ['https://example.com/?q=a%2Bb+c&amp;d#e?f', 'https://example.com/?q=a%2Bb+c&amp;d&amp;utm_source=news#e?f'],
    ['https://example.com/?id=*|ID|*', 'https://example.com/?id=*|ID|*&utm_source=news'],
    ['/a.html', 'https://cdn.example.com/a.html?utm_source=news'],
  ])('%j becomes %j', async ([url, result]) => {
    expect(await hrefOf(url)).toBe(result)
  })

  test.for([
    ['https://example.com', 'https://example.com/a.png'],
    ['https://example.com/resize?file=', 'https://example.com/resize?file=a.png'],
  ])('the base %j gives %j', async ([baseURL, result]) => {
    expect(await hrefOf('a.png', { baseURL, urlParameters: false })).toBe(result)
  })

  test('a parameter whose name starts like an entity is not read as one', async () => {
    const url = await hrefOf('https://example.com/?a=1', { urlParameters: { reg_id: 2 } })
    expect(url).toBe('https://example.com/?a=1&amp;reg_id=2')
  })

  test('an attribute can have a base of its own', async () => {
    const baseURL = { attributes: { 'data-url': 'https://example.com/' } }
    expect((await build('<p data-url="a">x</p>', { baseURL })).html).toBe('<p data-url="https://example.com/a">x</p>')
  })

  test('a slash at the end of an unquoted URL belongs to it', async () => {
    const { html } = await render('<a href=https://example.com/a/>x</a>')
    expect(html).toBe('<a href="https://example.com/a/">x</a>')
  })
})

test.for([
  ['<div hidden>Preview &#847;&zwnj;&nbsp;&#8199;&#65279;&shy;</div><p>a &amp; b</p>', 'Preview\n\na & b'],
  ['<ul><li>a<ol start="3"><li>b<li value="7">c</ol></ul>', '- a\n  3. b\n  7. c'],
  ['<table><tr><th>A<th>B<th>C<tr><td>1<td><td>3</table>', 'A | B | C\n1 | | 3'],
  ['<table><tr><td>&bull;</td><td>Point</td></tr></table>', '• Point'],
  ['<a href="https://a.test">A</a><a href="https://b.test">B</a>', 'A (https://a.test) B (https://b.test)'],
  ['<a {% if a %}href="b"{% else %}href="c"{% endif %}>x</a>', 'x ({% if a %}b{% else %}c{% endif %})'],
  ['<!-- {% if a %} -->b<!-- {% endif %} -->', '{% if a %}b{% endif %}'],
])('the plain text of %s', async ([source, text]) => {
  expect((await render(source, { plaintext: true })).text).toBe(`${text}\n`)
})
