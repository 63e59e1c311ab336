import { execFile, spawnSync } from 'node:child_process'
import fs from 'node:fs'
import path from 'node:path'
import { promisify } from 'node:util'
import { describe, test } from 'vitest'
import { createProject, MAIL, REPOSITORY } from '../support/project.js'

const EMAILS = { 'emails/a.html': '<p>a</p>', 'emails/more/b.html': '<p>b</p>' }
const BROKEN = {
  ...EMAILS,
  'components/card.html': '<div>\n  <x-buton />\n</div>',
  'components/button.html': 'b',
  'emails/c.html': '<p>c</p>\n<x-card />',
  'emails/d.html': '<each>d</each>',
}
/** The one of util-linux, which runs a command on a pseudo-terminal. */
const hasScript = /util-linux/.test(spawnSync('script', ['--version']).stdout)

describe.concurrent('mail', () => {
  test('--version prints the version of the package', async ({ expect }) => {
    const { version } = JSON.parse(fs.readFileSync(path.join(REPOSITORY, 'package.json')))
    expect(await createProject().mail(['--version'])).toMatchObject({ code: 0, log: `${version}\n` })
  })

  test.for([
    [['--help'], /build[\s\S]*serve[\s\S]*check[\s\S]*send/],
    [['build', '--help'], /mail build \[env\] \[files…\][\s\S]*--json/],
  ])('%j explains, and builds nothing', async ([args, text], { expect }) => {
    const project = createProject(EMAILS)
    expect(await project.mail(args)).toMatchObject({ code: 0, stdout: expect.stringMatching(text), stderr: '' })
    expect(project.has('build_local')).toBe(false)
  })

  test.for([
    [['biuld'], 'Did you mean "build"?'],
    [['build', '--jsno'], 'Did you mean "--json"?'],
    [['build', 'emails/nope.html'], 'emails/nope.html'],
  ])('%j is refused', async ([args, text], { expect }) => {
    expect(await createProject(EMAILS).mail(args)).toMatchObject({ code: 1, stderr: expect.stringContaining(text) })
  })
})

describe.concurrent('mail build', () => {
  test('prints a line for each email, their sizes, and a warning past 102 KB', async ({ expect }) => {
    const project = createProject({ ...EMAILS, 'emails/big.html': '<p>123456789012</p>\n'.repeat(5500) })
    const { code, stdout, stderr } = await project.mail(['build'])
    expect(code).toBe(0)
    expect(stdout.match(/^\[\d\/3\] \S+\.html$/gm)).toHaveLength(3)
    expect(stdout).toMatch(/^ {2}build_local\/a\.html +[\d.]+ K?B$/m)
    expect(stdout).toMatch(/^ {2}build_local\/big\.html +107(\.4)? KB {2}Gmail clips past 102 KB$/m)
    expect(stdout).toMatch(/Built 3 emails into build_local in [\d.]+ s, with 1 warning\.\n$/)
    expect(stdout).not.toContain('\x1b')
    expect(stderr).toMatch(/^warning\[gmail-clipping\].*\n {2}emails\/big\.html/)
  })

  test.skipIf(!hasScript)('draws a bar on a terminal, and clears it', async ({ expect }) => {
    const env = { ...process.env, TERM: 'xterm', NO_COLOR: '1', NODE: process.execPath, MAIL }
    const args = ['--quiet', '--return', '--command', '"$NODE" "$MAIL" build', '/dev/null']
    const { stdout } = await promisify(execFile)('script', args, { cwd: createProject(EMAILS).root, env })
    expect(stdout).toMatch(/\r█{12}░{12} 1\/2 .*\r█{24} 2\/2 /)
    expect(stdout.slice(stdout.lastIndexOf('\r\x1b[K'))).toContain('Built 2 emails')
    expect(stdout).not.toContain('[1/2]')
  })

  test.for([
    [['emails/a.html'], 'build_local', ['a.html']],
    [['live', 'emails/more'], 'build_live', ['more/b.html']],
  ])('%j builds only those files', async ([args, folder, files], { expect }) => {
    const project = createProject({ ...BROKEN, 'config.live.js': 'export default {}' })
    expect(await project.mail(['build', ...args])).toMatchObject({ code: 0 })
    expect(project.list(folder)).toEqual(files)
  })

  test('--json prints only JSON, whatever a hook logs', async ({ expect }) => {
    const project = createProject({ ...EMAILS, 'config.js': `export default { afterRender() { console.log('hi') } }` })
    const { code, stdout } = await project.mail(['build', '--json'])
    expect(code).toBe(0)
    expect(JSON.parse(stdout)).toMatchObject({
      ok: true,
      emails: [{ output: 'build_local/a.html', bytes: 8 }, { output: 'build_local/more/b.html' }],
      diagnostics: [],
    })
  })

  test('reports every failing email with frame, chain and hint, and no stack trace', async ({ expect }) => {
    const { code, stderr, log } = await createProject(BROKEN).mail(['build'])
    expect(code).toBe(1)
    expect(stderr).toContain(
      [
        'error[missing-component] There is no component <x-buton>.',
        '  components/card.html:2:3',
        '    1 | <div>',
        '  > 2 |   <x-buton />',
        '      |   ^',
        '    3 | </div>',
        '  used at emails/c.html:2:1',
        '  hint: Did you mean <x-button>?',
      ].join('\n'),
    )
    expect(stderr).toMatch(/error\[bad-control-tag\].*\n {2}emails\/d\.html:1:1/)
    expect(stderr).toMatch(/The build failed with 2 errors\.\n$/)
    expect(log).not.toMatch(/^\s+at .*:\d+|node:internal/m)
  })

  test('--json gives the same errors as data', async ({ expect }) => {
    const { code, stdout } = await createProject(BROKEN).mail(['build', '--json'])
    expect(code).toBe(1)
    expect(JSON.parse(stdout)).toMatchObject({
      ok: false,
      diagnostics: [
        { file: 'components/card.html', line: 2, column: 3, chain: [{ file: 'emails/c.html', line: 2 }] },
        { file: 'emails/d.html', code: 'bad-control-tag' },
      ],
    })
  })
})
