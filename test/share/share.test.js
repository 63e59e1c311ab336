import fs from 'node:fs'
import path from 'node:path'
import { describe, expect, test } from 'vitest'
import { exportComponent } from '../../dist/share/export.js'
import { importComponent } from '../../dist/share/import.js'
import { createProject } from '../support/project.js'

const open = ({ root }, config = {}) => ({ root, config, warnings: [] })
const bytesOf = (project, name) => fs.readFileSync(path.join(project.root, name))
const exportFrom = (files, name = 'card', config = {}) => exportComponent(open(createProject(files), config), name)

function failureOf(action) {
  try {
    action()
  } catch (error) {
    if (error.diagnostics) return error.diagnostics[0]
    throw error
  }
  throw new Error('It did not fail.')
}

describe('export', () => {
  const UNUSED = { 'components/unused.html': '<p></p>', 'images/unused.png': '', 'emails/welcome.html': '<x-card />' }

  test.each([
    [
      '<if condition="false"><x-a /></if><else><x-b.c /></else>',
      { 'components/a.html': '<x-card />', 'components/b/c/index.html': '' },
    ],
    ['<!--[if mso]><x-a /><![endif]--><!-- <x-unused /> -->', { 'components/a.html': '' }],
    ['<site-tag></site-tag><amp-img></amp-img>', { 'components/site-tag.html': '', 'components/site-tag.js': '' }],
    ['<component src="parts/a.html" />', { 'parts/a.html': '' }],
    ['<extends src="layouts/a.html"></extends>', { 'layouts/a.html': '' }],
    ['<:import src="/kit/all.htm" />', { 'kit/all.htm': '<lib><:include src="one.htm" /></lib>', 'kit/one.htm': '' }],
    [
      '<my-tag />',
      { 'components/lib.htm': '<lib><:define tag="my-tag:my-base"></:define></lib>', 'components/my-base.html': '' },
    ],
    [
      '<link rel="stylesheet" href="css/a.css" inline>',
      {
        'css/a.css': '@import "b"; /* @import "x"; */',
        'css/b.css': 'p { background: url(../images/a.png) }',
        'images/a.png': '',
      },
    ],
    ['<style lang="stylus">@import "mixins"</style>', { 'components/mixins.styl': '' }],
    [
      '<script props>require("../lib/a"); require("node:fs")</script>',
      { 'lib/a.js': 'require("./b.json")', 'lib/b.json': '{}' },
    ],
    [
      '<md src="text/a.md"></md><fetch url="text/b.json"></fetch>',
      { 'text/a.md': '![](a.gif)', 'text/a.gif': '', 'text/b.json': '{}' },
    ],
    [
      '<p></p>',
      { 'components/card.md': '', 'components/card/more.md': '![A](shot.png)', 'components/card/shot.png': '' },
    ],
    [
      '<img srcset="images/a.png 1x, /images/a@2x.png 2x" src="images/my logo.png?v=1">',
      { 'images/a.png': '', 'images/a@2x.png': '', 'images/my logo.png': '' },
    ],
    [
      '---\nattributes:\n  logo: { type: media, default: images/a.png }\n---\n<p class="bg-[url(images/b.jpg)]"></p>',
      { 'images/a.png': '', 'images/b.jpg': '' },
    ],
    [
      '<img src="images/icons/{{ name }}.png"><img src="https://example.com/images/unused.png">',
      { 'images/icons/a.png': '', 'images/icons/b.png': '' },
    ],
    [
      '<x-a />',
      {
        'components/a.pug': 'include part\nif no\n  p: site-tag(a="b")\n  | <x-b />',
        'components/part.pug': 'component(src="c.html")',
        'components/site-tag.html': '',
        'components/b.html': '',
        'c.html': '',
      },
    ],
  ])('holds what %j uses, and no more', (source, used) => {
    const { files, warnings, packages } = exportFrom({ ...UNUSED, 'components/card.html': source, ...used })
    expect(files).toEqual(['components/card.html', ...Object.keys(used)].sort())
    expect([warnings, packages]).toEqual([[], []])
  })

  test('follows namespaces and static folders', () => {
    const config = {
      components: { namespaces: [{ name: 'ui', root: 'kit' }] },
      build: { static: { source: 'assets/**/*', destination: 'img' } },
    }
    const files = { 'kit/card.html': '<x-ui::a /><img src="img/a.png">', 'kit/a.html': '', 'assets/a.png': '' }
    expect(exportFrom(files, 'ui::card', config).files).toEqual(['assets/a.png', 'kit/a.html', 'kit/card.html'])
  })

  test.each(['site-card', 'x-site-card', '<site-card>', 'Site Card', 'components/site-card.html'])(
    'takes the name %j',
    name => {
      expect(exportFrom({ 'components/site-card.html': '' }, name).output).toBe('site-card.component.json')
    },
  )

  test('leaves out the built-in components', () => {
    expect(exportFrom({ 'components/card.html': '<x-button>Go</x-button>' }).files).toEqual(['components/card.html'])
  })

  test('takes every file that a computed path could name, and says so', () => {
    const source = '<component src="icons/{{ name }}.html" />'
    const { files, warnings } = exportFrom({ 'components/card.html': source, 'icons/a.html': '' })
    expect(files).toEqual(['components/card.html', 'icons/a.html'])
    expect(warnings).toMatchObject([{ code: 'bad-bundle', line: 1 }])
  })

  test('leaves out secrets, data and packages, and names them', () => {
    const { files, warnings, packages } = exportFrom({
      'components/card.html': '<p>{{ theme.color }}</p><fetch url=".env"></fetch>',
      'components/card.js': 'require("../config.js"); require("dayjs/plugin/utc")',
      'config.js': '',
      '.env': '',
      'data/theme.yaml': 'color: red',
    })
    expect([files, packages]).toEqual([['components/card.html', 'components/card.js'], ['dayjs']])
    expect(warnings.map(({ message }) => /\.env|config\.js|theme/.exec(message)[0])).toEqual([
      '.env',
      'config.js',
      'theme',
    ])
  })

  test('refuses a component that is missing, or that uses a missing one', () => {
    const files = { 'components/card.html': '<p>\n<x-gone /></p>' }
    expect(failureOf(() => exportFrom(files, 'crad'))).toMatchObject({
      code: 'missing-component',
      hint: 'Did you mean "card"?',
    })
    expect(failureOf(() => exportFrom(files))).toMatchObject({
      code: 'missing-component',
      file: 'components/card.html',
      line: 2,
    })
  })

  test('overwrites no other file without force', () => {
    const project = createProject({ 'components/card.html': '', 'card.component.json': 'mine' })
    expect(failureOf(() => exportComponent(open(project), 'card')).code).toBe('file-exists')
    expect(project.read('card.component.json')).toBe('mine')
  })
})

