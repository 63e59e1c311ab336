import { expect, test } from 'vitest'
import { writeWorkload } from '../../bench/workload/generate.mjs'
import { createProject } from '../support/project.js'

/** Builds with a number of threads, and gives the files, the diagnostics, and whether a worker had a part. */
async function buildWith(project, workers, env = 'local') {
  const { stdout } = await project.mail(['build', env, '--json', '--profile', '--workers', String(workers)])
  const { files = [], diagnostics, profile = {} } = JSON.parse(stdout)
  return {
    result: { files: files.map(name => [name, project.read(name)]), diagnostics },
    usedWorkers: 'wait for workers' in profile,
  }
}

const numbered = (count, text) =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [`emails/${index}.html`, text]))

test('the output is byte-identical with one thread or many', async () => {
  const project = createProject()
  writeWorkload(project.root, 12, 3)
  project.write({ 'emails/z.html': '---\ninput: { a: b }\n---\n<p class="p-2">{{ input.a }} {{ page.nope }}</p>' })
  const [one, many] = [await buildWith(project, 1, 'production'), await buildWith(project, 3, 'production')]
  expect([one.usedWorkers, many.usedWorkers]).toEqual([false, true])
  expect(one.result.files).toHaveLength(15)
  expect(one.result.diagnostics).toHaveLength(1)
  expect(many.result).toEqual(one.result)
})

test.each([
  [
    'a hook',
    { 'config.js': 'let count = 0\nexport default { afterRender: () => String(++count) }', ...numbered(4, 'x') },
  ],
  [
    'a module that a script requires',
    {
      'count.cjs': 'let count = 0\nmodule.exports = () => ++count',
      'components/n.html': "<script props>module.exports = { n: require('../count.cjs')() }</script>{{ n }}",
      ...numbered(4, '<x-n />'),
    },
  ],
])('state in %s behaves as in a serial build', async (_, files) => {
  const { result } = await buildWith(createProject(files), 2)
  expect(result.files.map(([, html]) => html)).toEqual(['1', '2', '3', '4'])
})

test.each([1, 2])('with %i threads, what one email does to the config does not reach the next', async workers => {
  const files = { 'config.js': 'export default { seen: [] }', ...numbered(3, '{{ page.seen.push(1) }}') }
  const { result } = await buildWith(createProject(files), workers)
  expect(result.files.map(([, html]) => html)).toEqual(['1', '1', '1'])
})

test('an error in the part of a worker is reported like any other', async () => {
  const { result } = await buildWith(createProject({ ...numbered(3, 'x'), 'emails/z.html': '\n<x-nope />' }), 2)
  expect(result.diagnostics).toMatchObject([{ code: 'missing-component', file: 'emails/z.html', line: 2 }])
})

test('--profile prints the time of each stage', async () => {
  const { stdout } = await createProject(numbered(1, 'x')).mail(['build', '--profile'])
  for (const stage of ['start', 'parse and expand', 'compile CSS', 'inline CSS', 'emit', 'write']) {
    expect(stdout).toMatch(new RegExp(`^  ${stage} +\\d+ ms +\\d+%$`, 'm'))
  }
})
