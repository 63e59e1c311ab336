import fs from 'node:fs'
import path from 'node:path'
import { expect, test } from 'vitest'
import { ProjectCompiler } from '../../dist/compiler.js'
import { createProject } from '../support/project.js'
import { compact } from './support.js'

test('after a save, every changed file is read again', async () => {
  const project = createProject({
    'components/a.html': 'a',
    'components/b.html': '{{ n }}',
    'components/b.js': 'exports.n = 1',
    'components/c.pug': 'include /part',
    'components/d.html': '<style lang="stylus">@import "part"</style>',
    'part.pug': '| c',
    'part.styl': 'a\n  top 0',
  })
  const compiler = new ProjectCompiler({}, project.root)
  const afterSaving = async files => {
    project.write(files)
    compiler.forget(Object.keys(files).map(name => path.join(project.root, name)))
    return compact((await compiler.compileText('<x-a /><x-b /><x-c /><x-d />')).html)
  }
  expect(await afterSaving({})).toBe('a1c<style>a{top:0}</style>')
  expect(await afterSaving({ 'components/a.html': 'e' })).toMatch(/^e1c/)
  expect(await afterSaving({ 'components/a.html': 'A', 'components/b.js': 'exports.n = 2' })).toMatch(/^A2c/)
  expect(await afterSaving({ 'part.pug': '| C', 'part.styl': 'b\n  top 0' })).toBe('A2C<style>b{top:0}</style>')
  fs.rmSync(path.join(project.root, 'components/b.js'))
  expect(await afterSaving({})).toMatch(/^A{{ n }}C/)
})

test.each([[{}], [{ 'emails/hello.html': 'Hi' }]])('the list of components leaves emails out: %j', async emails => {
  const { root } = createProject({ ...emails, 'components/a.html': 'a' })
  const described = await new ProjectCompiler({}, root).describeComponents()
  expect(described.filter(one => !one.isBuiltIn).map(one => one.tag)).toEqual(['x-a'])
})
