import fs from 'node:fs'
import { describe, expect, it } from 'vitest'
import { addScripts } from '../../dist/cli/add-scripts.js'
import { createProject } from '../support/project.js'

const SCRIPTS = { dev: 'mail serve', build: 'mail build production', check: 'mail check production' }

describe('mail init', () => {
  it('writes a whole project into a new folder', async () => {
    const project = createProject()
    const { code, stdout, stderr } = await project.mail(['init', 'My Emails'])
    expect([code, stderr]).toEqual([0, ''])
    expect(stdout).toContain('cd "My Emails"')
    const expected = ['.gitignore', 'config.js', 'config.production.js', 'emails/welcome.html']
    expect(project.list('My Emails')).toEqual(expect.arrayContaining(expected))
    expect(JSON.parse(project.read('My Emails/package.json'))).toMatchObject({
      name: 'my-emails',
      type: 'module',
      scripts: SCRIPTS,
      devDependencies: { mailwright: expect.any(String) },
    })
  })

  it.each(['{ "type": "module" }', '{ "type": "commonjs" }', '{}'])('gives %s a project that builds', async text => {
    const project = createProject({ 'package.json': text })
    await project.mail(['init'])
    expect(JSON.parse(project.read('package.json'))).toEqual({ ...JSON.parse(text), scripts: SCRIPTS })
    const { code, stderr } = await project.mail(['build', 'production', 'emails/welcome.html'])
    expect([code, stderr]).toEqual([0, ''])
    expect(project.read('build_production/welcome.html')).toMatch(/style="[^"]*color: ?#/)
  })

  it('overwrites nothing, hides no config, and changes nothing the second time', async () => {
    const own = { 'emails/welcome.html': 'mine', 'config.cjs': 'module.exports = {}', '.gitignore': 'mine' }
    const project = createProject({ ...own, 'package.json': '{ "scripts": { "build": "tsc", "go": "mail serve" } }' })
    const { code, stderr } = await project.mail(['init', '.'])
    expect(code).toBe(0)
    expect(stderr.match(/\S+(?= is already there)/g)).toEqual(['config.cjs', 'emails/welcome.html'])
    expect(Object.keys(own).map(project.read)).toEqual(Object.values(own))
    expect([project.has('config.js'), project.has('emails/receipt.html')]).toEqual([false, true])
    const manifest = project.read('package.json')
    expect(JSON.parse(manifest).scripts).toEqual({
      build: 'tsc',
      go: SCRIPTS.dev,
      'mail:build': SCRIPTS.build,
      check: SCRIPTS.check,
    })
    expect((await project.mail(['init'])).stdout).toContain('Wrote 0 files.')
    expect(project.read('package.json')).toBe(manifest)
  })

  it.each([
    [{ 'package.json': '{ "name": ' }, 'bad-config'],
    [{ images: 'a file' }, 'file-exists'],
  ])('writes nothing where it finds %j', async (files, problem) => {
    const project = createProject(files)
    const before = fs.readdirSync(project.root)
    const { code, stderr } = await project.mail(['init'])
    expect([code, stderr]).toEqual([1, expect.stringContaining(problem)])
    expect(fs.readdirSync(project.root)).toEqual(before)
  })
})

it.each([
  [
    '{\n    "scripts": {\n        "x": "}"\n    },\n    "v": 1.0\n}',
    '{\n    "scripts": {\n        "x": "}",\n        "a": "b"\n    },\n    "v": 1.0\n}',
  ],
  ['\uFEFF{\r\n\t"k": [1,2]\r\n}\r\n', '\uFEFF{\r\n\t"k": [1,2],\r\n\t"scripts": {\r\n\t\t"a": "b"\r\n\t}\r\n}\r\n'],
  ['{"k":{"scripts":{}}}', '{"k":{"scripts":{}},"scripts":{"a":"b"}}'],
  ['{}\n', '{\n  "scripts": {\n    "a": "b"\n  }\n}\n'],
])('adding a script keeps the formatting of %j', (before, after) => {
  expect(addScripts(before, { a: 'b' })).toBe(after)
})
