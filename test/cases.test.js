// Each folder under cases/<group>/ is a project to build. Its case.json holds:
//   why     what the case is about
//   args    added to `mail build`
//   output  the file under dist/ to look at
//   expect  contains, notContains, matches, notMatches; with `fails`, they are about what the command printed
import fs from 'node:fs'
import path from 'node:path'
import { describe, test } from 'vitest'
import { createProject, REPOSITORY } from './support/project.js'

const CASES = path.join(REPOSITORY, 'test/cases')

for (const group of fs.readdirSync(CASES)) {
  describe.concurrent(group, () => {
    for (const name of fs.readdirSync(path.join(CASES, group))) {
      const folder = path.join(CASES, group, name)
      const { why, args = [], output, expect: wanted } = JSON.parse(fs.readFileSync(path.join(folder, 'case.json')))

      test(`${name}: ${why}`, async ({ expect }) => {
        const project = createProject()
        fs.cpSync(folder, project.root, { recursive: true })
        const { code, log } = await project.mail(['build', ...args])
        expect(code, log).toBe(wanted.fails ? 1 : 0)

        const text = wanted.fails ? log : project.read(`dist/${output}`)
        for (const part of wanted.contains ?? []) expect(text).toContain(part)
        for (const part of wanted.notContains ?? []) expect(text).not.toContain(part)
        for (const source of wanted.matches ?? []) expect(text).toMatch(new RegExp(source))
        for (const source of wanted.notMatches ?? []) expect(text).not.toMatch(new RegExp(source))
      })
    }
  })
}
