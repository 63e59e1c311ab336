import fs from 'node:fs'
import path from 'node:path'
import { describe, expect, test } from 'vitest'
import { build } from '../../dist/index.js'
import { createProject } from '../support/project.js'

const project = createProject({ 'components/stage.html': '<env:live>live</env:live><not-env:live>test</not-env:live>' })
const check = async ([, source, config, html]) => expect((await project.render(source, config)).html).toBe(html)

describe('default attributes', () => {
  const add = value => ({ attributes: { add: value } })
  test.for([
    ['go on tables', '<table></table>', {}, '<table cellpadding="0" cellspacing="0" role="none"></table>'],
    [
      'yield to written ones',
      '<table role="grid" cellpadding="4"></table>',
      {},
      '<table role="grid" cellpadding="4" cellspacing="0"></table>',
    ],
    [
      'can be added by selector',
      '<a class="b">c</a><a>d</a>',
      add({ 'a.b': { rel: 'e', class: 'f' } }),
      '<a class="b f" rel="e">c</a><a>d</a>',
    ],
    [
      'can be dropped one by one',
      '<table></table>',
      add({ table: { role: false } }),
      '<table cellpadding="0" cellspacing="0"></table>',
    ],
    ['can be turned off', '<table></table><img src="a">', add(false), '<table></table><img src="a">'],
    ['leave no empty class or style', '<p class="" style="" id="">a</p>', {}, '<p id="">a</p>'],
  ])('%s', check)

  test('give an image an empty alt', async () => {
    expect((await project.render('<img src="a"><img alt="b">')).html).toMatch(/^<img src="a" alt(="")?><img alt="b">$/)
  })
})

describe('the environment', () => {
  const link = '<a href="a" href-live="b">c</a>'
  test.for([
    [
      'picks tags',
      '<env:live>a</env:live><not-env:live>b</not-env:live><env:local>c</env:local>',
      { env: 'live' },
      'a',
    ],
    ['is local by default', '<env:local>a</env:local><not-env:local>b</not-env:local>', {}, 'a'],
    ['picks tags in components', '<x-stage />', { env: 'live' }, 'live'],
    ['does not expand what it leaves out', '<env:live><x-nope /></env:live>a', {}, 'a'],
    ['picks attributes', link, { env: 'live' }, '<a href="b">c</a>'],
    ['leaves the attributes of another', link, {}, link],
  ])('%s', check)
})

test('static files are copied byte for byte, with their folders, and are not compiled', async () => {
  const bytes = Buffer.from([0xff, 0xfe, 0, 13, 10, 0x80])
  const site = createProject({ 'emails/a.html': 'a', 'images/deep/b.png': bytes, 'files/c.html': '{{ 1 + 1 }}\r\n' })
  const copies = [{ source: ['images/**/*'], destination: 'img' }, { source: 'files/*' }]
  await build({ build: { static: copies } }, { root: site.root })
  expect(site.list('build_local')).toEqual(['a.html', 'c.html', 'img/deep/b.png'])
  expect(fs.readFileSync(path.join(site.root, 'build_local/img/deep/b.png'))).toEqual(bytes)
  expect(site.read('build_local/c.html')).toBe('{{ 1 + 1 }}\r\n')
})
