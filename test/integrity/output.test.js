import fs from 'node:fs'
import path from 'node:path'
import { pathToFileURL } from 'node:url'
import { describe, expect, test } from 'vitest'
import { build as buildProject } from '../../dist/index.js'
import { createProject, diagnosticsOf } from '../support/project.js'

const MANIFEST = '.mail/manifest.json'
const configWith = (more = '', output = 'dist') =>
  `export default { build: { output: { path: '${output}' } }, ${more} }`
const EMAILS = { 'config.js': configWith(), 'emails/a.html': '<p>old a</p>', 'emails/sub/b.html': '<p>old b</p>' }
const EDITS = { 'emails/a.html': '<p>new a</p>', 'emails/sub/b.html': '<p>new b</p>' }

const build = ({ root }, { env, files } = {}) => buildProject({ env }, { root, files })

async function builtProject(more = {}) {
  const project = createProject({ ...EMAILS, ...more })
  await build(project)
  return project
}

const contentsOf = (project, folder) => project.list(folder).map(name => [name, project.read(`${folder}/${name}`)])
const remove = (project, name) => fs.rmSync(path.join(project.root, name))

describe.concurrent('a build that does not finish', () => {
  async function expectNoTrace(files, run) {
    const project = await builtProject()
    const before = [contentsOf(project, 'dist'), contentsOf(project, '.mail')]
    project.write({ ...EDITS, ...files })
    const result = await run(project)
    expect([contentsOf(project, 'dist'), contentsOf(project, '.mail')]).toEqual(before)
    return result
  }
  const signalling = signal =>
    configWith(`async afterRender({ html }) {
      if (!html.includes('new b')) return
      const heard = new Promise(resolve => process.once('SIGINT', resolve))
      const alive = setInterval(() => {}, 1000)
      process.kill(process.pid, '${signal}')
      await heard
      clearInterval(alive)
    }`)

  test('changes nothing when one email fails', async () => {
    const { code } = await expectNoTrace({ 'emails/z.html': '<x-absent />' }, project => project.mail(['build']))
    expect(code).toBe(1)
  })

  test('changes nothing when --strict meets a warning', async () => {
    const files = { 'emails/z.html': '<p style="color: var(--absent)">z</p>' }
    const { code, log } = await expectNoTrace(files, project => project.mail(['build', '--strict']))
    expect([code, log]).toEqual([1, expect.stringContaining('--absent')])
  })

  test.for(['new b', '"outputs"'])('changes nothing when the disk fills up while it writes %s', async text => {
    const fullDisk = `import fs from 'node:fs'
      import { syncBuiltinESMExports } from 'node:module'
      const write = fs.writeFileSync
      fs.writeFileSync = (file, content, ...rest) => {
        if (!String(content).includes('${text}')) return write(file, content, ...rest)
        write(file, content.slice(0, 4))
        throw Object.assign(new Error('no space left on device'), { code: 'ENOSPC' })
      }
      syncBuiltinESMExports()`
    const { code, log } = await expectNoTrace({ 'full-disk.js': fullDisk }, project => {
      const preload = pathToFileURL(path.join(project.root, 'full-disk.js'))
      return project.mail(['build'], { env: { NODE_OPTIONS: `--import=${preload}` } })
    })
    expect([code, log]).toEqual([1, expect.stringContaining('the disk is full')])
  })

  test.skipIf(process.platform === 'win32')('changes nothing when it is interrupted', async () => {
    const { code } = await expectNoTrace({ 'config.js': signalling('SIGINT') }, project => project.mail(['build']))
    expect(code).toBe(130)
  })

  test('leaves the output whole when it is killed, and the next one clears up', async () => {
    const project = await builtProject()
    project.write({ ...EDITS, 'config.js': signalling('SIGKILL') })
    expect((await project.mail(['build'])).code).not.toBe(0)
    expect(project.read('dist/a.html')).toBe('<p>old a</p>')

    project.write({ 'config.js': configWith() })
    expect((await project.mail(['build'])).code).toBe(0)
    expect(project.list('.mail').filter(name => name.startsWith('stage-'))).toEqual([])
  })

  test('moves no file when a folder is in the way of one', async () => {
    const project = await builtProject()
    project.write({ ...EDITS, 'emails/z.html': 'z', 'dist/z.html/mine.txt': 'mine' })
    expect((await project.mail(['build'])).log).toContain('a folder of that name is in the way')
    expect(project.read('dist/a.html')).toBe('<p>old a</p>')
  })
})

