import fs from 'node:fs'
import path from 'node:path'
import { pathToFileURL } from 'node:url'
import Handlebars from 'handlebars'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { chromiumPath, launchBrowser } from '../support/browser.js'
import { createProject, REPOSITORY } from '../support/project.js'
import { asOutlookReads, nestingFaults } from './outlook.js'

const FINISHED = ['welcome.html', 'newsletter.html', 'receipt.sample.html', 'password-reset.sample.html']

const project = createProject()

beforeAll(async () => {
  for (const name of ['config.js', 'config.production.js', 'emails', 'images']) {
    fs.cpSync(path.join(REPOSITORY, name), path.join(project.root, name), { recursive: true })
  }
  const { code, log } = await project.mail(['build', 'production'])
  expect(log).not.toContain('warning')
  expect(code).toBe(0)
})

test('mail check finds nothing', async () => {
  expect(await project.mail(['check', 'production'])).toMatchObject({
    code: 0,
    log: expect.stringContaining('4 emails: no problems'),
  })
})

test.each(FINISHED)('%s is complete, and balanced in Outlook', name => {
  const html = project.read(`build_production/${name}`)
  expect(html).not.toContain('{{')
  expect(nestingFaults(asOutlookReads(html))).toEqual([])
})

test('the receipt is a Handlebars template', () => {
  const lines = [{ title: 'Tent <XL>', detail: 'Green', price: '€120' }]
  const html = Handlebars.compile(project.read('build_production/receipt.html'))({
    name: 'Kim',
    order: { number: '7', url: 'https://example.com/7', lines, total: '€120' },
  })
  expect(html).toContain('Tent &lt;XL&gt;')
  expect(html).toContain('href="https://example.com/7"')
  expect(html).not.toMatch(/Discount|WF-1042/)
})

describe.skipIf(!chromiumPath)('opened from the output folder', () => {
  let browser
  beforeAll(async () => {
    browser = await launchBrowser()
  })
  afterAll(() => browser?.close())

  test.each(FINISHED)('%s shows its images, fits the screen and has dark colours', async name => {
    const page = await browser.newPage()
    await page.goto(pathToFileURL(path.join(project.root, 'build_production', name)).href)
    const loaded = await page.$$eval('img', images => images.map(image => image.naturalWidth > 0))
    expect(new Set(loaded)).toEqual(new Set([true]))

    for (const width of [600, 375]) {
      await page.setViewportSize({ width, height: 800 })
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width)
    }

    const headingColour = () => page.$eval('h1', heading => getComputedStyle(heading).color)
    const light = await headingColour()
    await page.emulateMedia({ colorScheme: 'dark' })
    expect(await headingColour()).not.toBe(light)
  })
})
