import path from 'node:path'
import customElements from 'posthtml-custom-elements'
import doctype from 'posthtml-doctype'
import include from 'posthtml-include'
import { describe, expect, test } from 'vitest'
import { ProjectCompiler } from '../../dist/compiler.js'
import { createProject, diagnosticsOf, htmlOf } from '../support/project.js'
import { FRAGILE } from './fragile.js'

const using = (plugins, options) => ({ posthtml: { plugins, options } })
const rename = (from, to) => tree => tree.match({ tag: from }, node => ({ ...node, tag: to }))

describe('a plugin', () => {
  test.for([
    ['returns the tree', rename('b', 'i')],
    ['changes the tree in place', tree => void rename('b', 'i')(tree)],
    ['returns a new list', () => [{ tag: 'i', content: ['x'] }]],
    ['returns one node', () => ({ tag: 'i', content: 'x' })],
    ['returns HTML', tree => tree.render(tree).replaceAll('b>', 'i>')],
    ['returns a promise', async tree => rename('b', 'i')(tree)],
    ['calls back', (tree, done) => setImmediate(() => done(null, rename('b', 'i')(tree)))],
    ['calls back with nothing', (tree, done) => done(null, void rename('b', 'i')(tree))],
  ])('that %s hands on to the next', async ([, plugin]) => {
    const reread = tree => tree.parser(tree.render(tree))
    expect(await htmlOf('<b>x</b>', using([plugin, reread, rename('i', 'u')]))).toBe('<u>x</u>')
  })

  test('has walk, match and matchClass', async () => {
    const plugin = tree =>
      tree
        .walk(node => (typeof node === 'string' ? node.toUpperCase() : node))
        .match([{ attrs: { id: /^k/ } }, { tag: 'u' }], node => ({ ...node, tag: 's' }))
        .matchClass('gone', () => '')
    const source = '<b id="k1">a</b><u>b</u><i class="x\ngone">c</i><i class="gone-not">d</i>'
    expect(await htmlOf(source, using([plugin]))).toBe('<s id="k1">A</s><s>B</s><i class="gone-not">D</i>')
  })

  test('leaves messages for later plugins, and for the build', async () => {
    const { root } = createProject()
    const write = tree =>
      void tree.messages.push({ type: 'dependency', file: 'a.txt' }, { type: 'warning', text: 'Hm.' })
    const read = tree => [tree.messages.map(({ type }) => type).join()]
    const { html, dependencies, warnings } = await new ProjectCompiler(using([write, read]), root).compileText('x')
    expect(html).toBe('dependency,warning')
    expect(dependencies).toContain(path.join(root, 'a.txt'))
    expect(warnings).toMatchObject([{ code: 'plugin-failed', message: 'Hm.' }])
  })

  test('sees the source before expansion, and the email after it', async () => {
    const plugins = { before: [rename('b', 'x-hi')], after: [rename('b', 'u')] }
    const files = { 'components/hi.html': '<b>hi <yield /></b>' }
    expect(await htmlOf('<b>{{ 1 + 1 }}</b>', using(plugins), files)).toBe('<u>hi 2</u>')
  })

  test('that changes nothing before expansion keeps the lines of errors', async () => {
    const source = '---\ntitle: a\n---\n<p\n  id="a"\n>\n<x-nope /></p>'
    const [error] = await diagnosticsOf(htmlOf(source, using({ before: [tree => tree] })))
    expect(error).toMatchObject({ code: 'missing-component', line: 7, column: 1 })
  })

  test('sees foreign tags and conditionals as written', async () => {
    const seen = []
    const source = '<a href="{{ url }}">*|NAME|*</a><!--[if mso]><td><![endif]-->'
    await htmlOf(source, using([tree => void seen.push(...JSON.parse(JSON.stringify(tree)))]))
    expect(seen).toEqual([
      { tag: 'a', attrs: { href: '{{ url }}' }, content: ['*|NAME|*'] },
      '<!--[if mso]><td><![endif]-->',
    ])
  })

  test.for(['before', 'after'])('run %s damages nothing by parsing and rendering', async when => {
    const plugin = tree => [...tree.parser(tree.render(tree)), '!']
    expect(await htmlOf(FRAGILE.join(''), using({ [when]: [plugin] }))).toBe(`${FRAGILE.join('')}!`)
  })

  test('does not make data a template', async () => {
    const config = { ...using([rename('b', 'i')]), locals: { name: '<x-a>{{ 1 + 1 }}' } }
    expect(await htmlOf('<b>{{ name }}</b>', config)).toMatch(/^<i>&lt;x-a&gt;.*1 \+ 1.*<\/i>$/)
  })

  test('of components has the same API', async () => {
    const plugins = [tree => tree.matchClass('a', node => ({ ...node, tag: 'i' }))]
    const files = { 'components/hi.html': '<b class="a">in</b>' }
    expect(await htmlOf('<x-hi /><b class="a">out</b>', { components: { plugins } }, files)).toBe(
      '<i class="a">in</i><b class="a">out</b>',
    )
  })

  const boom = () => {
    throw new Error('boom')
  }
  test.for([
    ['throws', boom, /plugin 2 \(boom\) failed: boom/],
    ['rejects', async () => boom(), /failed: boom/],
    ['calls back with an error', (_, done) => done(new Error('boom')), /failed: boom/],
    ['throws before it calls back', (_, _done) => boom(), /failed: boom/],
    ['was not called in the config', customElements, /returned a function/],
    ['is a name', 'posthtml-doctype', /plugin 2 must be a function/],
  ])('that %s fails the email', async ([, plugin, message]) => {
    const [error] = await diagnosticsOf(htmlOf('x', using([(_, done) => setImmediate(done), plugin])))
    expect(error.message).toMatch(message)
  })
})

test('published plugins work together, and spare what is fragile', async () => {
  const project = createProject({ 'parts/sign.html': '<signature>{{ 6 * 7 }}</signature>' })
  const plugins = {
    before: [include({ root: project.root, posthtmlExpressionsOptions: { locals: false } })],
    after: [customElements(), doctype({ doctype: 'HTML 5' })],
  }
  const { html } = await project.render(`<include src="parts/sign.html"></include>${FRAGILE.join('')}`, using(plugins))
  expect(html).toMatch(/^<!DOCTYPE html>\s*<div class="signature">42<\/div>/)
  expect(html).toContain(FRAGILE.join(''))
})
