import fs from 'node:fs'
import path from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { Session } from '../../dist/preview/session.js'
import { createProject } from '../support/project.js'
import { eventually, previewOf } from './support.js'

const PAGE = '/emails/a.html'

test('follows components, CSS and data without loading the config again, and renders only what is asked for', async () => {
  const preview = await previewOf({
    'config.js': `const rendered = []
      export default { afterRender: ({ html, config }) => html + rendered.push(config.build.current.path.name) }`,
    'emails/a.html': '<style>@import "css/a.css";</style><x-card /><i>{{ teamList[0].name }}</i>',
    'emails/b.html': '<x-card />',
    'components/card.html': '<p>one</p>',
    'css/a.css': 'p { color: red }',
    'data/team.csv': 'name\nAda\n',
  })
  expect(await preview.get(PAGE)).toMatch(/red.*one.*Ada<\/i>1$/s)
  preview.write({ 'components/card.html': '<p>two</p>' })
  expect(await preview.get(PAGE)).toMatch(/two.*<\/i>2$/s)
  preview.write({ 'css/a.css': 'p { color: blue }' })
  expect(await preview.get(PAGE)).toMatch(/blue.*<\/i>3$/s)
  preview.write({ 'data/team.csv': 'name\nGrace\n' })
  expect(await preview.get(PAGE)).toMatch(/Grace<\/i>4$/s)
})

test('follows what the config imports or reads, inside the project and out', async () => {
  const shared = createProject({ 'brand.js': `export default 'one'` })
  const preview = await previewOf({
    'config.js': `import fs from 'node:fs'
      import brand from './lib/brand.js'
      export default { brand, motto: fs.readFileSync(new URL('motto.txt', import.meta.url), 'utf8') }`,
    'lib/brand.js': `export { default } from '../../${path.basename(shared.root)}/brand.js'`,
    'motto.txt': 'early',
    'emails/a.html': '{{ page.brand }} {{ page.motto }}',
  })
  expect(await preview.get(PAGE)).toBe('one early')
  shared.write({ 'brand.js': `export default 'two'` })
  await eventually(() => preview.get(PAGE)).toBe('two early')
  preview.write({ 'motto.txt': 'late' })
  await eventually(() => preview.get(PAGE)).toBe('two late')
})

test('keeps its environment when the config changes, and follows server.watch', async () => {
  const config = word => `import fs from 'node:fs'
    const note = fs.readFileSync(new URL(['no', 'tes/a.md'].join(''), import.meta.url), 'utf8')
    export default { word: '${word}', note, server: { watch: ['notes/*.md'] } }`
  const files = {
    'config.staging.js': config('one'),
    'notes/a.md': 'x',
    'emails/a.html': '{{ page.env }} {{ page.word }} {{ page.note }}',
  }
  const preview = await previewOf(files, { env: 'staging' })
  preview.write({ 'config.staging.js': config('two') })
  expect(await preview.get(PAGE)).toBe('staging two x')
  preview.write({ 'notes/a.md': 'y' })
  await eventually(() => preview.get(PAGE)).toBe('staging two y')
})

test('sees files come and go, from an empty project on', async () => {
  const preview = await previewOf({})
  const emails = async () => (await preview.call('project')).value.emails
  expect(await emails()).toEqual([])
  preview.write({ 'emails/a.html': '<x-parts.late />' })
  await eventually(emails).toEqual(['emails/a.html'])
  expect(await preview.ask(PAGE)).toMatchObject({ status: 500, text: expect.stringContaining('emails/a.html:1:1') })
  expect(preview.told).toMatchObject([{ code: 'missing-component' }])
  preview.write({ 'components/parts/late.html': 'here' })
  await eventually(() => preview.get(PAGE)).toBe('here')
  fs.rmSync(path.join(preview.root, 'emails'), { recursive: true })
  await eventually(emails).toEqual([])
  expect((await preview.ask(PAGE)).status).toBe(404)
})

test('starts with a broken config, hides its password, and recovers', async () => {
  const preview = await previewOf({
    'config.js': `export default {\n  send: { transport: 'smtp://me:hunter2@localhost' },\n  word: missing,\n}`,
    'emails/a.html': '{{ page.word }}',
  })
  const { status, text } = await preview.ask(PAGE)
  expect([status, text]).toEqual([500, expect.stringContaining('config.js:3')])
  expect(text).not.toContain('hunter2')
  preview.write({ 'config.js': `export default { word: 'mended' }` })
  await eventually(() => preview.get(PAGE)).toBe('mended')
})

