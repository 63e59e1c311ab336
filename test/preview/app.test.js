import fs from 'node:fs'
import path from 'node:path'
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest'
import { chromiumPath, launchBrowser } from '../support/browser.js'
import { eventually, openPreview } from './support.js'

const square = size => `<svg xmlns="http://www.w3.org/2000/svg" width="${size}" height="${size}"/>`

const FILES = {
  'config.js': `export default { send: { from: 'Acme <hi@example.com>' }, i18n: { locales: ['en', 'de'] } }`,
  'config.production.js': 'export default {}',
  'images/dot.svg': square(10),
  'components/note.html': '<p id="note">first</p>',
  'emails/welcome.html': `---
subject: Hello <b>there</b>
---
<!doctype html>
<html lang="en"><head><style>
  h1 { color: rgb(1, 1, 1) }
  @media (prefers-color-scheme: dark) { h1 { color: rgb(2, 2, 2) } }
</style></head><body>
  <div style="display: none">A short teaser</div>
  <h1>Welcome to {{ page.env }}</h1>
  <img src="images/dot.svg" alt="Dot">
  <!--[if mso]><p id="outlook">For Outlook</p><![endif]-->
  <!--[if !mso]><!--><p id="others">For others</p><!--<![endif]-->
  <script>document.title = parent.document.title = 'ran'</script>
</body></html>`,
  'emails/order.html': `---
subject: For {{ input.name }}
input: { name: Ada, items: [tent, stove] }
---
{{ page.locale }} {{ input.name }}:<each loop="item in input.items"> {{ item }}</each>`,
  'emails/long.html': '<!doctype html><div style="height: 3000px"></div><x-note />',
  'emails/shop/large.html':
    '<each loop="n in Array.from({ length: 3000 }, (_, i) => i)"><p>Forty bytes of text in this line.</p>\n</each>',
}

