import { expect, test } from 'vitest'
import { codesOf, findingsOf, PRODUCTION, page, placesOf } from './support.js'

const LINK = '<a href="#">Open</a>'
const PHOTO = '<img src="http://example.com/a.png">'

test('the config and the front matter silence codes', async () => {
  const files = {
    'emails/a.html': page(LINK + PHOTO),
    'emails/b.html': `---\ncheck: { ignore: [missing-alt] }\n---\n${page(LINK + PHOTO)}`,
  }
  expect(await placesOf(files, { check: { ignore: ['placeholder-url', 'insecure-url'] } })).toEqual([
    'missing-alt emails/a.html:2',
  ])
})

test('a comment silences the next element with all that is in it, and no more', async () => {
  const body = `<!-- mail-check-ignore -->\n<!-- a note -->\n<div>\n<div>${PHOTO}</div>\n${LINK}</div>${LINK}`
  expect(await findingsOf({ 'emails/a.html': page(body) }, PRODUCTION)).toMatchObject([{ line: 6, column: 36 }])
})

test('a comment with codes silences only those, and may give a reason', async () => {
  expect(await codesOf(`<!-- mail-check-ignore missing-alt, form: it is a pixel -->${PHOTO}`)).toEqual(['insecure-url'])
})

test('a comment works in a component, even for a value that was passed to it', async () => {
  const files = {
    'emails/a.html': page('<x-action href="#" />'),
    'components/action.html': '<!-- mail-check-ignore placeholder-url -->\n<a>Open</a>',
  }
  expect(await placesOf(files, PRODUCTION)).toEqual([])
})

test('a comment before one use of a component leaves the other uses', async () => {
  const files = {
    'emails/a.html': page('<!-- mail-check-ignore --><x-action />\n<x-action />'),
    'components/action.html': LINK,
  }
  expect(await findingsOf(files)).toMatchObject([{ file: 'components/action.html', chain: [{ line: 3 }] }])
})

test('a CSS comment silences the next declaration or rule', async () => {
  const files = {
    'emails/a.html': page('<style>@import "site.css";</style><p class="a b">Text</p>'),
    'site.css': `/* mail-check-ignore */\n.a { float: left; margin: -1px }
      .b {\n/* mail-check-ignore unsupported-css */\nposition: fixed;\ndisplay: grid }`,
  }
  expect(await placesOf(files, PRODUCTION)).toEqual(['unsupported-css site.css:6'])
})

test('a comment can silence a conditional, a warning of the build, and a whole file', async () => {
  expect(await codesOf('<!-- mail-check-ignore --><!--[if mso]><table><![endif]-->')).toEqual([])
  expect(await codesOf('<span>Text')).toEqual(['unclosed-tag'])
  expect(await codesOf('<!-- mail-check-ignore unclosed-tag --><span>Text')).toEqual([])
  const long = 'Some words.\n'.repeat(9000)
  expect(await codesOf(`${LINK}${long}<!-- mail-check-ignore-file gmail-clipping placeholder-url -->`)).toEqual([])
})

test('an error of the build cannot be silenced', async () => {
  expect(await codesOf('<x-none />', { check: { ignore: 'missing-component' } })).toEqual(['missing-component'])
})

test('a misspelt code is reported', async () => {
  const files = { 'emails/a.html': page('<!-- mail-check-ignore mising-alt --><p>Text</p>') }
  expect(await findingsOf(files, { check: { ignore: 'scripts' } })).toMatchObject([
    { code: 'unknown-ignore-code', hint: 'Did you mean script?' },
    { code: 'unknown-ignore-code', hint: 'Did you mean missing-alt?', line: 2 },
  ])
})
