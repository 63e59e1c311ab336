import jsQR from 'jsqr'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { chromiumPath, launchBrowser } from '../support/browser.js'
import { htmlOf } from '../support/project.js'

const PRODUCTION = { css: { inline: true, purge: true }, minify: true }
const withoutStyleBlocks = html => html.replace(/<style.*?<\/style>/gs, '')
const withoutCalc = html => html.replace(/width: ?calc\([^)]*\);/g, '')
const columns = count => '<x-column data-probe>Some words in a column</x-column>'.repeat(count)
const inLayout = (body, attributes = '') =>
  `<x-layout ${attributes}><x-container><x-section>${body}</x-section></x-container></x-layout>`

describe.skipIf(!chromiumPath)('in Chromium', () => {
  let browser
  let page
  beforeAll(async () => {
    browser = await launchBrowser()
    page = await browser.newPage()
  })
  afterAll(() => browser?.close())

  async function show(html, width = 600, colorScheme = 'light') {
    await page.setViewportSize({ width, height: 800 })
    await page.emulateMedia({ colorScheme })
    await page.setContent(html)
  }

  async function boxesOf(html, width) {
    await show(html, width)
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width)
    return page.$$eval('[data-probe]', probes => probes.map(probe => probe.getBoundingClientRect().toJSON()))
  }

  const styleOf = (selector, property) =>
    page.$eval(selector, (element, name) => getComputedStyle(element).getPropertyValue(name), property)

  function expectSideBySide(boxes, widths) {
    expect(boxes.map(box => box.top)).toEqual(widths.map(() => boxes[0].top))
    for (const [index, width] of widths.entries()) expect(Math.abs(boxes[index].width - width)).toBeLessThan(1.5)
  }

  function expectStacked(boxes, width, gap) {
    expect(boxes.length).toBeGreaterThan(1)
    for (const box of boxes) expect([box.left, box.width]).toEqual([boxes[0].left, width])
    for (const [index, box] of boxes.slice(1).entries()) expect(box.top - boxes[index].bottom).toBe(gap)
  }

  describe.each([
    ['plain, with the style block', {}, html => html],
    ['plain, without the style block', {}, withoutStyleBlocks],
    ['for production, with the style block', PRODUCTION, html => html],
    ['for production, without the style block', PRODUCTION, withoutStyleBlocks],
    ['for production, without calc()', PRODUCTION, withoutCalc],
  ])('columns, %s', (_, config, asClientKeeps) => {
    const build = async source => asClientKeeps(await htmlOf(source, config))

    test.each([
      [columns(2), [264, 264]],
      [columns(3), [168, 168, 168]],
      [columns(4), [120, 120, 120, 120]],
      [`<x-column data-probe width="1/3">a</x-column>${columns(1)}`, [176, 352]],
    ])('stand side by side at 600 px and stack at 375 px (%#)', async (content, widths) => {
      const html = await build(inLayout(`<x-row>${content}</x-row>`))
      expectSideBySide(await boxesOf(html, 600), widths)
      expectStacked(await boxesOf(html, 375), 327, 24)
    })

    test('fit a room that is smaller than they were told', async () => {
      const html = await build(
        `<html><head></head><body style="margin:0 40px"><x-row>${columns(2)}</x-row></body></html>`,
      )
      expectStacked(await boxesOf(html, 375), 295, 24)
      if (asClientKeeps !== withoutCalc) expectSideBySide(await boxesOf(html, 600), [249.6, 249.6])
    })

    test('stay side by side with stack="false"', async () => {
      const html = await build(inLayout(`<x-row stack="false" gap="0">${columns(2)}</x-row>`))
      expectSideBySide(await boxesOf(html, 375), [163.5, 163.5])
    })

    test('fill a grid line by line', async () => {
      const html = await build(inLayout(`<x-row columns="2">${columns(3)}</x-row>`))
      const [first, second, third] = await boxesOf(html, 600)
      expectSideBySide([first, second], [264, 264])
      expectStacked([first, third], first.width, 24)
      expectStacked(await boxesOf(html, 375), 327, 24)
    })
  })

  test('columns wrap in a client with neither the style block nor calc()', async () => {
    const html = withoutCalc(withoutStyleBlocks(await htmlOf(inLayout(`<x-row>${columns(2)}</x-row>`))))
    expect(html).not.toContain('calc(')
    expectSideBySide(await boxesOf(html, 600), [264, 264])
    expectStacked(await boxesOf(html, 375), 264, 0)
  })

  test.each([
    ['ltr', '', true],
    ['ltr', 'reverse', false],
    ['rtl', '', false],
    ['rtl', 'reverse', true],
  ])('the order of columns in %s text %s', async (dir, reverse, isFirstOnTheLeft) => {
    const html = await htmlOf(inLayout(`<x-row ${reverse}>${columns(2)}</x-row>`, `dir="${dir}"`))
    const [first, second] = await boxesOf(html, 600)
    expect(first.left < second.left).toBe(isFirstOnTheLeft)
    expect(await styleOf('[data-probe]', 'direction')).toBe(dir)
    expectStacked(await boxesOf(html, 375), 327, 24)
  })

  describe.each([
    ['plain', {}],
    ['for production', PRODUCTION],
  ])('defaults give way, %s,', (_, config) => {
    test.each([
      ['to a style', '', 'style="background-color:#000;padding-top:4px"', 'style="margin-bottom:4px"'],
      ['to Tailwind 4', '@import "mailwright/tailwind";', 'class="bg-black pt-1"', 'class="mb-1"'],
      ['to Tailwind 3', '@tailwind utilities;', 'class="!bg-black !pt-1"', 'class="!mb-1"'],
      [
        'to important classes',
        '.a { background-color: #000 !important; padding-top: 4px !important } .b { margin-bottom: 4px !important }',
        'class="a"',
        'class="b"',
      ],
    ])('%s', async (_, css, box, text) => {
      const source = inLayout(`
        <push name="head"><style>${css}</style></push>
        <x-button id="button" href="#" ${box}>a</x-button>
        <x-section id="section" background="#fff" ${box}>a</x-section>
        <x-row><x-column id="column" ${box}>a</x-column></x-row>
        <x-code id="code" ${box}>a</x-code>
        <x-text id="text" ${text}>a</x-text>
        <x-heading id="heading" ${text}>a</x-heading>
        <x-divider id="divider" ${text} />`)
      await show(await htmlOf(source, config))
      for (const id of ['#button', '#section', '#column', '#code']) {
        expect([await styleOf(id, 'background-color'), await styleOf(id, 'padding-top')]).toEqual([
          'rgb(0, 0, 0)',
          '4px',
        ])
      }
      for (const id of ['#text', '#heading', '#divider']) expect(await styleOf(id, 'margin-bottom')).toBe('4px')
    })
  })

  test('an image gives way to its dark variant', async () => {
    const html = await htmlOf(
      inLayout('<x-image src="light.png" dark-src="dark.png" alt="Logo" />', 'dark'),
      PRODUCTION,
    )
    const shown = async (markup, scheme) => {
      await show(markup, 600, scheme)
      return page.$$eval('img', images =>
        images.filter(one => one.checkVisibility()).map(one => one.getAttribute('src')),
      )
    }
    expect(await shown(html, 'light')).toEqual(['light.png'])
    expect(await shown(html, 'dark')).toEqual(['dark.png'])
    expect(await shown(withoutStyleBlocks(html), 'dark')).toEqual(['light.png'])
  })

  test('code keeps its lines, its inner indentation and its tags', async () => {
    const code = '\n    <b class="x">a &amp; b</b>\n      &lt;br> {{ "<i>" }}\n\n    end\n  '
    await show(await htmlOf(inLayout(`<x-code>${code}</x-code>`), PRODUCTION))
    expect(await page.innerText('pre')).toBe('<b class="x">a & b</b>\n  <br> <i>\n\nend')
  })

  test.each(['https://example.com/t?a=1&b=2', 'Grüße, 世界', '007'])('a QR code of %s can be scanned', async value => {
    await show(await htmlOf(inLayout(`<x-qr-code value="${value}" />`, 'dir="rtl" background="#222"'), PRODUCTION))
    const png = await page.locator('[role=img]').screenshot()
    const { pixels, width, height } = await page.evaluate(async base64 => {
      const image = await createImageBitmap(await (await fetch(`data:image/png;base64,${base64}`)).blob())
      const context = new OffscreenCanvas(image.width, image.height).getContext('2d')
      context.drawImage(image, 0, 0)
      const { data, width, height } = context.getImageData(0, 0, image.width, image.height)
      return { pixels: data.join(), width, height }
    }, png.toString('base64'))
    expect(height).toBe(width)
    expect(jsQR(Uint8ClampedArray.from(pixels.split(',')), width, height)?.data).toBe(value)
  })
})
