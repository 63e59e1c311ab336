import { execFileSync } from 'node:child_process'
import path from 'node:path'
import { describe, expect, it } from 'vitest'
import * as exported from '../../dist/compat/maizzle4/index.js'
import { createProject, REPOSITORY } from '../support/project.js'

const api = { ...exported }

const tailwind = { config: { theme: { colors: { sea: '#007788' } } }, css: '' }
const maizzle = { build: { tailwind: { css: 'none.css' } } }

describe('render', () => {
  it('compiles Tailwind for the string, and gives the config', async () => {
    const source =
      '---\ntitle: T\n---\n<style>{{{ page.css }}}</style><p class="text-sea own">{{ page.env }} {{ page.title }}</p>'
    const { html, config } = await api.render(source, {
      maizzle: { ...maizzle, inlineCSS: true, removeUnusedCSS: true },
      tailwind: { ...tailwind, css: '.own { @apply italic }' },
      afterTransformers: (text, { title }) => text + title,
    })
    expect(html).toMatch(/^<p style="[^"]*rgb\(0, 119, 136\); font-style: italic;">local T<\/p>T$/)
    expect(config).toMatchObject({ title: 'T', inlineCSS: true, css: expect.stringContaining('.text-sea') })
  })

  it('takes CSS that is compiled already', async () => {
    const { html } = await api.render('<style>{{{ page.css }}}</style>', { tailwind: { compiled: 'a{top:0}' } })
    expect(html).toBe('<style>a{top:0}</style>')
  })

  it('refuses what is no email', async () => {
    await expect(api.render()).rejects.toThrow(TypeError)
    await expect(api.render('')).rejects.toThrow(RangeError)
  })
})

it.each([
  ['inlineCSS', '<p>a</p>', { customCSS: 'p { top: 0px }' }, '<p style="top: 0px;">a</p>'],
  ['removeInlinedClasses', '<style>.a{top:0}</style><p class="a" style="top: 0">a</p>', {}, '<p style="top: 0;">a</p>'],
  ['applyExtraAttributes', '<table></table>', { table: { border: 0 } }, '<table border="0"></table>'],
  ['applyBaseUrl', '<img src="a.png">', 'https://example.com/', '<img src="https://example.com/a.png">'],
  ['ensureSixHEX', '<td bgcolor="#abc"></td>', undefined, '<td bgcolor="#aabbcc"></td>'],
  ['markdown', '*a* <md>*b*</md>', undefined, '*a* <p><em>b</em></p>\n'],
  ['preventWidows', 'one two three four', undefined, 'one two three&nbsp;four'],
  ['replaceStrings', 'ab', { a: 'b', b: 'c' }, 'cc'],
  ['safeClassNames', '<p class="!a.5">a</p>', { '.': '_dot_' }, '<p class="important-a_dot_5">a</p>'],
  ['withFilters', '<p twice>a</p>', { twice: text => text + text }, '<p>aa</p>'],
  ['removeInlineSizes', '<img style="width: 1px; height: 2px">', { width: ['IMG'] }, '<img style="height: 2px">'],
  [
    'removeInlineBgColor',
    '<td style="background-color: red; top: 0"></td>',
    undefined,
    '<td style="top: 0" bgcolor="red"></td>',
  ],
  [
    'removeInlineBgColor',
    '<td style="background-color: rgba(0, 0, 0, 0.5)"></td>',
    undefined,
    '<td style="background-color: rgba(0, 0, 0, 0.5)"></td>',
  ],
  [
    'process',
    '<img class="a:b" title="{{ 1 + 1 }}">',
    { replaceStrings: { 'a-b': 'c' } },
    '<img class="c" title="{{ 1 + 1 }}" alt="">',
  ],
])('%s works on %s', async (name, html, options, expected) => {
  expect(await api[name](html, options)).toBe(expected)
})

it('parts the plain text from the HTML', async () => {
  const source = '<p>Both</p><plaintext>Text</plaintext><not-plaintext><b>HTML</b></not-plaintext>'
  expect(await api.plaintext(source, { destination: { path: 'texts' }, filepath: 'out/a.html' })).toEqual({
    html: '<p>Both</p><b>HTML</b>',
    plaintext: expect.stringMatching(/^Both\s+Text$/),
    destination: path.join('texts', 'a.txt'),
  })
})

it('compiles CSS by itself', async () => {
  const config = { build: { tailwind: { ...tailwind, css: 'none.css' } } }
  expect(await api.tailwindcss.compile({ html: '<p class="hover:flex">', config })).toMatch(
    /:hover \{\s*display: flex !important/,
  )
  expect(await api.postcss.process('a { top: 0 }')).toMatch(/^a \{\s*top: 0;?\s*\}$/)
})

it('can be required, and stands in for Maizzle in a CommonJS config', () => {
  const project = createProject({
    'package.json': '{}',
    'config.js': `module.exports = {
      build: { templates: { source: 'src', destination: { path: 'out' } } },
      events: { afterRender: html => require('@maizzle/framework').ensureSixHEX(html) },
      applyTransformers: false,
    }`,
    'src/a.html': '<td bgcolor="#abc"></td>',
  })
  const entry = JSON.stringify(path.join(REPOSITORY, 'dist/compat/maizzle4/require.cjs'))
  const script = `const api = require(${entry}); api.build().then(({ files }) => console.log(JSON.stringify([files, Object.keys(api).sort()])))`
  const printed = execFileSync(process.execPath, ['-e', script], { cwd: project.root, encoding: 'utf8' })
  expect(JSON.parse(printed)).toEqual([['out/a.html'], Object.keys(api).sort()])
  expect(project.read('out/a.html')).toBe('<td bgcolor="#aabbcc"></td>')
})
