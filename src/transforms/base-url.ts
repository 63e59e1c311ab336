import { isRule } from '../css/sheet.ts'
import { withValue } from '../css/styles.ts'
import { mapUrls } from '../css/values.ts'
import type { BaseUrlOptions } from '../project/config.ts'
import { withBase } from '../runtime/url.ts'
import { walk } from '../syntax/tree.ts'
import type { Email } from './email.ts'

const URL_ATTRIBUTES: Record<string, string[]> = {
  ...Object.fromEntries(['a', 'area', 'base', 'link'].map(tag => [tag, ['href']])),
  ...Object.fromEntries(['audio', 'embed', 'iframe', 'input', 'script', 'track'].map(tag => [tag, ['src']])),
  ...Object.fromEntries(['body', 'table', 'td', 'th'].map(tag => [tag, ['background']])),
  img: ['src', 'srcset'],
  source: ['src', 'srcset'],
  video: ['src', 'poster'],
}
const ANY_URL_ATTRIBUTE = ['href', 'src', 'srcset', 'poster', 'background']

/** A URL in a `srcset` ends at a space; a comma ends it only as its last character. */
export function mapSrcset(srcset: string, map: (url: string) => string): string {
  return srcset.replace(/([^\s,]\S*?)(,+(?=\s|$)|(?=\s|$)[^,]*)/g, (_, url, rest) => map(url) + rest)
}

function prefixFor(
  tag: string,
  key: string,
  { url = '', tags, allTags, attributes }: BaseUrlOptions,
): string | undefined {
  if (attributes && Object.hasOwn(attributes, key)) return attributes[key]
  const rule = Array.isArray(tags) ? tags.includes(tag) : tags?.[tag]
  if (typeof rule === 'object') return rule[key] === true ? url : rule[key] || undefined
  const isStandard = Object.hasOwn(URL_ATTRIBUTES, tag)
    ? URL_ATTRIBUTES[tag]?.includes(key)
    : rule && ANY_URL_ATTRIBUTE.includes(key)
  return (rule || allTags) && isStandard ? url : undefined
}

/** Puts the base URL before relative URLs in attributes, CSS and VML. */
export function addBaseUrl(email: Email): void {
  const { tree, config, blocks, dialect } = email
  const option: Email['config']['baseURL'] = config.baseURL ?? config.baseUrl
  if (!option) return
  const options = typeof option === 'string' ? { url: option, allTags: true } : option
  const { url = '', styleTag = true, inlineCss = true } = options
  const resolver = (base: string): ((path: string) => string) => {
    const shielded = dialect.finder.shield(base)
    return path => email.deferUrl?.(path, { base: shielded }) ?? withBase(path, shielded)
  }
  const resolve = resolver(url)

  walk(tree, ({ name, attributes }, conditional) => {
    const isForOutlook = name.startsWith('v:') || (conditional && !conditional.fromTag)
    for (const attribute of attributes) {
      const { key, value } = attribute
      if (!value) continue
      if (key === 'style' && inlineCss) attribute.value = mapUrls(value, resolve)
      const base = prefixFor(name, key, options) ?? (isForOutlook && ANY_URL_ATTRIBUTE.includes(key) ? url : undefined)
      if (base) attribute.value = key === 'srcset' ? mapSrcset(value, resolver(base)) : resolver(base)(value)
    }
  })
  for (const block of styleTag ? blocks : []) {
    if (
      !block.items.some(item =>
        isRule(item) ? item.declarations.some(one => /url\(/i.test(one.value)) : /url\(/i.test(item.text),
      )
    )
      continue
    block.items = block.items.map(item => {
      if (isRule(item))
        return { ...item, declarations: item.declarations.map(one => withValue(one, mapUrls(one.value, resolve))) }
      return item.kind === 'comment' ? item : { ...item, text: mapUrls(item.text, resolve) }
    })
  }
}
