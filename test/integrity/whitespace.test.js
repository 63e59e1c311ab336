import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { createCompiler } from '../../dist/index.js'
import { chromiumPath } from '../support/browser.js'
import { forAll, joined, pick, several, sometimes } from './support/property.js'
import { useViewer } from './support/viewer.js'

const STYLE = `<style>
  .column { display: inline-block; width: 80px }
  .pre { white-space: pre }
  .label::before { content: "a  b" }
  .mark::after { content: "*" }
  .bare:empty { padding: 3px }
  @media (max-width: 600px) { .phone { display: inline !important } .lines { white-space: pre-line } }
</style>`

const space = fc.constantFrom('', '', ' ', '\n', '\n    ', ' \t ', '\n\n')
const word = pick(`one | two | &nbsp; | a&amp;b | 1 < 2 | né\u00A0e | \u2003x | <br> | <img width="9" height="9" alt="">
  <!-- note --> | <!--[if mso]><table><tr><td><![endif]--> | <!--[if !mso]><!-->x<!--<![endif]--> | <wbr>`)
const attributes = sometimes(
  pick(`class="column" | class="pre" | class="phone" | class="lines" | class="label" | class="mark" | class="bare"
    hidden | align="left" | style="display:inline" | style="display: inline-block" | style="display:block"
    style="display:none" | style="display:flex" | style="display:table-cell" | style="display:contents"
    style="float:right" | style="position:absolute" | style="white-space:pre-wrap" | style="white-space: nowrap"
    style="white-space:normal" | title="a  > b"`).map(text => ` ${text}`),
)
const element = (tags, content) =>
  fc.tuple(pick(tags), attributes, content).map(([tag, more, inside]) => `<${tag}${more}>${inside}</${tag}>`)
const run = (part, most) => joined(space, several(joined(part, space), 0, most))

const inline = fc.oneof(word, element('span | b | font | code | SPAN', run(word, 2)))
const paragraph = fc.oneof(inline, element('p | h1 | pre', run(inline, 3)), element('textarea', run(pick('a | b'), 2)))
const container = content =>
  fc.oneof(
    paragraph,
    element('div | center | blockquote', run(content, 3)),
    element('ul', run(element('li', run(content, 2)), 2)),
    element('table', run(element('tr', run(element('td', run(content, 2)), 2)), 2)),
  )
const emailOf = body =>
  joined('<!doctype html>\n<html>\n<head>\n', STYLE, '\n</head>\n<body>', body, '</body>\n</html>\n')

/** Short boxes side by side, where every space between them can show. */
const neighbours = fc
  .array(joined(fc.oneof(element('div | p', joined(space, 'a', space)), pick('word | <b>b</b>')), space), {
    minLength: 8,
    maxLength: 12,
  })
  .map(parts => parts.join(''))

const long = fc.oneof(
  pick('word | größer | 日本語 | 🎉').map(text => `${text} `.repeat(260)),
  pick('<b>x</b> | <span title="a b">y</span> | <i>z</i><br> | <!--c--> | <wbr>').map(text => text.repeat(220)),
  fc.constant(`<p style="${"font-family:'A B',serif;".repeat(60)}">styled</p>`),
  fc.constant(`<p class="${'name '.repeat(250)}">classes</p>`),
  fc.constant(`<img alt="" width="9" height="9" srcset="${'data:,a 1x, '.repeat(100)}">`),
  fc.constant(`<pre>${'<b>a  b</b>'.repeat(120)}</pre>`),
  fc.constant(`<!-- it's <a b=" ${'note '.repeat(250)}-->`),
  fc.constant(`<!--[if mso]>${'<td width="1">a</td>'.repeat(70)}<![endif]-->`),
  fc.constant(`<style>${'.pre>.a,.b{color:red}'.repeat(70)}</style>`),
)

describe.skipIf(!chromiumPath)('text and boxes in Chromium', () => {
  const expectSame = useViewer()
  const formats = [
    { minify: true },
    { prettify: true },
    { minify: { lineLengthLimit: 40, removeHTMLComments: true } },
    { minify: { removeLineBreaks: false } },
  ]
  const build = async (source, format) =>
    (await createCompiler({ ...format, attributes: { add: false } }).render(source)).html

  test('stay in place when an email is minified or prettified', () =>
    forAll(
      fc.tuple(emailOf(run(container(container(paragraph)), 3)), fc.constantFrom(...formats)),
      60,
      async ([source, format]) => {
        await expectSame(source, await build(source, format))
      },
    ))

  test('stay in place between inline blocks, floats and hidden boxes', () =>
    forAll(fc.tuple(emailOf(neighbours), fc.constantFrom(...formats)), 50, async ([source, format]) => {
      await expectSame(source, await build(source, format))
    }))

  test('stay in place when lines are broken at 998 bytes', () =>
    forAll(
      fc.tuple(emailOf(several(joined(long, paragraph), 1, 2)), fc.constantFrom({}, ...formats)),
      15,
      async ([source, format]) => {
        const html = await build(source, format)
        expect(html.split('\n').filter(line => Buffer.byteLength(line) > 998)).toEqual([])
        await expectSame(source, html)
      },
    ))
})
