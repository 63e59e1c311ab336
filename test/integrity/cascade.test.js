import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { createCompiler } from '../../dist/index.js'
import { chromiumPath } from '../support/browser.js'
import { forAll, joined, pick, several, sometimes } from './support/property.js'
import { useViewer } from './support/viewer.js'

const FAMILIES = [
  `color: red | color: #00f | COLOR: rgb(1 2 3 / 50%) | color: inherit | color: green; color: nonsense(1)`,
  `margin: 1px | margin: 2px 0px | margin-top: 3px | margin-left: 4px | margin-right: 5px; margin-bottom: 6px
   margin-inline: 7px | margin-block-start: calc(4px * 2)`,
  `padding: 1px 2px 3px | padding-top: 4px; padding-right: 5px | padding-bottom: 6px; padding-left: 0px | padding: 0`,
  `border: 1px solid red | border-top: 2px dashed blue | border-width: 3px | border-style: dotted | border-color: green
   border-top-color: gold | border-left-width: 0 | border-radius: 2px | border-top-left-radius: 3px`,
  `font: italic 12px/20px 'A;B', serif | font-size: 14px | line-height: 2 | font-family: 'Noto Serif', serif
   font-weight: bold | font-family: 'a}b  0px'`,
  `background: red | background-color: blue | background-image: url(data:image/gif;base64,R0lGODlhAQABAAAAACw=)
   background: url('data:image/svg+xml;utf8,%3Csvg a=(0px);%3E') | background-color: #123; background-color: rgba(1,2,3,.5)`,
  `display: none | display: block | display: inline-block | text-decoration: underline | text-decoration-color: red
   inset: 1px | top: 2px | gap: 3px | row-gap: 4px`,
]
const VARIABLES = `--ink: red | --ink: blue | --ink: var(--other, gold) | --other: green | color: var(--ink, teal)
  color: var(--other, navy) | background-color: var(--ink, pink) | color: black`
const PROPERTIES = `color margin padding border-top border-right border-bottom border-left border-radius font-style
  font-size font-family font-weight line-height background-color background-image display text-decoration top
  row-gap`.split(/\s+/)

const compound = fc.oneof(
  { weight: 4, arbitrary: pick('.a | .b | .c | div | *') },
  pick(`p | span | td | TD | tbody | body | #x | .a.b | div.a | .unused | [title] | [title="a,b"] | [class~=b]
    [class="a b"] | [class^=c] | :not(.a) | :is(.b, #x) | :where(.c) | :first-child | .a:last-child | :nth-child(2)
    :has(> .b) | .a:hover | :not(:hover) | .w-1\\/2 | :root | :empty | .b::before`),
)
const combinator = fc.constantFrom(' ', ' ', ' > ', ' + ', ' ~ ')
const selector = joined(sometimes(joined(compound, combinator), 3), compound)
const query = pick(`@media (max-width: 600px) | @media (min-width: 601px) | @media screen | @media print
  @supports (color: red)`)
const classes = pick('a | b | c | a b | b c | a b c | c other | w-1/2 a')

/** The declarations of one email are of one family, so that they compete. */
function emailsOf(family) {
  const declarations = several(joined(pick(family), sometimes(' !important', 5)), 1, 2, '; ')
  const rule = joined(several(selector, 1, 2, ', '), ' { ', declarations, ' }\n')
  const item = fc.oneof({ weight: 3, arbitrary: rule }, joined(query, ' { ', rule, '}\n'))
  const placement = sometimes(pick('media="(max-width: 600px)" | media="screen" | media="print" | data-embed'), 5)
  const style = joined('<style ', placement, '>\n', several(item, 1, 5), '</style>')
  const attributes = joined(
    sometimes(joined(' class="', classes, '"'), 2),
    sometimes(
      pick('id="x" | title="a,b"').map(text => ` ${text}`),
      5,
    ),
    sometimes(joined(' style="', declarations, '"'), 4),
  )
  const element = (tag, content) => joined(`<${tag}`, attributes, '>', content, `</${tag}>`)
  const leaf = fc.oneof(element('p', 'text'), element('span', 'text'), element('div', ''))
  const cell = content => joined('<table><tbody><tr>', element('td', content), '</tr></tbody></table>')
  const branch = content => fc.oneof(leaf, element('div', content), cell(content))
  const body = several(branch(several(branch(leaf), 1, 2)), 1, 3)
  return joined('<!doctype html><html><head>', several(style, 1, 2), '</head><body>', body, '</body></html>')
}

describe.skipIf(!chromiumPath)('computed styles in Chromium', () => {
  const expectSame = useViewer()
  const configs = fc.constantFrom(
    { css: { inline: true, purge: true, shorthand: true }, minify: true },
    { css: { inline: true } },
    { css: { inline: { removeInlinedSelectors: false } } },
    { css: { purge: true } },
  )
  const prove = async (emails, runs) => {
    const counts = { compared: 0, warned: 0 }
    await forAll(fc.tuple(emails, configs), runs, async ([source, config]) => {
      const { html, warnings } = await createCompiler({ ...config, attributes: { add: false } }).render(source)
      // Where a variable cannot be replaced without a loss, the build has to say so.
      const isWarned = warnings.some(({ code }) => code === 'unresolved-variable')
      counts[isWarned ? 'warned' : 'compared']++
      if (!isWarned) await expectSame(source, html, PROPERTIES)
    })
    expect(counts.warned).toBeLessThan(counts.compared)
  }

  test('are the same after inlining and purging', () => prove(fc.oneof(...FAMILIES.map(emailsOf)), 80))

  test('are the same after variables are resolved', () => prove(emailsOf(VARIABLES), 30))
})
