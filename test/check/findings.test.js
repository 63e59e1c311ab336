import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { CHECK_CODES } from '../../dist/diagnostics/check-codes.js'
import { codesOf, findingsOf, PRODUCTION, page, placesOf } from './support.js'

const link = url => `<a href="${url}">Open</a>`
const image = url => `<img src="${url}" alt="A boat">`
const styled = css => `<div style="${css}">Text</div>`
const mso = (html, condition = 'mso') => `<!--[if ${condition}]>${html}<![endif]-->`
const notMso = html => `<!--[if !mso]><!-->${html}<!--<![endif]-->`
const [OPEN, CLOSE] = ['<table><tr><td>', '</td></tr></table>']

/** For each code: markup that gives it and nothing else, and markup close to that which is sound. */
const CASES = {
  'unsupported-css': {
    faulty: [
      ...[
        'display:flex',
        'display: GRID',
        'position:absolute',
        'float:left',
        'margin:0 -8px',
        'padding-inline:8px',
        'transform:rotate(3deg)',
        'width:calc(100% - 8px)',
        'font-size:clamp(12px,2vw,20px)',
        'padding:1rem;font-size:2rem',
        'background:linear-gradient(#fff,rgb(0,0,0))',
        'background:url(https://example.com/a.png) no-repeat',
      ].map(styled),
      `<link rel="stylesheet" href="https://fonts.example.com/?family=Fancy+Sans:400">${styled("font-family:'Fancy Sans'")}`,
      '<style>@media (max-width:600px){.a{display:grid}}</style><p class="a">Text</p>',
      `<style>@font-face{font-family:Fancy;src:url(https://example.com/f.woff2)}</style>${styled('font-family:Fancy')}`,
    ],
    sound: [
      ...[
        'border-radius:8px;box-shadow:0 1px 2px #000;opacity:.9;transition:all 1s;max-width:600px;position:relative',
        'width:200px;width:calc(100% - 8px)',
        'display:flex;display:block',
        'display:none;position:absolute',
        'background:#fff linear-gradient(#fff,#eee)',
        'background-color:#fff;background-image:url(https://example.com/a.png)',
        'font-family:Arial',
      ].map(styled),
      `<style>@font-face{font-family:Fancy;src:local(Arial)}</style>${styled('font-family:Arial')}`,
      notMso(styled('display:flex')),
      `${mso(OPEN)}${styled('float:left')}${mso(CLOSE)}`,
      '<table align="left" style="float:left"><tr><td>Text</td></tr></table>',
      '<style>@supports (display:grid){.a{display:grid}} .a:hover{transform:scale(2)}</style><p class="a">Text</p>',
      '<style>@media (max-width:600px){.a{display:flex}}</style><p class="a">Text</p>',
    ],
  },
  'unsupported-html': {
    faulty: [
      '<svg viewBox="0 0 1 1"><path d="M0 0"/></svg>',
      '<video src="https://example.com/a.mp4"></video>',
      '<iframe src="https://example.com/"></iframe>',
      '<link rel="stylesheet" href="https://example.com/site.css">',
    ],
    sound: [
      `<video src="https://example.com/a.mp4">${image('https://example.com/a.png')}</video>`,
      '<link rel="stylesheet" href="https://fonts.example.com/css?family=Inter">',
    ],
  },
  'unsupported-image': {
    faulty: ['https://example.com/a.svg', 'https://example.com/a.WEBP?v=2', 'data:image/png;base64,AAAA'].map(image),
    sound: [image('https://example.com/a.webp?format=png'), notMso(image('https://example.com/a.webp'))],
  },
  'unbalanced-conditional': {
    faulty: [
      '<!--[if !mso]><!--><p>Text</p>',
      '<p>Text</p><!--<![endif]-->',
      '<!--[if mso]><p>Text</p>-->',
      mso('<!-- note --><p>Text</p>'),
    ],
    sound: [
      notMso('<p>Text</p>'),
      '<!--[if !mso]><!-- --><p>Text</p><!--<![endif]-->',
      '<![if !mso]><p>Text</p><![endif]>',
      mso('<![if !vml]><p>Text</p><![endif]>'),
      '<outlook><p>Text</p></outlook><not-outlook><p>Text</p></not-outlook>',
    ],
  },
  'unbalanced-ghost-table': {
    faulty: [
      mso(OPEN),
      mso(CLOSE),
      mso(OPEN) + mso('</td></tr>'),
      mso(CLOSE) + mso('<tr><td>'),
      mso(OPEN) + mso('</tr></table>'),
      mso(OPEN, 'gte mso 15') + mso(CLOSE),
      mso('<v:rect><v:textbox>') + mso('</v:textbox>'),
      `{% if a %}${mso(OPEN)}{% endif %}`,
    ],
    sound: [
      mso(OPEN, '(gte mso 9)|(IE)') + mso('</td><td>') + mso(CLOSE),
      mso(OPEN, 'lt mso 15') + mso(OPEN, '!(lt mso 15)') + mso(CLOSE),
      `${OPEN}Left${mso('</td><td>')}Right${CLOSE}`,
      `${mso('<div>')}${notMso('<div>')}Text</div>`,
      `<div>${mso(OPEN)}</div><div>${mso(CLOSE)}</div>`,
      mso('<table><tr><td>Text</table>'),
      `{% if a %}${mso(OPEN)}{% else %}${mso(OPEN)}{% endif %}${mso(CLOSE)}`,
    ],
  },
  'empty-url': {
    faulty: [link(''), link(' '), link('mailto:'), link('https://'), image(''), '<a>Open</a>', '<img alt="A boat">'],
    sound: ['<a name="end"></a>', '<a {% if a %}href="https://example.com/"{% endif %}>Open</a>'],
  },
  'placeholder-url': {
    faulty: [link('#'), link('TODO'), link('#nowhere'), image('https://via.placeholder.com/600')],
    sound: [`${link('#end')}<p id="end">End</p>`, link('#top'), link('https://example.com/todo')],
  },
  'malformed-url': {
    faulty: [
      ...['htps://example.com', 'https//example.com', 'https:/example.com', 'https://exa mple.com'].map(link),
      ...['https://https://example.com', 'mailto:nobody', '//example.com/'].map(link),
    ],
    sound: ['mailto:?subject=Hi', 'mailto:a@example.com', 'tel:+15550100', 'myapp://open'].map(link),
  },
  'insecure-url': {
    faulty: [
      link('http://example.com/'),
      link('http://example.com/@{{ id }}'),
      '<img src="https://example.com/a.png" srcset="https://example.com/a.png 1x, http://example.com/b.png 2x" alt="">',
      mso('<v:rect><v:fill src="http://example.com/a.png" /></v:rect>'),
      '<style>.a{background:#fff url(http://example.com/a.png)}</style><p class="a">Text</p>',
    ],
    sound: ['<p xmlns="http://www.w3.org/1999/xhtml">http://example.com/</p>'],
  },
  'localhost-url': {
    faulty: [
      ...['http://localhost:3000/', 'https://127.0.0.1/', 'http://[::1]/', 'http://localhost:@{{ port }}/'].map(link),
      ...['https://192.168.1.4/a.png', 'file:///tmp/a.png', 'C:\\pictures\\a.png'].map(image),
    ],
    sound: [link('https://localhost.example.com/'), link('https://example.com/?from=localhost')],
  },
  'relative-link': {
    faulty: ['/account', 'www.example.com', 'help@example.com', '/orders/@{{ id }}', 'my%20first%20page.html'].map(
      link,
    ),
    sound: [
      ...['@{{ url }}', '@{{ host }}/a', 'https://@{{ host }}/a', 'http@{{ s }}://example.com', '#@{{ id }}'],
      ...['*|UNSUB|*', '%%view_url%%', '%unsubscribe_url%', '[unsubscribe]', '${url}', '$url', '-url-', '<%= url %>'],
      ...['{% url "a" %}', '<?php echo $url ?>', 'mailto:@{{ to }}', '{url}', '[%url%]'],
    ].map(link),
  },
  'missing-image': {
    faulty: [image('images/none.png'), '<table background="none.png"><tr><td>Text</td></tr></table>'],
    sound: [image('cid:logo'), image('@{{ avatar }}')],
  },
  'missing-alt': {
    faulty: [
      '<img src="https://example.com/a.png">',
      '<a href="https://example.com/"><img src="https://example.com/a.png" alt=""></a>',
    ],
    sound: [
      '<img src="https://example.com/a.png" alt="">',
      '<img src="https://example.com/a.png" alt="@{{ name }}">',
      '<img src="https://example.com/a.gif" width="1" height="1">',
      '<a href="https://example.com/"><img src="https://example.com/a.png" alt=""> Shop</a>',
    ],
  },
  'low-contrast': {
    faulty: [
      styled('color:#aaa'),
      styled('color:rgba(0,0,0,.2)'),
      styled('background:navy'),
      '<table bgcolor="#222222"><tr><td><font color="#333333">@{{ name }}</font></td></tr></table>',
      '<style>.a{color:#fff} .b{background-color:gold}</style><div class="b"><p class="a">Text</p></div>',
    ],
    sound: [
      styled('color:#fff;background:#4338ca'),
      styled('color:#fff;background:#eee url(https://example.com/a.png)'),
      styled('color:#fff;background-color:@{{ brand }}'),
      styled('color:#fff;display:none'),
      styled('color:#fff;font-size:1px'),
      '<p style="color:#fff" class="@{{ theme }}">Text</p>',
      '<p style="color:#eee">&zwj; &bull; {% if a %}{% endif %}</p>',
      '<style>@media (prefers-color-scheme:dark){.a{color:#fff!important}}</style><p class="a">Text</p>',
    ],
  },
  script: {
    faulty: ['<script>go()</script>', '<p onclick="go()">Text</p>', link('javascript:void(0)')],
    sound: ['<script type="application/ld+json">{}</script>'],
  },
  form: {
    faulty: ['<form action="https://example.com/"><input name="a"></form>', '<textarea></textarea>'],
    sound: ['<input type="checkbox" id="menu">'],
  },
  'unknown-class': {
    faulty: ['<p class="nothing">Text</p>', '<p class="@{{ kind }} nothing">Text</p>'],
    sound: [
      '<p class="btn-@{{ kind }} {% if a %}on{% endif %} group ExternalClass">Text</p>',
      `${mso('<style>.a{color:red}</style>')}<p class="a">Text</p>`,
      '<style>[class*="col-"]{width:100%}</style><p class="col-2">Text</p>',
      '<style>{% include "site.css" %}</style><p class="theirs">Text</p>',
    ],
  },
}

