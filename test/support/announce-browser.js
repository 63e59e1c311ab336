import { chromiumPath } from './browser.js'

export default function announceBrowser() {
  if (chromiumPath) return undefined
  const reason = 'Chromium is not on PATH, and CHROMIUM_PATH is not set'
  if (process.env.REQUIRE_BROWSER) throw new Error(`${reason}.`)
  return () => console.warn(`The browser tests were skipped: ${reason}.`)
}
