import { expect, it } from 'vitest'
import { build } from '../../dist/index.js'
import { createProject } from '../support/project.js'

it('makes files that build together', async () => {
  const project = createProject()
  const commands = [
    ['make:layout', 'main'],
    ['make:component', 'components/ui/card.html'],
    ['make:config', 'production', '--full'],
    ['make:tailwind'],
  ]
  await Promise.all(commands.map(command => project.mail(command)))
  expect((await project.mail(['make:template', 'hello'])).stdout).toBe('Created emails/hello.html.\n')
  project.write({ 'emails/card.html': '<x-main><x-ui.card heading="H">Text</x-ui.card></x-main>' })

  const { warnings } = await build({ env: 'production' }, { root: project.root })
  expect(warnings).toEqual([])
  expect(project.has('tailwind.config.js')).toBe(true)
  expect(project.read('build_production/hello.html')).toContain('<title>Hello</title>')
  expect(project.read('build_production/card.html')).toMatch(/<h2 style="margin: 0">H<\/h2>\s*Text/)
})

it('follows the folders and module format of a Maizzle 4 project', async () => {
  const project = createProject({
    'package.json': '{}',
    'config.js': `module.exports = { build: { templates: { source: 'src/mail' } } }`,
  })
  await Promise.all([project.mail(['make:template', 'a.html']), project.mail(['make:config', 'live'])])
  await build({ env: 'live' }, { root: project.root })
  expect(project.read('build_live/a.html')).toMatch(/<body style="margin: 0/)
})

it('overwrites nothing, and asks for a name', async () => {
  const project = createProject({ 'parts/a.html': 'mine' })
  const [taken, nameless] = await Promise.all([
    project.mail(['make:component', 'a', '-d', 'parts']),
    project.mail(['make:layout']),
  ])
  expect(taken).toMatchObject({ code: 1, stderr: expect.stringContaining('parts/a.html exists already') })
  expect(project.read('parts/a.html')).toBe('mine')
  expect(nameless).toMatchObject({ code: 1, stderr: expect.stringContaining('mail make:layout main') })
})