describe.each(Object.entries(CASES))('%s', (code, { faulty, sound }) => {
  const emailsOf = bodies => Object.fromEntries(bodies.map((body, index) => [`emails/${index}.html`, page(body)]))

  test.each([
    ['as written', {}],
    ['inlined and minified', PRODUCTION],
  ])('%s', async (_, config) => {
    const bodies = [...faulty, ...sound]
    const findings = await findingsOf(emailsOf(bodies), config)
    const found = bodies.map((body, index) => [
      body,
      findings.filter(({ file }) => file === `emails/${index}.html`).map(one => `${one.code}:${one.line}`),
    ])
    expect(found).toEqual([...faulty.map(body => [body, [`${code}:2`]]), ...sound.map(body => [body, []])])
  })
})

test('a conditional that runs into the next one is reported where it starts', async () => {
  const files = { 'emails/a.html': page(`<!--[if mso]>${OPEN}\n<p>Text</p>\n${mso(CLOSE)}`) }
  expect(await placesOf(files)).toContain('unbalanced-conditional emails/a.html:2')
})

test('the lone half of a ghost table is told from its sound neighbours', async () => {
  const body = `${mso(OPEN)}\n<div>\n${mso(OPEN)}\n</div>\n${mso(CLOSE)}`
  expect(await placesOf({ 'emails/a.html': page(body) })).toEqual(['unbalanced-ghost-table emails/a.html:4'])
})

