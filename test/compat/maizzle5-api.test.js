import { execFileSync } from 'node:child_process'
import path from 'node:path'
import { pathToFileURL } from 'node:url'
import { describe, expect, it } from 'vitest'
import * as exported from '../../dist/compat/maizzle5/index.js'
import { createProject, REPOSITORY } from '../support/project.js'

const api = { ...exported }
const ENTRY = pathToFileURL(path.join(REPOSITORY, 'dist/compat/maizzle5/index.js'))

describe('render', () => {
  it('gives the HTML, and the config with the front matter', async () => {
    const { html, config } = await api.render('---\ntitle: T\n---\n<p>{{ page.title }} {{ n }}</p>', {
      locals: { n: 1 },
    })
    expect(html.trim()).toBe('<p>T 1</p>')
    expect(config).toMatchObject({ title: 'T', page: { title: 'T' } })
  })

  it('warns of a mistake that Maizzle hides', async () => {
    const { warnings } = await api.render('<outlook only="1999">a</outlook>')
    expect(warnings).toMatchObject([{ code: 'bad-outlook-tag' }])
  })

  it('refuses what is no email', async () => {
    await expect(api.render(5)).rejects.toThrow(TypeError)
    await expect(api.render('')).rejects.toThrow(RangeError)
  })
})

it.each([
  [
    'inlineCSS',
    '<style>.a { margin: 0px }</style><p class="a">{{ 1 + 1 }}</p>',
    undefined,
    '<p class="a" style="margin: 0">{{ 1 + 1 }}</p>',
  ],
  [
    'inlineCSS',
    '<table><tr><td>a</td></tr></table>',
    { customCSS: 'td { top: calc(1px + 1px) }' },
    '<table><tr><td style="top: calc(1px + 1px)">a</td></tr></table>',
  ],
  ['purgeCSS', '<style>.a { top: 0 }</style><p class="b">a</p><!-- c -->', undefined, '<p>a</p>'],
  ['removeUnusedCSS', '<p class="b c">a</p>', { safelist: ['.c'] }, '<p class="c">a</p>'],
  [
    'addAttributes',
    '<div></div><table></table>',
    { div: { role: 'article' }, table: false },
    '<div role="article"></div><table></table>',
  ],
  ['removeAttributes', '<p id="" title="x" class="">a</p>', ['id', { name: 'title', value: /x/ }], '<p>a</p>'],
  ['attributeToStyle', '<td width="10"></td>', ['width'], '<td width="10" style="width: 10px"></td>'],
  ['addBaseUrl', '<img src="a.png">', 'https://example.com/', '<img src="https://example.com/a.png">'],
  ['addURLParams', '<a href="https://example.com">a</a>', { s: 'e' }, '<a href="https://example.com?s=e">a</a>'],
  ['filters', '<p uppercase>a</p><p twice>b</p>', { twice: text => text + text }, '<p>A</p><p>bb</p>'],
  ['markdown', '# A\n\n`<b>`', undefined, '<h1>A</h1>\n<p><code>&lt;b&gt;</code></p>\n'],
  ['markdown', '# A <md>*b*</md>', { manual: true }, '# A <p><em>b</em></p>\n'],
  ['minify', '<div>\n  <p>a   b</p>\n</div>', undefined, '<div><p>a b</p></div>'],
  ['prettify', '<div><p>a</p></div>', { indent_size: 4 }, '<div>\n    <p>a</p>\n</div>\n'],
  ['preventWidows', '<p no-widows>a b c</p>', undefined, '<p>a b&nbsp;c</p>'],
  ['replaceStrings', '<p>ab</p>', { a: 'b', b: 'c' }, '<p>bc</p>'],
  ['safeClassNames', '<p class="sm:w-1/2">a</p>', undefined, '<p class="sm-w-1-2">a</p>'],
  ['shorthandCSS', '<p style="margin: 0; margin-top: 1px">a</p>', undefined, '<p style="margin: 1px 0 0">a</p>'],
  ['sixHEX', '<td bgcolor="#abc"><br></td>', { closingSingleTag: 'slash' }, '<td bgcolor="#aabbcc"><br /></td>'],
  ['useMso', '<outlook only="2013">a</outlook>', undefined, '<!--[if mso 15]>a<![endif]-->'],
  [
    'useAttributeSizes',
    '<img style="width: 1px; height: 2px">',
    { width: ['img'] },
    '<img style="height: 2px" width="1">',
  ],
  ['generatePlaintext', '<p>A</p><not-plaintext>B</not-plaintext>', undefined, 'A'],
])('%s works on %j', async (name, html, options, expected) => {
  expect(await api[name](html, options)).toBe(expected)
})

it('builds from an object or a path, and stands in for Maizzle in a config', () => {
  const project = createProject({
    'config.js': `import { markdown } from '@maizzle/framework'
      export default { note: await markdown('*a*') }`,
    'config.staging.js': `export default { build: { output: { path: 'staged' } } }`,
    'alone.js': `export default { note: 'b', build: { output: { path: 'alone' } } }`,
    'emails/a.html': '{{{ page.note }}}',
  })
  const script = `import { build } from '${ENTRY}'
    console.log(...(await build({ env: 'staging' })).files, ...(await build('alone.js')).files)`
  const printed = execFileSync(process.execPath, ['--input-type=module', '-e', script], { cwd: project.root })
  expect(String(printed).trim()).toBe('staged/a.html alone/a.html')
  expect(project.read('staged/a.html').trim()).toBe('<p><em>a</em></p>')
  expect(project.read('alone/a.html')).toBe('b')
})

it('serves the project', () => {
  const project = createProject({ 'emails/a.html': '<p>{{ page.word }}</p>' })
  const script = `import { serve } from '${ENTRY}'
    const { url, close } = await serve({ word: 'served', server: { port: 0 } })
    console.log(await (await fetch(url + '/emails/a.html')).text())
    await close()`
  const printed = execFileSync(process.execPath, ['--input-type=module', '-e', script], { cwd: project.root })
  expect(String(printed)).toContain('<p>served</p>')
})
