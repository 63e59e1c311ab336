import { describe, expect, test } from 'vitest'
import { findingsOf, PRODUCTION, page, placesOf } from './support.js'

const BUTTON = '<script props>\nmodule.exports = { href: props.href }\n</script>\n<a href="{{ href }}">Open</a>'
const PHOTO = '<p>\n<img src="https://example.com/a.png">\n</p>'

describe.each([
  ['as written', {}],
  ['inlined and minified', PRODUCTION],
  ['after replaceStrings', { ...PRODUCTION, replaceStrings: { Hello: 'Hi' } }],
  ['after afterTransformers', `{ css: { inline: true }, afterTransformers: ({ html }) => html + '<!-- sent -->' }`],
])('a finding points at its source, %s', (_, config) => {
  test('in a component, with the tags that led there', async () => {
    const files = { 'emails/a.html': page('\n<x-photo />'), 'components/photo.html': PHOTO }
    expect(await findingsOf(files, config)).toMatchObject([
      { code: 'missing-alt', file: 'components/photo.html', line: 2, chain: [{ file: 'emails/a.html', line: 3 }] },
    ])
  })

  test('where a value was passed or defined', async () => {
    const body = '<x-action\n href="#" />\n<x-action href="{{ page.url }}" />\n<x-action href="" />'
    const files = { 'emails/a.html': `---\nurl: /help\n---\n${page(body)}`, 'components/action.html': BUTTON }
    expect(await placesOf(files, config)).toEqual([
      'relative-link emails/a.html:2',
      'placeholder-url emails/a.html:6',
      'empty-url emails/a.html:8',
    ])
  })

  test('at the declaration, in a style attribute, a <style> or an imported file', async () => {
    const style = '<style>\n@import "site.css";\n.a { color: #111 }\n.a {\n  color: #000;\n  float: left;\n}\n</style>'
    const body = `${style}\n<p class="a b" style="color: #000;\n  margin: -4px">Text</p>`
    const files = { 'emails/a.html': page(body), 'site.css': '.c { position: fixed }\n.b {\n  position: fixed;\n}' }
    expect(await placesOf(files, config)).toEqual([
      'unsupported-css emails/a.html:7',
      'unsupported-css emails/a.html:11',
      'unsupported-css site.css:3',
    ])
  })

  test('at a ghost table and a conditional', async () => {
    const files = { 'emails/a.html': page('<!--[if mso]></table><![endif]-->\n<!--<![endif]-->') }
    expect(await placesOf(files, config)).toEqual([
      'unbalanced-ghost-table emails/a.html:2',
      'unbalanced-conditional emails/a.html:3',
    ])
  })
})

test('a finding points at the Tailwind class, in the component or where it was passed', async () => {
  const style = '<style>@tailwind utilities;\n.box {\n@apply absolute }</style>'
  const files = {
    'emails/a.html': page(`${style}\n<x-card\n class="sm:grid text-centre box" />`),
    'components/card.html': '<div\n  class="text-center\n    float-left hover:underline">Text</div>',
  }
  const findings = await findingsOf(files, PRODUCTION)
  expect(findings.map(({ code, file, line, column }) => `${code} ${file}:${line}:${column}`)).toEqual([
    'unsupported-css components/card.html:3:5',
    'unsupported-css emails/a.html:4:1',
    'unsupported-css emails/a.html:6:9',
    'unknown-class emails/a.html:6:17',
  ])
  expect(findings.at(-1).hint).toBe('Did you mean text-center?')
})

test('a finding points into Markdown, and at the source of what a hook rewrote', async () => {
  const files = { 'emails/a.html': page('<md>\n# Title\n\n[Help](/help)\n</md>\n<x-action />') }
  files['components/action.html'] = '\n<a href="http://example.com/">Open</a>'
  const places = ['insecure-url components/action.html:2', 'relative-link emails/a.html:5']
  expect(await placesOf(files)).toEqual(places)
  expect(await placesOf(files, `{ afterRender: ({ html }) => html + ' ' }`)).toEqual(places)
})

test('what a hook adds or mends counts', async () => {
  const config = `{ afterTransformers: ({ html }) => html.replace('http:', 'https:') + '<script>go()</script>' }`
  const files = { 'emails/a.html': page('<a href="http://example.com/">Open</a>') }
  expect(await placesOf(files, config)).toEqual(['script emails/a.html'])
})

test('a finding that many uses and emails share is told once', async () => {
  const email = page('<x-photo /><each loop="n in [1, 2]"><x-photo /></each>')
  const findings = await findingsOf({ 'emails/a.html': email, 'emails/b.html': email, 'components/photo.html': PHOTO })
  expect(findings).toHaveLength(1)
  expect(findings[0].hint).toContain('Found in emails/a.html, emails/b.html.')
})

test('every locale and entry is checked, and a finding says which have it unless all do', async () => {
  const body = `${PHOTO}\n<a href="{{ t('help') }}">Help</a>\n<a href="{{ story.url }}">Story</a>`
  const files = {
    'emails/a.html': `---\npath: "{{ story.slug }}.html"\n---\n${page(body)}`,
    'locales/en.json': '{ "help": "https://example.com/help" }',
    'locales/de.json': '{ "help": "#" }',
    'data/story.csv': 'slug,url\none,https://example.com/\ntwo,http://example.com/\n',
  }
  const findings = await findingsOf(files, { i18n: { locales: ['en', 'de'] } })
  expect(findings.map(({ code, line, hint }) => [code, line, /Found in .*/.exec(hint)?.[0]])).toEqual([
    ['missing-alt', 6, undefined],
    ['placeholder-url', 8, 'Found in emails/a.html (de/one, de/two).'],
    ['insecure-url', 9, 'Found in emails/a.html (en/two, de/two).'],
  ])
})