test('an email needs a language and a title', async () => {
  const files = { 'emails/a.html': '<!DOCTYPE html>\n<html lang="">\n<head>\n<title> </title></head></html>' }
  expect(await placesOf(files)).toEqual(['missing-lang emails/a.html:2', 'missing-title emails/a.html:4'])
})

test('a layout table needs a role, unless the build gives it one', async () => {
  const withoutDefaults = { attributes: { add: false } }
  expect(await codesOf(`${OPEN}Text${CLOSE}`, withoutDefaults)).toEqual(['missing-table-role'])
  expect(await codesOf('<table><tr><th>Price</th></tr></table>', withoutDefaults)).toEqual([])
  expect(await codesOf(`${OPEN}Text${CLOSE}`)).toEqual([])
})

test('check.contrast raises the bar for small text only', async () => {
  const strict = { check: { contrast: 4.5 } }
  expect(await codesOf(styled('color:#777'))).toEqual([])
  expect(await codesOf(styled('color:#777'), strict)).toEqual(['low-contrast'])
  expect(await codesOf(styled('color:#767676'), strict)).toEqual([])
  expect(await codesOf(styled('color:#777;font-size:24px'), strict)).toEqual([])
})

describe('Gmail', () => {
  const css = bytes => `<style>p:hover{content:"${'x'.repeat(bytes)}"}</style>`

  test('drops the style block that passes 16 KB', async () => {
    const files = { 'emails/a.html': page(`${css(9000)}\n${mso(css(9000))}\n${css(9000)}`) }
    expect(await placesOf(files)).toEqual(['gmail-style-limit emails/a.html:4'])
    expect(await codesOf(css(9000) + mso(css(9000)))).toEqual([])
    expect(await placesOf(files, {}, { clients: ['outlook'] })).toEqual([])
  })

  test('clips a long email', async () => {
    const body = 'Some words.\n'.repeat(9000)
    expect(await codesOf(body)).toEqual(['gmail-clipping'])
    expect(await codesOf(body, {}, { clients: ['apple-mail'] })).toEqual([])
  })
})

