import { execFile } from 'node:child_process'
import fs from 'node:fs'
import { createRequire } from 'node:module'
import path from 'node:path'
import { promisify } from 'node:util'
import posthtml from 'posthtml'
import customElements from 'posthtml-custom-elements'
import { describe, expect, test } from 'vitest'
import expander from '../../dist/posthtml.js'
import { createProject, diagnosticsOf, REPOSITORY } from '../support/project.js'
import { FRAGILE } from './fragile.js'

const require = createRequire(import.meta.url)
const run = promisify(execFile)
const project = createProject({
  'src/hello.html': '<script props>module.exports = { to: props.to ?? "you" }</script><b>Hello {{ to }}<yield /></b>',
  'src/parts/rule.html': '<hr>',
})
const root = path.join(project.root, 'src')
const htmlOf = async (source, options) => (await posthtml([expander({ root, ...options })]).process(source)).html

test.for([
  ['<x-hello to="Ada" class="a">!</x-hello><x-hello />.', {}, '<b class="a">Hello Ada!</b><b>Hello you</b>.'],
  ['<ui-rule />', { folders: ['parts'], tagPrefix: 'ui-' }, '<hr>'],
  ['<x-kit::rule />', { namespaces: [{ name: 'kit', root: path.join(root, 'parts') }] }, '<hr>'],
  ['<module href="parts/rule.html" />', { tag: 'module', attribute: 'href' }, '<hr>'],
  ['<each loop="n in list">{{ n | plus(1) }}</each>', { locals: { list: [1, 2] } }, '23'],
  ['[[ a ]]{{ a }}', { expressions: { locals: { a: '<' }, delimiters: ['[[', ']]'] } }, '&lt;{{ a }}'],
  ['[[ a ]]', { locals: { a: 1 }, delimiters: ['[[', ']]'] }, '1'],
  ['---\ntitle: A\n---\n{{ page.title }}', {}, 'A'],
])('%s', async ([source, options, html]) => expect(await htmlOf(source, options)).toBe(html))

test('what is fragile comes through the renderer of PostHTML', async () => {
  const source = `${FRAGILE.join('')}{% if a %}<a id="1">{% else %}<a id="2">{% endif %}x</a>`
  expect(await htmlOf(source)).toBe(source)
})

test('it works on what earlier plugins made, and hands on to later ones', async () => {
  const first = tree => tree.match({ tag: 'p' }, node => ({ ...node, tag: 'x-hello' }))
  const { html } = await posthtml([first, expander({ root }), customElements()]).process(
    '<p><note>{{ 0 + 1 }}</note></p>',
  )
  expect(html).toBe('<b>Hello you<div class="note">1</div></b>')
})

test('it names the files that it read, and reads them again on the next run', async () => {
  const processor = posthtml([expander({ root })])
  project.write({ 'src/edited.html': 'one' })
  const { messages } = await processor.process('<x-edited />')
  expect(messages).toMatchObject([{ type: 'dependency', file: path.join(root, 'edited.html') }])
  project.write({ 'src/edited.html': 'two' })
  expect((await processor.process('<x-edited />')).html).toBe('two')
})

test('an error has its file and line', async () => {
  const processing = posthtml([expander({ root })]).process('\n<x-helo />', { from: 'page.html' })
  expect(await diagnosticsOf(processing)).toMatchObject([
    { file: 'page.html', line: 2, hint: 'Did you mean <x-hello>?' },
  ])
})

describe.concurrent('in a process of its own', () => {
  test('posthtml-cli loads it by name', async () => {
    const plugins = { 'mailwright/posthtml': { root: 'src', locals: { name: 'Ada' } }, 'posthtml-custom-elements': {} }
    project.write({
      'page.html': `<x-hello to="{{ name }}" /><note>a</note>${FRAGILE.join('')}`,
      'posthtml.json': JSON.stringify({ plugins }),
    })
    const packages = path.join(createProject().root, 'packages')
    fs.mkdirSync(packages)
    fs.symlinkSync(REPOSITORY, path.join(packages, 'mailwright'), 'junction')
    const args = [require.resolve('posthtml-cli/lib/cli.js'), 'page.html', '-o', 'out.html', '-c', 'posthtml.json']
    const env = { ...process.env, NODE_PATH: packages, NO_UPDATE_NOTIFIER: '1' }
    // Early versions of Node 20 cannot require an ES module.
    const flags = process.features.require_module ? ['--no-experimental-require-module'] : []
    await run(process.execPath, [...flags, ...args], { cwd: project.root, env })
    expect(project.read('out.html')).toBe(`<b>Hello Ada</b><div class="note">a</div>${FRAGILE.join('')}`)
  })

  test('a project loads the code of PostHTML features only if it uses them', async () => {
    const hooks = `import { writeSync } from 'node:fs'
    export function load(url, context, next) {
      writeSync(2, url + '\\n')
      return next(url, context)
    }`
    const register = `import { register } from 'node:module'; register('./hooks.js', import.meta.url)`
    const built = createProject({ 'emails/a.html': '<p>a</p>', 'hooks.js': hooks, 'register.js': register })
    const loaded = async config => {
      built.write({ 'config.js': `export default ${config}` })
      const { code, stderr } = await built.mail(['build'], { env: { NODE_OPTIONS: '--import ./register.js' } })
      expect(code, stderr).toBe(0)
      expect(stderr).toContain('dist/bin/compiler')
      return (
        stderr.match(/(?<=dist\/.*)(inline-assets|plugin-api|(parser|render|nesting)-options|custom-parser)/g) ?? []
      )
    }
    expect(await loaded('{}')).toEqual([])
    expect(await loaded('{ inlineAssets: true }')).toEqual(['inline-assets'])
  })
})
