import { afterAll, beforeAll } from 'vitest'
import { launchBrowser } from '../../support/browser.js'

const WIDTHS = [375, 900]

/** Runs in the browser. Gives a line for each computed value, box and visible character, at each width. */
function describePage({ html, widths, properties }) {
  const frame = document.querySelector('iframe')
  const page = frame.contentDocument
  page.open()
  page.write(html)
  page.close()

  const lines = []
  const box = ({ x, y, width, height }) => [x, y, width, height].map(Math.round).join()
  const describeText = (node, place) => {
    const range = page.createRange()
    for (const { 0: word, index } of node.data.matchAll(/[^ \t\n]/g)) {
      range.setStart(node, index)
      range.setEnd(node, index + 1)
      lines.push(`${place} "${word}" at ${box(range.getBoundingClientRect())}`)
    }
  }
  for (const width of widths) {
    frame.width = width
    const elements = [...page.querySelectorAll('html, body, body :not(style)')]
    for (const [index, element] of elements.entries()) {
      const place = `${width}px, element ${index} <${element.localName}>`
      const style = frame.contentWindow.getComputedStyle(element)
      for (const property of properties ?? []) lines.push(`${place} ${property}: ${style.getPropertyValue(property)}`)
      if (properties) continue
      const bounds = element.getBoundingClientRect()
      if (bounds.width && bounds.height) lines.push(`${place} at ${box(bounds)}`)
      for (const node of element.childNodes) if (node.nodeType === Node.TEXT_NODE) describeText(node, place)
    }
  }
  return lines.join('\n')
}

/** Starts Chromium for a suite. The function that it gives fails at the first difference between two emails. */
export function useViewer() {
  let browser
  let page
  beforeAll(async () => {
    browser = await launchBrowser()
    page = await browser.newPage()
    await page.setContent('<!doctype html><iframe height="4000"></iframe>')
  })
  afterAll(() => browser?.close())

  /** With `properties` it compares those computed styles, and without them the place of each box and character. */
  return async function expectSame(before, after, properties) {
    const view = async html => (await page.evaluate(describePage, { html, widths: WIDTHS, properties })).split('\n')
    const [first, second] = [await view(before), await view(after)]
    const index = [...first, undefined].findIndex((line, at) => line !== second[at])
    if (index !== -1) throw new Error(`${first[index]}\nbecame\n${second[index]}\nin\n${after}`)
  }
}