describe('local images', () => {
  const config = { build: { static: { source: 'assets/**/*', destination: 'images' } } }
  const project = url => ({
    'emails/news/a.html': page(image(url)),
    'emails/news/beside it.png': '',
    'assets/static.png': '',
    'photos/root.png': '',
  })

  test.each(['beside%20it.png?v=1', '../images/static.png', '/images/static.png', 'photos/root.png'])(
    '%s is found, but is relative',
    async url => expect(await placesOf(project(url), config)).toEqual(['relative-image emails/news/a.html:2']),
  )

  test('may stay relative in the local build of a project that has a production one', async () => {
    const files = { ...project('photos/root.png'), 'config.production.js': 'export default { minify: true }' }
    expect(await placesOf(files)).toEqual([])
    expect(await placesOf(files, {}, { env: 'production' })).toEqual(['relative-image emails/news/a.html:2'])
  })

  test('behind a baseURL, one is missed only if its folder is in the project', async () => {
    const hosted = { baseURL: 'https://example.com/' }
    expect(await placesOf(project('photos/root.png'), hosted)).toEqual([])
    expect(await placesOf(project('uploads/a.png'), hosted)).toEqual([])
    expect(await findingsOf(project('photos/rot.png'), hosted)).toMatchObject([
      { code: 'missing-image', severity: 'warning', hint: 'Did you mean root.png?' },
    ])
  })
})

describe('clients', () => {
  const messageOf = async (css, clients, config) =>
    (await findingsOf({ 'emails/a.html': page(styled(css)) }, config, { clients }))[0]?.message

  test('only the chosen ones count', async () => {
    expect(await messageOf('display:flex')).toBe('display: flex does not work in Outlook (Windows).')
    expect(await messageOf('display:flex', ['gmail,apple-mail'])).toBeUndefined()
    expect(await messageOf('display:grid', ['*.ios'])).toContain('Gmail (iOS)')
  })

  test('the flag takes the place of the config', async () => {
    const config = { check: { clients: ['apple-mail'] } }
    expect(await messageOf('display:grid', undefined, config)).toBeUndefined()
    expect(await messageOf('display:grid', ['yahoo'], config)).toBe('display: grid does not work in Yahoo! Mail.')
  })

  test('every feature that is looked for is in the data', async () => {
    const { CSS_FEATURES } = await import('../../dist/check/css-features.js')
    const { clientsLacking, chooseClients } = await import('../../dist/check/clients.js')
    const all = chooseClients(['*'], 'bad-argument')
    expect(CSS_FEATURES.filter(({ slug, caveat }) => !clientsLacking(slug, all, caveat).length)).toEqual([])
  })
})

test('AMP may have scripts and forms, and a text template has no markup to check', async () => {
  const amp = '<html amp4email lang="en"><script async src="https://example.com/v0.js"></script><form></form></html>'
  const config = { build: { content: ['emails/*.{html,txt}'] } }
  expect(await placesOf({ 'emails/a.html': amp, 'emails/b.txt': 'Hello' }, config)).toEqual([])
})

test('the manual explains every code', () => {
  const manual = readFileSync(new URL('../../docs/check.md', import.meta.url), 'utf8')
  expect(CHECK_CODES.filter(code => !manual.includes(`| \`${code}\` |`))).toEqual([])
})
