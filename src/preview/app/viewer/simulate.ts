import type { Preferences } from '../settings.ts'
import { outlookMarkup, sketchShapes } from './outlook.ts'

export type Simulation = Pick<Preferences, 'scheme' | 'imagesOff' | 'outlook'>

const SCHEME_QUERY = /\(\s*prefers-color-scheme\s*:\s*(light|dark)\s*\)/gi
const BACKGROUND = /background(?:-image)?\s*:(?:url\([^)]*\)|[^;}])*/gi
/** A phone's scroll bar takes none of its width. */
const PHONE_CSS = '@media (max-width: 480px) { html { scrollbar-width: none } }'
const COLOURS = ['color', 'background-color', ...['top', 'right', 'bottom', 'left'].map(side => `border-${side}-color`)]

function rewriteCss(email: Document, rewrite: (css: string) => string): void {
  for (const style of email.querySelectorAll('style')) style.textContent = rewrite(style.textContent)
  for (const name of ['style', 'media']) {
    for (const element of email.querySelectorAll(`[${name}]`)) {
      element.setAttribute(name, rewrite(element.getAttribute(name) ?? ''))
    }
  }
}

/** Settles the queries in the CSS itself, since not every browser lets a frame have a scheme of its own. */
function forceScheme(email: Document, scheme: string): void {
  const settle = (_: string, asked: string): string => `(min-width: ${asked.toLowerCase() === scheme ? 0 : 999_999}px)`
  rewriteCss(email, css => css.replace(SCHEME_QUERY, settle))
}

function blockImages(email: Document): void {
  for (const element of email.querySelectorAll('[srcset], [background], [poster]')) {
    for (const name of ['srcset', 'background', 'poster']) element.removeAttribute(name)
  }
  // An image that fails keeps its size and shows its alt text, as a blocked one does.
  for (const image of email.images) image.setAttribute('src', 'data:,')
  rewriteCss(email, css => css.replace(BACKGROUND, declaration => declaration.replace(/url\([^)]*\)/gi, 'none')))
}

/** Parses an email, as a client with these settings would show it. `base` is where its relative URLs start. */
export function simulate(html: string, base: string, { scheme, imagesOff, outlook }: Simulation): Document {
  const email = new DOMParser().parseFromString(outlook ? outlookMarkup(html) : html, 'text/html')
  if (outlook) sketchShapes(email)
  forceScheme(email, scheme === 'dark' ? 'dark' : 'light')
  if (imagesOff) blockImages(email)
  for (const element of email.querySelectorAll('script, meta[http-equiv="refresh" i]')) element.remove()
  const href = email.querySelector('base[href]')?.getAttribute('href') ?? base
  email.head.prepend(Object.assign(email.createElement('base'), { href, target: '_blank' }))
  email.head.append(Object.assign(email.createElement('style'), { textContent: PHONE_CSS }))
  return email
}

/** Turns light colours dark and dark ones light, and leaves images alone. It needs a document that is on show. */
export function invertColours(email: Document): void {
  const changes = [...email.querySelectorAll<HTMLElement>('html, body, body *')].flatMap(element => {
    const computed = getComputedStyle(element)
    return COLOURS.map(name => ({ element, name, colour: computed.getPropertyValue(name) }))
  })
  for (const { element, name, colour } of changes) {
    if (colour === 'rgba(0, 0, 0, 0)') continue
    element.style?.setProperty(name, `oklch(from ${colour} calc(1 - l * l * 0.78) c h / alpha)`, 'important')
  }
}