describe('import', () => {
  const bundleOf = (files, more) =>
    JSON.stringify({
      format: 'mailwright-component',
      version: 1,
      name: 'card',
      files: Object.entries(files).map(([path, text]) => ({ path, text })),
      ...more,
    })
  const CARD = { 'components/card.html': 'new' }
  const NAMED = { components: { card: 'components/card.html' } }
  const importInto = (project, options) => importComponent(open(project), 'b.json', options)

  test('gives the same bytes and the same email in another project', async () => {
    const files = {
      'components/site-card.html': '\uFEFF<div>\r\n<x-price />\r\n<img src="images/a.png"></div>',
      'components/price.html': Buffer.from('<b>{{ amount }} \x80</b>', 'latin1'),
      'components/price.js': Buffer.from('\uFEFFmodule.exports = { amount: 5 }', 'utf16le'),
      'images/a.png': Buffer.from([0x89, 0, 13, 10, 0xff]),
    }
    const [from, to] = [createProject(files), createProject()]
    const bundle = path.join(from.root, 'out/card.json')
    expect((await from.mail(['component', 'export', 'site-card', '-o', 'out/card.json'])).code).toBe(0)
    const { code, stdout } = await to.mail(['component', 'import', bundle])
    expect([code, stdout]).toEqual([0, expect.stringContaining('added      images/a.png')])

    for (const name of Object.keys(files)) expect(bytesOf(to, name)).toEqual(bytesOf(from, name))
    const { html } = await to.render('<site-card></site-card>')
    expect(html).toContain('5 €')
    expect(html).toBe((await from.render('<site-card></site-card>')).html)
  })

  test('overwrites nothing without force, and lets an equal file be', () => {
    const project = createProject({
      'b.json': bundleOf({ 'a/new.css': '', 'same.css': 'x', ...CARD }),
      'components/card.html': 'old',
      'same.css': 'x',
    })
    expect(failureOf(() => importInto(project))).toMatchObject({
      code: 'file-exists',
      message: expect.stringContaining('card.html'),
    })
    expect([project.read('components/card.html'), project.has('a')]).toEqual(['old', false])

    expect(importInto(project, { force: true }).files.map(({ status }) => status)).toEqual([
      'added',
      'unchanged',
      'replaced',
    ])
    expect(project.read('components/card.html')).toBe('new')
  })

  test('does not hide a component of the same name in another folder', () => {
    const project = createProject({ 'b.json': bundleOf(CARD, NAMED), 'src/components/card.html': 'old' })
    expect(failureOf(() => importInto(project)).code).toBe('file-exists')
  })

  test('warns when it takes the place of a built-in component', () => {
    const bundle = bundleOf({ 'components/button.html': 'mine' }, { components: { button: 'components/button.html' } })
    const { warnings } = importInto(createProject({ 'b.json': bundle }))
    expect(warnings).toMatchObject([{ code: 'file-exists', message: expect.stringContaining(': button.') }])
  })

  test('warns of what the project lacks', () => {
    const more = { components: { 'ui::card': 'kit/card.html' }, packages: ['dayjs', 'not-installed'] }
    const { warnings } = importInto(createProject({ 'b.json': bundleOf({ 'kit/card.html': '' }, more) }))
    expect(warnings.map(({ code }) => code)).toEqual(['missing-component', 'missing-package'])
  })

  test.each([{ z: 'a file' }, { 'z/a.css/b': 'in a folder' }])(
    'writes nothing if one file cannot be written: %j',
    obstacle => {
      const project = createProject({
        'b.json': bundleOf({ ...CARD, 'a/b/c.css': '', 'z/a.css': '' }),
        'components/card.html': 'old',
        ...obstacle,
      })
      expect(failureOf(() => importInto(project, { force: true })).code).toBe('write-failed')
      expect([project.read('components/card.html'), project.has('a')]).toEqual(['old', false])
    },
  )

  test.each([
    ...[
      '../a.html',
      'a/../../a.html',
      '..\\a.html',
      '/a.html',
      'C:/a.html',
      'C:a.html',
      '\\\\host\\a.html',
      '',
      'a//b',
      'a\0',
    ],
    ...[
      '.git/hooks/pre-commit',
      'GIT~1/config',
      '.env',
      'a/.npmrc',
      'node_modules/a.js',
      'a/Node_Modules/a.js',
      'a/nul.html',
    ],
    ...[
      'config.js',
      'Config.production.JS',
      'config.js.',
      'config.js::$DATA',
      'tailwind.config.cjs',
      'maizzle.config.js',
      'a/package.json',
    ],
    ...['components/CARD.html', 'components/card.html/a'],
  ])('refuses the path %j, even with force', name => {
    const project = createProject({ 'b.json': bundleOf({ ...CARD, [name]: 'x' }) })
    expect(failureOf(() => importInto(project, { force: true })).code).toBe('bad-bundle')
    expect(project.has('components')).toBe(false)
  })

  test.each([
    ['out of the project', () => createProject().root],
    ['into .git', project => path.join(project.root, '.git')],
    ['to the root', project => project.root],
    ['to nowhere', project => path.join(project.root, 'gone')],
  ])('refuses a link %s', (_name, targetOf) => {
    const project = createProject({ 'b.json': bundleOf({ 'link/config.js': 'x' }), '.git/HEAD': '' })
    const target = targetOf(project)
    fs.symlinkSync(target, path.join(project.root, 'link'), 'junction')
    expect(failureOf(() => importInto(project, { force: true })).code).toBe('bad-bundle')
    expect(fs.existsSync(path.join(target, 'config.js'))).toBe(false)
  })

  test.each([
    [bundleOf(CARD).slice(0, -9), 'cut short'],
    ['[]', 'not a component bundle'],
    [bundleOf(CARD, { version: 2 }), 'version 2'],
    [bundleOf({}), 'no files'],
    [bundleOf({}, { files: [{ path: 'a.png', base64: 'AA*A' }] }), 'damaged'],
    [bundleOf({ 'a.html': '' }, NAMED), 'lacks the file'],
  ])('refuses %s', (text, reason) => {
    const failure = failureOf(() => importInto(createProject({ 'b.json': text })))
    expect(failure).toMatchObject({ code: 'bad-bundle', file: 'b.json', message: expect.stringContaining(reason) })
  })
})