test('outlives process.exit and an endless loop', async () => {
  const preview = await previewOf({
    'config.js': `import fs from 'node:fs'
      export default { beforeRender({ html }) {
        if (html.includes('exit')) process.exit(3)
        if (html.includes('loop')) fs.mkdirSync(new URL('.looping', import.meta.url))
        while (html.includes('loop'));
      } }`,
    'emails/a.html': 'exit',
  })
  expect(await preview.get(PAGE)).toContain('exit code 3')
  preview.write({ 'emails/a.html': 'loop' })
  const stuck = preview.get(PAGE)
  await eventually(() => preview.has('.looping')).toBe(true)
  preview.write({ 'emails/a.html': 'fine' })
  expect(await stuck).toBe('fine')
})

test('tells the browser what kind of file has changed', async () => {
  const preview = await previewOf({
    'config.js': `export default { i18n: { locales: ['en'] } }`,
    'emails/a.html': `<x-card /> {{ t('hi') }} {{ theme.name }}`,
    'components/card.html': 'card',
    'locales/en.yaml': 'hi: Hello',
    'data/theme.yaml': 'name: plain',
    'images/a.png': 'a',
  })
  expect(await preview.get(PAGE)).toBe('card Hello plain')
  const events = (await fetch(`${preview.url}/__mail/events`)).body.pipeThrough(new TextDecoderStream()).getReader()
  await events.read()
  const eventAfter = async files => {
    // A file that is put in place whole gives one event, where a write may give two.
    for (const [name, text] of Object.entries(files)) {
      preview.write({ '.draft': text })
      fs.renameSync(path.join(preview.root, '.draft'), path.join(preview.root, name))
    }
    return JSON.parse(/data: (.*)/.exec((await events.read()).value)[1])
  }
  const ofHtml = { hasAssets: false, affectsLists: false }
  expect(await eventAfter({ 'components/card.html': 'new' })).toEqual(ofHtml)
  expect(await eventAfter({ 'locales/en.yaml': 'hi: Hi' })).toEqual(ofHtml)
  expect(await eventAfter({ 'data/theme.yaml': 'name: bold' })).toEqual(ofHtml)
  expect(await eventAfter({ 'images/a.png': 'b' })).toEqual({ ...ofHtml, hasAssets: true })
  expect(await eventAfter({ 'emails/b.html': 'b' })).toEqual({ ...ofHtml, affectsLists: true })
  await events.cancel()
})

test('has nothing to tell of a file that no email reads', async () => {
  const { root } = createProject({
    'emails/a.html': '<x-used />',
    'components/used.html': 'a',
    'components/idle.html': 'b',
  })
  const session = new Session({ root, env: 'local', overrides: {}, onDiagnostics: () => undefined })
  onTestFinished(() => session.close())
  await session.watcher.ready
  const environment = session.environment()
  await environment.outline()
  await environment.make('email', { file: 'emails/a.html' })
  const effectsOf = name => environment.notice(path.join(root, name), true)
  expect(['components/used.html', 'components/idle.html', 'app.log', 'build_local/a.png'].map(effectsOf)).toEqual([
    ['html'],
    [],
    [],
    [],
  ])
})

test('finds a new component in a folder outside the project', async () => {
  const shared = createProject({ 'parts/old.html': '' })
  const folders = JSON.stringify([path.join(shared.root, 'parts')])
  const preview = await previewOf({
    'config.js': `export default { components: { folders: ${folders} } }`,
    'emails/a.html': '<x-new />',
  })
  expect(await preview.get(PAGE)).toContain('no component')
  // Until the watcher has read the folder, a new file looks like an old one.
  let count = 0
  await eventually(() => {
    shared.write({ 'parts/new.html': `found${' '.repeat(count++)}` })
    return preview.get(PAGE)
  }).toContain('found')
})

test('follows a folder that another has taken the place of', async () => {
  const preview = await previewOf({
    'emails/a.html': '<x-card /><x-text />',
    'components/card.html': 'one',
    'next/card.html': 'two',
  })
  expect(await preview.get(PAGE)).toContain('one')
  fs.renameSync(path.join(preview.root, 'components'), path.join(preview.root, 'old'))
  fs.renameSync(path.join(preview.root, 'next'), path.join(preview.root, 'components'))
  await eventually(() => preview.get(PAGE)).toContain('two')
  preview.write({ 'components/text.html': ' own' })
  await eventually(() => preview.get(PAGE)).toBe('two own')
})
