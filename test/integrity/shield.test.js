import fc from 'fast-check'
import { expect, test } from 'vitest'
import { createCompiler } from '../../dist/index.js'
import { createProject } from '../support/project.js'
import { LANGUAGES } from './support/languages.js'
import { forAll, PRODUCTION } from './support/property.js'

/** VALUE stands for a tag that prints, and OPEN and CLOSE for the ends of a branch. */
const POSITIONS = [
  '<p class="a">Dear VALUE, OPEN welcome CLOSE</p>',
  '<img src="a.png" alt="VALUE" title=\'VALUE\'>',
  '<p title=VALUE class="a">x</p>',
  '<p class="a" OPEN title="x" CLOSE lang="en">x</p>',
  '<p class="a" VALUE>x</p>',
  '<p OPEN class="a" style="color: red" CLOSE>x</p>',
  '<p OPEN style="color: VALUE" CLOSE class="a">x</p>',
  '<p class="a VALUE b-VALUE OPEN b CLOSE">x</p>',
  '<p class="a" style="color: VALUE; margin: 0px VALUE">x</p>',
  '<p class="a" style="color: VALUE; color: VALUE; padding: 1px; VALUE">x</p>',
  '<p class="a" style="OPEN color: red; margin: 0; CLOSE padding: 0">x</p>',
  '<p class="a" style="color: OPEN red CLOSE; width: calc(VALUE * 1px)">x</p>',
  '<p class="loud" style="color: VALUE">x</p>',
  '<p style="--tone: VALUE; color: var(--tone)">x</p>',
  '<p class="a" style="background: url(VALUE); font-family: \'VALUE\', serif">x</p>',
  '<p class="a" style="background: url(\'img/VALUE.png\'); color: rgb(VALUE)">x</p>',
  '<style data-embed>.a { top: VALUE; mask: url("VALUE") }</style>',
  '<style>OPEN .a { top: 0 } CLOSE</style>',
  '<style>OPEN .absent { color: VALUE } CLOSE</style>',
  '<style>VALUE\n.a:hover { top: 0 }</style>',
  '<style>.a:hover { OPEN color: red; CLOSE top: 0 }</style>',
  '<style>.absent { OPEN color: red; CLOSE margin: 0 }</style>',
  '<style>@media (max-width: VALUE) { .a { top: VALUE !important } }</style>',
  '<style>.b-VALUE { color: red } /* VALUE */ @import url(VALUE);</style>',
  '<a href="VALUE">x</a>',
  '<a href="https://example.com/VALUE?a=VALUE&amp;b=1#VALUE">x</a>',
  '<a href="OPEN https://example.com/?a=1 CLOSE">x</a>',
  '<img src="VALUE" srcset="VALUE 1x, a/VALUE 2x" alt="">',
  '<table>OPEN<tr><td class="a">VALUE</td></tr>CLOSE</table>',
  '<table><tr>OPEN</tr><tr>CLOSE<td>x</td></tr></table>',
  'OPEN<div class="a">CLOSE x OPEN</div>CLOSE',
  '<!--[if mso]><v:rect href="VALUE" style="width:VALUE">OPEN x CLOSE</v:rect><![endif]-->',
  '<!-- OPEN --><p>x</p><!-- CLOSE -->',
  '<pre>  VALUE\n  VALUE</pre>',
  '<script type="application/ld+json">{ "a": "VALUE" }</script>',
  '<x-outer label="VALUE">OPEN VALUE CLOSE</x-outer>',
  '<x-inner title="VALUE" label="x" />',
]

const project = createProject({
  'components/outer.html':
    '<script props>module.exports = { label: props.label }</script><x-inner label="{{ label }}"><yield /></x-inner>',
  'components/inner.html':
    '<script props>module.exports = { label: props.label }</script><div class="a">{{ label }} <yield /></div>',
})
const compilers = [PRODUCTION, { ...PRODUCTION, minify: false, prettify: true }].map(config =>
  createCompiler(config, { root: project.root }),
)

/** Fills the positions with a language's tags, builds the email, and expects each tag once and in order. */
async function expectToPass(positions, { values, branches }, turn) {
  const tags = []
  const [open, close] = branches[turn % branches.length]
  const body = positions.join('\n').replace(/VALUE|OPEN|CLOSE/g, hole => {
    const tag = { OPEN: open, CLOSE: close }[hole] ?? values[(turn + tags.length) % values.length]
    tags.push(tag.trim())
    return tag
  })
  const head = '<style>.a { color: blue; padding: 2px } .b { margin: 1px } .loud { color: red !important }</style>'
  const source = `<!doctype html><html><head>${head}</head><body>${body}</body></html>`
  const { html } = await compilers[turn % compilers.length].render(source)

  const known = [...new Set(tags)].map(tag => tag.replace(/[^\w\s]/g, '\\$&'))
  expect(html.match(new RegExp(known.join('|'), 'g')), `${body}\nbecame\n${html}`).toEqual(tags)
}

test.for(Object.keys(LANGUAGES))('%s passes through in every position', async name => {
  const language = LANGUAGES[name]
  for (const position of POSITIONS) {
    for (const turn of language.values.keys()) await expectToPass([position], language, turn)
  }
})

test('tags pass through in any mix of positions', () =>
  forAll(
    fc.tuple(
      fc.array(fc.constantFrom(...POSITIONS), { minLength: 2, maxLength: 8 }),
      fc.constantFrom(...Object.values(LANGUAGES)),
      fc.nat(60),
    ),
    100,
    mix => expectToPass(...mix),
  ))
