import { isRule } from '../css/sheet.ts'
import { mapUrls } from '../css/values.ts'
import type { Origin } from '../diagnostics/origin.ts'
import { escapeRegExp } from '../project/options.ts'
import { decodeAttribute } from '../syntax/entities.ts'
import { hasToken } from '../syntax/shield.ts'
import type { Element } from '../syntax/tree.ts'
import type { Subject } from './subject.ts'

export interface UrlUse {
  url: string
  /** A resource is a stylesheet, a font or a video. */
  kind: 'link' | 'image' | 'resource'
  element: Element
  /** The attribute that holds it. Absent for a URL in a stylesheet. */
  key?: string
  at(): Origin
}

/** What a sending service fills in, beyond the tags that the build knows: `[unsubscribe]`, `%url%`, `$url`, `-url-`. */
const MERGE_TAG = /[[{<$]|\*\||%(?![a-f]?\d)[\w.]{3,}%|^%%|^(-|__|##|@@|~)[\w.]+\1$|^@\w/i

/** The start of a URL that is certain before sending, and whether that is all of it. */
export function knownPartOf(url: string): { known: string; isWhole: boolean } {
  // An IPv6 host has brackets too.
  const masked = url.replace(/(?<=\/\/)\[[\da-f:]+\]/i, host => '0'.repeat(host.length))
  const starts = [masked.search(MERGE_TAG), hasToken(url) ? url.indexOf('\uFDD0') : -1].filter(index => index !== -1)
  return { known: url.slice(0, Math.min(...starts)), isWhole: !starts.length }
}

export function isRelative(url: string): boolean {
  const { known, isWhole } = knownPartOf(url)
  return !/^([a-z][a-z\d+.-]*:|\/\/|\\\\|#|$)/i.test(known) && (isWhole || known.includes('/'))
}

function kindOf({ name }: Element, key: string): UrlUse['kind'] | undefined {
  const isVml = name.startsWith('v:')
  if (key === 'href' && (name === 'a' || name === 'area' || isVml)) return 'link'
  if (key === 'background' || key === 'poster' || key === 'srcset') return 'image'
  if (key === 'src' && (name === 'img' || name === 'amp-img' || isVml)) return 'image'
  if (key === 'src' && /^(video|audio|source)$/.test(name)) return 'resource'
  return key === 'href' && name === 'link' ? 'resource' : undefined
}

function urlsInCss(css: string): string[] {
  const urls: string[] = []
  mapUrls(css, url => {
    // `#default#VML` and references to SVG parts name no file.
    if (!url.startsWith('#')) urls.push(url.trim())
    return url
  })
  return urls
}

function* inAttributes(element: Element, { locate, styles }: Subject): Generator<UrlUse> {
  for (const { key, value = '' } of element.attributes) {
    const kind = kindOf(element, key)
    const text = decodeAttribute(value).trim()
    if (!kind || (!text && key !== 'href' && key !== 'src')) continue
    const urls = key === 'srcset' && !hasToken(text) ? text.split(/,\s+|(?<=\s[\d.]+[wx]),/) : [text]
    for (const entry of urls) {
      const url = key === 'srcset' ? entry.replace(/\s+[\d.]+[wx]$/, '') : entry
      yield { url, kind, element, key, at: () => locate.attribute(element, key) }
    }
  }
  for (const declaration of styles.of(element).filter(({ from }) => !from)) {
    for (const url of urlsInCss(declaration.value))
      yield { url, kind: 'image', element, key: 'style', at: () => locate.declaration(element, declaration) }
  }
}

function* inStylesheets({ outcome, locate }: Subject): Generator<UrlUse> {
  for (const { element, items } of outcome.blocks) {
    for (const item of items.filter(({ kind }) => kind !== 'comment')) {
      const css = isRule(item) ? item.declarations.map(({ value }) => value).join(';') : item.text
      for (const url of urlsInCss(css.replace(/^@import\s*("[^"]*"|'[^']*')/i, 'url($1)'))) {
        const pattern = new RegExp(escapeRegExp(url))
        const at = (): Origin =>
          (url && (locate.inStyle(element, pattern) ?? locate.anywhere(pattern))) || locate.element(element)
        if (!css.startsWith('@namespace')) yield { url, kind: isRule(item) ? 'image' : 'resource', element, at }
      }
    }
  }
}

/** Every URL of the finished email: in attributes, VML and CSS. */
export function urlsOf(subject: Subject): UrlUse[] {
  return [...subject.elements.flatMap(element => [...inAttributes(element, subject)]), ...inStylesheets(subject)]
}
