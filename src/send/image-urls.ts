import { mapUrls } from '../css/values.ts'
import { decodeAttribute } from '../syntax/entities.ts'
import { type HtmlSyntax, parseHtml } from '../syntax/parse.ts'
import { unshield } from '../syntax/shield.ts'
import { type Attribute, type Element, rawText, walk } from '../syntax/tree.ts'
import { mapSrcset } from '../transforms/base-url.ts'

/** Gives a URL's replacement, or nothing to keep it. */
type Replace = (url: string) => string | undefined

function mapAttribute({ name }: Element, { key }: Attribute, value: string, map: (url: string) => string): string {
  if (key === 'style') return mapUrls(value, map)
  if (key === 'srcset') return mapSrcset(value, map)
  const showsSource = name === 'img' || name === 'input' || name.startsWith('v:')
  return key === 'background' || key === 'poster' || (key === 'src' && showsSource) ? map(value) : value
}

/** Replaces the URLs of images in attributes, CSS and VML, and leaves every other byte of `html` as it is. */
export function replaceImageUrls(html: string, syntax: HtmlSyntax, replace: Replace): string {
  let result = ''
  let passed = 0
  const splice = (offset: number, before: string, after: string): void => {
    if (after === before || offset < passed || !html.startsWith(before, offset)) return
    result += html.slice(passed, offset) + after
    passed = offset + before.length
  }
  const inAttribute = (url: string): string => replace(decodeAttribute(url).trim()) ?? url
  const inSheet = (url: string): string => replace(url.trim()) ?? url

  walk(parseHtml(html, syntax), element => {
    for (const attribute of element.attributes) {
      if (!attribute.value || attribute.offset === undefined) continue
      const value = unshield(attribute.value)
      splice(attribute.offset, value, mapAttribute(element, attribute, value, inAttribute))
    }
    if (element.name !== 'style') return
    const css = unshield(rawText(element))
    splice(html.indexOf(css, passed), css, mapUrls(css, inSheet))
  })
  return result + html.slice(passed)
}
