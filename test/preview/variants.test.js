import { afterAll, beforeAll, expect, test } from 'vitest'
import { eventually, openPreview } from './support.js'

let preview
beforeAll(async () => {
  preview = await openPreview({
    'config.js': `export default { i18n: { locales: ['de', 'en'], default: 'en' } }`,
    'locales/en.yaml': 'hi: Hello',
    'locales/de.json': '{ "hi": "Hallo" }',
    'data/post.json': '[{ "title": "Tent", "id": 1 }, { "title": "Stove", "id": 2 }, { "title": "Tent", "id": 3 }]',
    'data/rate.json': '1',
    'emails/post.html': `---\npath: "{{ post.id }}.html"\n---\n{{ t('hi') }} {{ post.title }} {{ post.id }}`,
    'emails/hello.html': '---\ninput: { name: Ada }\n---\n<p>{{ input.name }}</p>',
    'emails/price.html': '<x-rate />',
    'components/rate.html': `<script props>module.exports = { rate: require('../data/rate.json') }</script>{{ rate }}`,
  })
})
afterAll(() => preview.close())

const post = async choice => (await preview.call('email', { file: 'emails/post.html', ...choice })).value

test('offers each locale and each entry, and falls back from one that is gone', async () => {
  expect((await preview.call('project')).value.locales).toEqual({ options: ['de', 'en'], chosen: 'en' })
  expect(await post()).toMatchObject({ html: 'Hello Tent 1', entries: { options: ['Tent', 'Stove', 'Tent (3)'] } })
  expect((await post({ locale: 'de', entry: 'Tent (3)' })).html).toBe('Hallo Tent 3')
  expect((await post({ locale: 'fr', entry: 'Lamp' })).html).toBe('Hello Tent 1')
  expect(await preview.get('/emails/post.html?locale=de&entry=Stove')).toBe('Hallo Stove 2')
})

test('sends the chosen locale and entry', async () => {
  const sent = await preview.call('send', {
    file: 'emails/post.html',
    locale: 'de',
    entry: 'Stove',
    to: 'a@example.com',
  })
  expect((await preview.call('message', { id: sent.value.message })).value.html).toContain('Hallo Stove 2')
})

test('sends edited input in place of the sample', async () => {
  const sent = await preview.call('send', { file: 'emails/hello.html', input: { name: 'Grace' }, to: 'a@example.com' })
  expect((await preview.call('message', { id: sent.value.message })).value.html).toBe('<p>Grace</p>')
})

test('follows locale and data files, also one that a script requires', async () => {
  preview.write({ 'locales/de.json': '{ "hi": "Moin" }', 'data/post.json': '[{ "title": "Lamp", "id": 4 }]' })
  await eventually(async () => (await post({ locale: 'de' })).html).toBe('Moin Lamp 4')
  expect(await preview.get('/emails/price.html')).toBe('1')
  preview.write({ 'data/rate.json': '2' })
  await eventually(() => preview.get('/emails/price.html')).toBe('2')
})
