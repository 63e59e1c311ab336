import fc from 'fast-check'
import { expect, test } from 'vitest'
import { DEFAULT_LIMITS } from '../../dist/diagnostics/limits.js'
import { render } from '../../dist/index.js'
import { TagFinder } from '../../dist/syntax/foreign-tags.js'
import { parseHtml } from '../../dist/syntax/parse.js'
import { print } from '../../dist/syntax/print.js'
import { unshield } from '../../dist/syntax/shield.js'
import { LANGUAGES } from './support/languages.js'
import { forAll, joined, pick, several, sometimes } from './support/property.js'

const finder = new TagFinder()
const reprint = html => unshield(print(parseHtml(html, { finder, limits: DEFAULT_LIMITS })))

const foreign = fc.constantFrom(
  ...Object.values(LANGUAGES).flatMap(({ values, branches }) => [values, branches].flat(2)),
)
const text = fc.oneof(pick('word | a &amp; b | &nbsp; | 1 < 2 > 0 | né | 🎉 | 50% | $5 | ¤ | ¦ | a@b.c'), foreign)
const attribute = joined(' ', pick('title | DATA-x | xml:lang'), sometimes(joined('="', sometimes(text), '"')))
const attributes = several(attribute, 0, 2)
const loose = fc.oneof(
  joined(text, fc.constantFrom(' ', '\n  ')),
  joined('<img', attributes, '>'),
  pick(`<!-- a <b> -- c --> | <!DOCTYPE html> | <style>a > b { c: "<d>" }</style> | <o:p></o:p> | <v:fill a="b" /> | <o:AllowPNG/>
    <!--[if mso]><table><tr><td><![endif]--> | <!--[if gte mso 9]></td></tr></table><![endif]-->
    <!--[if !mso]><!--><br><!--<![endif]--> | <![if !mso]><br><![endif]>`),
)
const elementOf = content =>
  fc
    .tuple(pick('div | SPAN | b | v:rect'), attributes, several(content, 0, 3))
    .map(([tag, more, inside]) => `<${tag}${more}>${inside}</${tag}>`)
const balanced = several(fc.oneof(loose, elementOf(fc.oneof(loose, elementOf(loose)))), 1, 4)

test('well-formed markup comes out of a build as it went in', () =>
  forAll(balanced, 200, async html => {
    expect((await render(html, { useTransformers: false })).html).toBe(html)
  }))

test('unbalanced markup is printed as it was parsed', () => {
  const half = joined(pick('< | </'), pick('div | p | table | tr | td | li | b | body'), '>')
  return forAll(several(fc.oneof(half, half, loose), 1, 12), 300, async html => {
    expect(reprint(html)).toBe(html)
  })
})

test('shielding any text and restoring it gives the text', () => {
  const scrap = fc.oneof(pick(`{{ | }} | {% | %} | <% | %> | <? | ?> | *| | %% | " | ' | { | } | @if( | ) | <#a`), text)
  return forAll(several(fc.oneof(scrap, fc.string({ unit: 'binary', maxLength: 3 })), 0, 12), 500, async source => {
    expect(unshield(finder.shield(source))).toBe(source)
  })
})

test('no word of broken markup is lost', () => {
  const scrap = pick(
    `<p | <a | > | /> | </p> | < | " | ' | = | <!-- | --> | <! | {{ | }} | <% | %> | <style> | </style>`,
  )
  return forAll(several(fc.oneof(scrap, fc.constantFrom(' ', ' word ')), 1, 14), 500, async html => {
    expect(reprint(html).match(/word/g)).toEqual(html.match(/word/g))
  })
})
