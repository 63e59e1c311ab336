import fs from 'node:fs'
import path from 'node:path'
import { describe, expect, test } from 'vitest'
import { createProject, diagnosticsOf, htmlOf, REPOSITORY } from '../support/project.js'
import { asOthersRead, asOutlookReads, nestingFaults } from './outlook.js'

const PRODUCTION = { css: { inline: true, purge: true }, minify: true }
const read = file => fs.readFileSync(path.join(REPOSITORY, file), 'utf8')
const builtIns = ['components', 'layouts'].flatMap(folder =>
  fs
    .readdirSync(path.join(REPOSITORY, folder))
    .filter(name => name.endsWith('.html'))
    .map(name => `${folder}/${path.basename(name, '.html')}`),
)
const examplesOf = name => [...read(`${name}.md`).matchAll(/```html\n(.*?)```/gs)].map(match => match[1])
const widthsOf = (tag, html) =>
  [...html.matchAll(new RegExp(`<${tag}[^>]* width="(\\d+)"`, 'g'))].map(match => Number(match[1]))
const outlookOf = async (source, config) => asOutlookReads(await htmlOf(source, config))

test('the test of nesting finds faults', () => {
  expect(nestingFaults('<table><tr><td><div></td></tr></table>')).not.toEqual([])
  expect(nestingFaults('<table><tr><div></div></tr></table>')).toEqual(['<div> in <tr>'])
})