describe.skipIf(!chromiumPath)('the app', () => {
  let browser
  let preview
  beforeAll(async () => {
    ;[browser, preview] = await Promise.all([launchBrowser(), openPreview(FILES)])
  })
  afterAll(() => Promise.all([browser?.close(), preview?.close()]))

  async function visit(address, options) {
    const context = await browser.newContext({ viewport: { width: 1300, height: 800 }, ...options })
    const page = await context.newPage()
    const faults = []
    page.setDefaultTimeout(60_000)
    page.on('pageerror', error => faults.push(error.message))
    page.on('request', request => /^(data:|blob:|http:\/\/localhost)/.test(request.url()) || faults.push(request.url()))
    onTestFinished(async () => {
      await context.close()
      expect(faults).toEqual([])
    })
    await page.goto(preview.url + address)
    /** Reads from the email's document. */
    const inFrame = read => page.evaluate(`(${read})(document.querySelector('iframe').contentDocument)`).catch(String)
    const press = name => page.getByRole('button', { name }).click()
    return { page, inFrame, press, text: selector => page.locator(selector).innerText() }
  }

  async function welcome(options) {
    const visited = await visit('/#email=emails/welcome.html', options)
    await eventually(() => visited.inFrame(email => email.querySelector('h1').textContent)).toBe('Welcome to local')
    return visited
  }

  test('shows an email in a sandbox, under its inbox row', async () => {
    const { page, inFrame, text } = await welcome()
    expect(await text('.sender')).toBe('Acme')
    expect(await text('.subject')).toBe('Hello <b>there</b>')
    expect(await text('.preheader')).toMatch(/^A short teaser Welcome/)
    expect(await page.locator('iframe').getAttribute('sandbox')).not.toContain('allow-scripts')
    expect(await page.title()).toBe('welcome · Mailwright')
    expect(await inFrame(email => email.compatMode)).toBe('CSS1Compat')
  })

  test('changes width, scheme, images, client and environment', async () => {
    const { page, inFrame, press, text } = await welcome({ colorScheme: 'dark' })
    const width = () => inFrame(email => email.defaultView.innerWidth)
    await press('Phone')
    await eventually(width).toBe(375)
    await page.getByLabel('Width in pixels').fill('1800')
    await page.keyboard.press('Enter')
    await eventually(width).toBe(1800)

    const colour = () => inFrame(email => getComputedStyle(email.querySelector('h1')).color)
    expect(await colour()).toBe('rgb(1, 1, 1)')
    await press('Dark scheme')
    await eventually(colour).toBe('rgb(2, 2, 2)')
    await press('Forced inversion')
    await eventually(colour).toMatch(/^oklch\(0\.9/)

    const imageWidth = () => inFrame(email => email.images[0].naturalWidth)
    await eventually(imageWidth).toBe(10)
    await press('Images off')
    await eventually(imageWidth).toBe(0)

    const branches = () => inFrame(email => [...email.querySelectorAll('p')].map(({ id }) => id))
    expect(await branches()).toEqual(['others'])
    await press('Outlook')
    await eventually(branches).toEqual(['outlook'])
    expect(await text('.caveat')).toContain('not Outlook’s rendering')

    await page.getByLabel('Environment').selectOption('production')
    await eventually(() => inFrame(email => email.body.textContent)).toContain('Welcome to production')
  })

  test('shows, copies and downloads the source, the HTML and the text', async () => {
    const { page, press, text } = await welcome({ permissions: ['clipboard-read', 'clipboard-write'] })
    const { value } = await preview.call('email', { file: 'emails/welcome.html' })
    await page.getByRole('tab', { name: 'Source' }).click()
    expect(await text('.code')).toContain('Welcome to {{ page.env }}')
    await page.keyboard.press('ArrowRight')
    await press('Copy')
    await eventually(() => page.evaluate(() => navigator.clipboard.readText())).toBe(value.html)
    await page.keyboard.press('4')
    const [download] = await Promise.all([page.waitForEvent('download'), press('Download')])
    expect(download.suggestedFilename()).toBe('welcome.txt')
    expect(fs.readFileSync(await download.path(), 'utf8')).toMatch(/^[^<]*Welcome to local[^<]*$/i)
  })

  test('is searched from the keyboard, and warns of a large email', async () => {
    const { page, text } = await welcome()
    await page.keyboard.press('k')
    await eventually(() => text('h1')).toBe('order')
    await page.keyboard.press('/')
    await page.keyboard.type('SHOP lar')
    expect(await page.locator('.list a').allInnerTexts()).toEqual(['large'])
    await page.keyboard.press('Enter')
    await page.locator('.meter.over').waitFor()
    await page.keyboard.press('c')
    await eventually(() => text('.checks')).toContain('gmail-clipping')
  })

  test('reloads in place, covers an error with its code frame, and recovers', async () => {
    const { page, inFrame, text } = await visit('/#email=emails/long.html')
    const state = () => inFrame(email => [email.querySelector('#note').textContent, email.defaultView.scrollY])
    await eventually(state).toEqual(['first', 0])
    await inFrame(email => email.defaultView.scrollTo(0, 1200))
    preview.write({ 'components/note.html': '<p id="note">second</p>' })
    await eventually(state).toEqual(['second', 1200])
    preview.write({ 'components/note.html': '<p>\n<x-nowhere />\n</p>' })
    await eventually(() => text('.overlay')).toMatch(
      /components\/note\.html:2:1.*<x-nowhere \/>.*used at emails\/long/s,
    )
    preview.write({ 'components/note.html': '<p id="note">third</p>' })
    await eventually(state).toEqual(['third', 1200])
    expect(await page.locator('.overlay').isHidden()).toBe(true)
  })

  test('follows images, and new and deleted emails', async () => {
    const { page, inFrame } = await welcome()
    preview.write({ 'images/dot.svg': square(20), 'emails/new.html': 'New' })
    await eventually(() => inFrame(email => email.images[0].naturalWidth)).toBe(20)
    await page.getByRole('link', { name: 'new' }).waitFor()
    fs.rmSync(path.join(preview.root, 'emails/new.html'))
    await page.getByRole('link', { name: 'new' }).waitFor({ state: 'detached' })
  })

  test('keeps a bare email live, through an error too', async () => {
    const { page, text } = await visit('/emails/long.html')
    await page.evaluate(() => scrollTo(0, 900))
    preview.write({ 'components/note.html': '<x-nowhere />' })
    await eventually(() => text('body')).toContain('missing-component')
    preview.write({ 'components/note.html': '<p>bare</p>' })
    await eventually(() => text('body')).toBe('bare')
    expect(await page.evaluate(() => scrollY)).toBe(900)
  })

  test('runs no script of a bare email', async () => {
    expect(await (await visit('/emails/welcome.html')).page.title()).toBe('')
  })

  test('sends the production build to the local inbox, and shows it there', async () => {
    const { page, inFrame, text } = await welcome()
    await page.keyboard.press('s')
    await page.keyboard.type('not an address\n')
    await page.locator('.result .note.error').waitFor()
    await page.getByLabel('To', { exact: true }).fill('ada@example.com')
    await page.keyboard.press('Enter')
    await eventually(() => text('.result')).toContain('Nothing left this machine')
    await page.getByRole('link', { name: 'Open it' }).click()
    await eventually(() => text('main > header')).toContain('To ada@example.com')
    await eventually(() => inFrame(email => email.body.textContent)).toContain('Welcome to production')
    expect(await text('.list')).toContain('Hello <b>there</b>')
  })

  test('switches the locale, and edits the sample input without touching the file', async () => {
    const { page, inFrame, press, text } = await visit('/#email=emails/order.html')
    const shown = () => inFrame(email => email.body.textContent)
    await page.getByLabel('Locale').selectOption('de')
    await eventually(shown).toBe('de Ada: tent stove')
    await press('Input')
    const editor = page.getByLabel('Input as JSON')
    expect(JSON.parse(await editor.inputValue())).toEqual({ name: 'Ada', items: ['tent', 'stove'] })
    await editor.fill('{ "name": "<b>Grace", "items": ["lamp"] }')
    await eventually(shown).toBe('de <b>Grace: lamp')
    expect(await text('.subject')).toBe('For <b>Grace')
    await editor.fill('{ "name": ')
    expect(await text('.problem')).toContain('JSON')
    expect(await shown()).toBe('de <b>Grace: lamp')
    await press('Reset')
    await eventually(shown).toBe('de Ada: tent stove')
    expect(preview.read('emails/order.html')).toBe(FILES['emails/order.html'])
  })

  test('fits a phone, with the list in a drawer', async () => {
    const { page, press, text } = await welcome({ viewport: { width: 360, height: 700 } })
    const rightmost = () =>
      Math.max(...[...document.querySelectorAll('main button')].map(one => one.getBoundingClientRect().right))
    expect(await page.evaluate(rightmost)).toBeLessThanOrEqual(360)
    await press('Show the list')
    await page.getByRole('link', { name: 'long' }).click()
    await eventually(() => text('h1')).toBe('long')
    expect(await page.locator('.sidebar').isHidden()).toBe(true)
  })
})
