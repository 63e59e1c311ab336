import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest'
import { chromiumPath, launchBrowser } from '../support/browser.js'
import { eventually, openPreview } from './support.js'

let preview
beforeAll(async () => {
  preview = await openPreview({
    'emails/a.html': '<x-page />',
    'css/brand.css': '.tag { color: teal }',
    'layouts/page.html': '<html><head><style>@import "css/brand.css";</style></head><body><yield /></body></html>',
    'components/tag.html': `---
attributes:
  label: { type: text, required: true, description: What it says. }
  tone: { type: enum, values: [calm, loud], default: calm }
  tint: { type: color, default: red }
  size: { type: number, default: 1 }
  big: boolean
  items: array
---
<p class="tag">{{ [attr.label, attr.tone, attr.tint, attr.size, attr.big, attr.items.length].join('|') }} <yield /></p>`,
    'components/tag.md': `# Tag

See [sizes](component:/sizes), [the old one](/component:old) and [again](component:x-old). <img src=x>

\`\`\`html
<x-tag label="New" size="2">Fresh</x-tag>
\`\`\`
`,
    'components/tag/sizes.md': '# Sizes\n\n```html\n<x-tag label="Large" big />\n```\n',
    'components/old.html': `<script props>module.exports = { tint: props.bgColor ?? 'none' }</script><i>{{ tint }}</i>`,
    'components/broken.html': '---\nattributes:\n  a: colour\n---\n<p></p>',
  })
})
afterAll(() => preview.close())

const specimen = async request => (await preview.call('specimen', request)).value

test('lists the components of the project, but not its emails', async () => {
  const { value } = await preview.call('components')
  const own = value.filter(({ isBuiltIn }) => !isBuiltIn).map(({ tag }) => tag)
  expect(own.sort()).toEqual(['x-broken', 'x-old', 'x-page', 'x-tag'])
})

test('renders help pages, with their component: links', async () => {
  const { pages, exampleCount } = (await preview.call('component', { tag: 'x-tag' })).value
  expect([exampleCount, ...pages.map(({ address, title }) => `${address} ${title}`)]).toEqual([
    2,
    '/ Tag',
    '/sizes Sizes',
  ])
  expect(pages[0].html.match(/(?<=href=")[^"]+/g)).toEqual([
    '#component=x-tag&amp;page=%2Fsizes',
    '#component=x-old&amp;page=%2F',
    '#component=x-old&amp;page=%2F',
  ])
  expect(pages[0].html).not.toContain('<img')
})

test("shows an example with the project's CSS, and a layout on its own", async () => {
  expect((await specimen({ tag: 'x-tag' })).html).toMatch(/teal.*New\|calm\|red\|2\|false\|0 Fresh/s)
  expect((await specimen({ tag: 'x-tag', example: 1 })).html).toContain('Large|calm|red|1|true|0')
  expect((await specimen({ tag: 'x-page' })).html).toMatch(/^<html>.*<body>Sample content<\/body>/s)
})

test('keeps what is typed as text', async () => {
  const attributes = { label: '"><b>{{ 6 * 7 }}', size: '', items: "['a', 'b']", unknown: 'x' }
  const { html, source } = await specimen({ tag: 'x-tag', attributes, content: '<x-old />{{ 6 * 7 }}' })
  expect(html).toContain('&lt;b&gt;{{ 6 * 7 }}|calm|red|1|false|2 &lt;x-old /&gt;{{ 6 * 7 }}')
  expect(source).not.toMatch(/size|unknown/)
})

test('has controls for the props of a component that declares none', async () => {
  expect((await specimen({ tag: 'x-old', attributes: { bgColor: 'plum' } })).html).toContain('<i>plum</i>')
})

test('tells of a wrong value, and of a broken component', async () => {
  const wrong = await preview.call('specimen', { tag: 'x-tag', attributes: { tint: 'reddish' } })
  expect(wrong.notes).toMatchObject([{ code: 'bad-attribute', place: '' }])
  const broken = await preview.call('specimen', { tag: 'x-broken' })
  expect(broken.notes).toMatchObject([{ place: 'components/broken.html:3:3', usedAt: [] }])
})

test('renders the example of every built-in component', async () => {
  const builtIns = (await preview.call('components')).value.filter(({ isBuiltIn }) => isBuiltIn)
  expect(builtIns.map(({ tag }) => tag)).toContain('x-button')
  for (const { tag } of builtIns)
    expect([tag, (await preview.call('specimen', { tag })).notes]).toEqual([tag, undefined])
})

describe.skipIf(!chromiumPath)('in the browser', () => {
  test('each control fits its type and changes the component, and help links lead on', async () => {
    const browser = await launchBrowser()
    onTestFinished(() => browser.close())
    const page = await browser.newPage()
    page.setDefaultTimeout(60_000)
    const shown = () => page.evaluate(() => document.querySelector('iframe').contentDocument?.body?.textContent.trim())
    await page.goto(`${preview.url}/#component=x-tag`)
    await page.getByRole('textbox', { name: 'label' }).pressSequentially('Brand ')
    await page.getByRole('combobox', { name: 'tone' }).selectOption('loud')
    await page.getByLabel('Pick tint').fill('#123456')
    await page.getByRole('spinbutton', { name: 'size' }).fill('7')
    await page.getByRole('switch', { name: 'big' }).check()
    await eventually(shown).toBe('Brand New|loud|#123456|7|true|0 Fresh')
    await page.getByRole('button', { name: 'Reset' }).click()
    await eventually(shown).toBe('New|calm|red|2|false|0 Fresh')

    await page.getByRole('link', { name: 'Help' }).click()
    await page.getByRole('link', { name: 'sizes', exact: true }).click()
    await page.getByRole('heading', { name: 'Sizes' }).waitFor()
    await page.goBack()
    await page.getByRole('link', { name: 'the old one' }).click()
    await eventually(shown).toBe('none')
  })
})
