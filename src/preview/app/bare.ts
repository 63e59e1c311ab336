// Keeps an email live that is open on its own, outside the app.
import { followChanges, oneAtATime } from './changes.ts'
import { morph } from './morph.ts'

const alwaysReloads = new URL(import.meta.url).searchParams.has('reload')
const parse = (html: string): Document => new DOMParser().parseFromString(html, 'text/html')
let shown: string | undefined
let scrollBeforeError: number | undefined

const update = oneAtATime(async () => {
  const response = await fetch(location.href)
  const html = await response.text()
  if (html === shown) return
  const isNew = shown !== undefined
  shown = html
  const wanted = parse(html)
  if (isNew && response.ok && (alwaysReloads || wanted.compatMode !== document.compatMode)) return location.reload()
  if (!response.ok) scrollBeforeError ??= scrollY
  morph(document.documentElement, wanted.documentElement)
  if (!response.ok || scrollBeforeError === undefined) return
  scrollTo(0, scrollBeforeError)
  scrollBeforeError = undefined
})

followChanges(({ hasAssets }) => (hasAssets ? location.reload() : update()))
