import { execFileSync } from 'node:child_process'
import fs from 'node:fs'
import path from 'node:path'
import { expect, it } from 'vitest'
import { createProject, REPOSITORY } from '../support/project.js'

it('bundles every module of lodash and Day.js that the source names, with their licences', () => {
  const project = createProject()
  execFileSync(process.execPath, [path.join(REPOSITORY, 'scripts/vendor.mjs'), path.join(project.root, 'vendor')])
  const source = path.join(REPOSITORY, 'src')
  const named = fs
    .readdirSync(source, { recursive: true })
    .filter(name => name.endsWith('.ts'))
    .flatMap(
      name => fs.readFileSync(path.join(source, name), 'utf8').match(/(?<=')(lodash|dayjs)[\w/]*(?=(\.js)?')/g) ?? [],
    )
  expect(named).toContain('lodash/merge')
  expect(project.list('vendor')).toEqual(expect.arrayContaining(named.map(name => `${name}.cjs`)))
  expect(project.read('vendor/LICENSES')).toMatch(/^dayjs .*^lodash /ms)
})