describe.concurrent('stale files', () => {
  test('go, with the folders they leave empty, while foreign and edited files stay', async () => {
    const project = await builtProject({ 'emails/c.html': 'c', 'emails/app/d.html': 'd', 'dist/app/view.html': 'mine' })
    project.write({ 'dist/c.html': 'edited' })
    for (const name of ['sub/b', 'c', 'app/d']) remove(project, `emails/${name}.html`)
    await build(project)
    expect(project.list('dist')).toEqual(['a.html', 'app/view.html', 'c.html'])
    expect(project.has('dist/sub')).toBe(false)
  })

  test('are left to the next full build by a build of some files', async () => {
    const project = await builtProject()
    remove(project, 'emails/sub/b.html')
    await build(project, { files: ['emails/a.html'] })
    expect(project.has('dist/sub/b.html')).toBe(true)
    await build(project)
    expect(project.list('dist')).toEqual(['a.html'])
  })

  test('do not include what another environment wrote to the same folder', async () => {
    const project = await builtProject({
      'config.other.js': "export default { build: { content: ['more/*.html'] } }",
      'more/c.html': 'c',
    })
    await build(project, { env: 'other' })
    expect(project.list('dist')).toEqual(['a.html', expect.stringMatching(/c\.html$/), 'sub/b.html'])
  })
})

describe.concurrent('the manifest', () => {
  test('has a version and a hash for each file', async () => {
    const hash = expect.stringMatching(/^[0-9a-f]{64}$/)
    expect(JSON.parse((await builtProject()).read(MANIFEST))).toEqual({
      version: 1,
      outputs: { 'local:dist': { 'dist/a.html': hash, 'dist/sub/b.html': hash } },
    })
  })

  test('of a newer version stops the build', async () => {
    const project = createProject({ ...EMAILS, [MANIFEST]: '{ "version": 2 }' })
    const { code, log } = await project.mail(['build'])
    expect([code, log, project.has('dist')]).toEqual([1, expect.stringContaining('A newer Mailwright'), false])
  })

  test('that is damaged gives a warning, and nothing is removed', async () => {
    const project = createProject({ ...EMAILS, [MANIFEST]: '{ "version": 1, "outp', 'dist/old.html': 'old' })
    expect((await build(project)).warnings).toMatchObject([{ code: 'bad-manifest' }])
    expect(project.has('dist/old.html')).toBe(true)
  })
})

const withPermalink = (permalink, config) => ({
  'emails/a.html': `---\npermalink: ${permalink}\n---\n<p>a</p>`,
  'config.js': configWith(config),
})
const REFUSED = {
  'an output folder that holds the emails': [{ 'config.js': configWith('', 'emails') }, 'unsafe-output'],
  'an output folder above the project': [{ 'config.js': configWith('', '..') }, 'unsafe-output'],
  'an output folder that holds the components': [
    { 'config.js': configWith('', 'components'), 'components/a.html': 'a' },
    'unsafe-output',
  ],
  'a permalink onto a source': [withPermalink('emails/sub/b.html'), 'unsafe-output'],
  'a permalink onto the config': [withPermalink('config.js'), 'unsafe-output'],
  'a path from data that leaves the output folder': [
    withPermalink('"dist/{{ page.slug }}.html"', "slug: '../taken'"),
    'unsafe-output',
  ],
  'two emails for one file': [withPermalink('dist/sub/b.html'), 'output-collision'],
  'two emails for names that differ only in case': [withPermalink('dist/SUB/B.html'), 'output-collision'],
}

test.concurrent.for(Object.keys(REFUSED))('%s is refused', async name => {
  const [files, code] = REFUSED[name]
  const project = createProject({ ...EMAILS, ...files })
  const before = contentsOf(project, 'emails')
  expect(await diagnosticsOf(build(project))).toMatchObject([{ code }])
  expect([contentsOf(project, 'emails'), project.has('dist'), project.has('taken.html')]).toEqual([
    before,
    false,
    false,
  ])
})