describe.each(builtIns)('%s', name => {
  test.each([
    ['plain', {}],
    ['for production', PRODUCTION],
  ])('has examples that are balanced in Outlook and elsewhere, %s', async (_, config) => {
    const examples = examplesOf(name)
    expect(examples[0]).toContain(`<x-${path.basename(name)}`)
    for (const example of examples) {
      const source = example.includes('<x-layout') ? example : `<html><head></head><body>${example}</body></html>`
      const { html, warnings } = await createProject().render(source, config)
      expect(warnings).toEqual([])
      expect(html).not.toMatch(/<x-|plaintext|\{\{|undefined|null|NaN/)
      expect(nestingFaults(asOutlookReads(html))).toEqual([])
      expect(nestingFaults(asOthersRead(html))).toEqual([])
    }
  })

  test('has its attributes in the manual', () => {
    const row = read('docs/built-in-components.md')
      .split('\n')
      .find(line => line.startsWith(`| [\`x-${path.basename(name)}\`]`))
    for (const [, attribute] of read(`${name}.html`).matchAll(/^ {2}([\w-]+): \{ type:/gm)) {
      expect(row).toContain(`\`${attribute}\``)
    }
  })
})

describe('widths for Outlook', () => {
  const columns = widths => widths.map(width => `<x-column ${width && `width="${width}"`}>a</x-column>`).join('')

  test.each([
    [['', ''], 24, [288, 24, 288]],
    [['', '', ''], 0, [200, 200, 200]],
    [['1/3', ''], 24, [192, 24, 384]],
    [['100px', '25%', ''], 20, [100, 20, 140, 20, 320]],
  ])('columns of %j with a gap of %i', async (widths, gap, cells) => {
    expect(widthsOf('td', await outlookOf(`<x-row gap="${gap}">${columns(widths)}</x-row>`))).toEqual(cells)
  })

  test('follow containers, paddings and nested rows down to an image', async () => {
    const html = await outlookOf(`
      <x-container width="640"><x-section padding="0 20"><x-row gap="0">
        <x-column padding="10"><x-image src="a.png" alt="" /></x-column>
        <x-column><x-row gap="0">${columns(['', ''])}</x-row></x-column>
      </x-row></x-section></x-container>`)
    expect(widthsOf('td', html)).toEqual([300, 300, 150, 150])
    expect(widthsOf('img', html)).toEqual([280])
  })

  test('count columns from loops, conditions and components of the project', async () => {
    const html = await htmlOf(
      `<x-row gap="0">
        <each loop="n in [1, 2]"><x-column>{{ n }}</x-column></each>
        <if condition="false"><x-column>no</x-column></if>
        <x-card />
      </x-row>`,
      {},
      { 'components/card.html': '<x-column>card</x-column>' },
    )
    expect(widthsOf('td', asOutlookReads(html))).toEqual([200, 200, 200])
  })

  test('columns that do not fill the row get a narrower table', async () => {
    expect(await outlookOf(`<x-row gap="0">${columns(['100', '200'])}</x-row>`)).toMatch(/<table[^>]* width="50%"/)
  })

  test('an image is never wider than its room', async () => {
    expect(
      widthsOf('img', await outlookOf('<x-section><x-image src="a.png" alt="" width="900" /></x-section>')),
    ).toEqual([552])
  })
})

test.each([
  ['<x-column>a</x-column>', 'inside an <x-row>'],
  ['<x-row><x-column><x-column>a</x-column></x-column></x-row>', 'inside an <x-row>'],
  ['<x-row><x-column width="500">a</x-column><x-column width="50%">b</x-column></x-row>', 'do not fit'],
  ['<x-row><x-column width="wide">a</x-column></x-row>', 'width="wide"'],
  ['<x-row columns="2"><x-column width="100">a</x-column></x-row>', 'equal'],
  ['<x-row columns="1.5"><x-column>a</x-column></x-row>', 'whole number'],
  ['<x-row>Hello<x-column>a</x-column></x-row>', 'only columns'],
  ['<x-row><x-column><div>a</div></x-column><div>b</div></x-row>', 'only columns'],
  ['<x-row><x-text>a</x-text></x-row>', 'only columns'],
  ['<x-section padding="2em">a</x-section>', 'padding="2em"'],
  ['<x-section padding="300">a</x-section>', 'no room'],
  ['<x-button>Go</x-button>', 'href'],
  ['<x-button href="#" vml>Go</x-button>', 'needs a width'],
  ['<x-button href="#" vml width="200" class="bg-black">Go</x-button>', 'background="…"'],
  ['<x-image src="a.png" />', 'alt'],
  ['<x-heading level="7">a</x-heading>', '1 to 6'],
  ['<x-spacer height="-4" />', 'more than 0'],
  ['<x-font family="Inter" />', 'either href'],
  ['<x-social-link href="#" label="Blog" />', 'inside an <x-social>'],
  ['<x-qr-code value="https://example.com/*|TICKET|*" />', 'build time'],
  ['<x-qr-code value="https://example.com/{{ ticket }}" />', 'build time'],
  ['<x-qr-code value="https://example.com" width="40" />', 'width="66"'],
])('%s is refused', async (source, reason) => {
  const [problem] = await diagnosticsOf(htmlOf(source))
  expect(problem.message).toContain(reason)
})

test('the layout takes its language, direction, title and preheader from the page', async () => {
  const html = await htmlOf('<x-layout><x-text align="start">a</x-text></x-layout>', {
    locale: 'ar',
    dir: 'rtl',
    subject: 'Fish & chips',
    preheader: 'Tonight',
  })
  expect(html).toContain('<html lang="ar" dir="rtl"')
  expect(html).toContain('<title>Fish &amp; chips</title>')
  expect(html).toMatch(/display:none[^>]*>Tonight/)
  expect(html).toContain('text-align:right')
})

test('a link adds no space to its sentence', async () => {
  expect(await htmlOf('(<x-link href="/a">a</x-link>).')).toMatch(/^\(<a [^>]*>a<\/a>\)\.$/)
})

test("an ESP's condition can stand between columns", async () => {
  const html = await htmlOf('<x-row><x-column>a</x-column>{% if b %}<x-column>b</x-column>{% endif %}</x-row>')
  const withoutSecond = html.replace(/\{% if b %\}.*\{% endif %\}/s, '')
  expect(widthsOf('td', asOutlookReads(withoutSecond))).toEqual([288])
  expect(nestingFaults(asOutlookReads(withoutSecond))).toEqual([])
})

test('a width that the row cannot see is refused', async () => {
  const files = { 'components/card.html': '<x-column width="100">a</x-column>' }
  const [problem] = await diagnosticsOf(htmlOf('<x-row><x-card /></x-row>', {}, files))
  expect(problem.message).toContain('cannot see this width')
})

test('the styles of components reach the head once', async () => {
  const row = '<x-row><x-column>a</x-column><x-column>b</x-column></x-row>'
  const html = await htmlOf(`<html><head></head><body>${row}${row}</body></html>`)
  expect(html.match(/@media/g)).toHaveLength(1)
  expect(html.indexOf('@media')).toBeLessThan(html.indexOf('</head>'))
})

test("an ESP's tags pass through as written", async () => {
  const tag = "{{ url | default: 'a&b' }}"
  const html = await htmlOf(
    `<x-button vml width="200" href="${tag}">a</x-button><x-image src="${tag}" alt="" href="${tag}" />
    <x-link href="${tag}">a</x-link><x-background src="${tag}">a</x-background><x-code>${tag}</x-code>`,
    PRODUCTION,
  )
  expect(html.split(tag)).toHaveLength(9)
})

test('the plain text has a link once, and no preheader, filler or dark image', async () => {
  const { text } = await createProject().render(
    `<x-layout preheader="Hidden">
      <x-image src="a.png" dark-src="b.png" alt="Logo" href="https://example.com/home" />
      <x-button href="https://example.com/go" vml width="200">Go</x-button>
    </x-layout>`,
    { plaintext: true },
  )
  expect(text.match(/https:\/\/example.com\/\w+/g)).toEqual(['https://example.com/home', 'https://example.com/go'])
  expect(text).not.toMatch(/Hidden|\u2007/)
})

test("a project's component replaces the built-in one", async () => {
  expect(await htmlOf('<x-button />', {}, { 'components/button.html': '<b>mine</b>' })).toBe('<b>mine</b>')
})
