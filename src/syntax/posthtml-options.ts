import type { PostHtmlOptions } from '../project/config/posthtml.ts'
import { toList } from '../project/options.ts'

/** The options that decide where an element ends. It must survive `JSON.stringify`. */
export interface Nesting {
  singleTags: { names: string[]; patterns: string[] }
  isXml: boolean
  ignoresSlash: boolean
}

/** Undefined if elements end as they do by default. */
export function nestingOf(options: PostHtmlOptions | undefined): Nesting | undefined {
  const tags = toList(options?.singleTags)
  const isXml = !!options?.xmlMode
  const ignoresSlash = !isXml && options?.recognizeSelfClosing === false
  if (!tags.length && !isXml && !ignoresSlash) return undefined
  const names = tags.flatMap(tag => (typeof tag === 'string' ? tag.toLowerCase() : []))
  const patterns = tags.flatMap(tag => (tag instanceof RegExp ? tag.source : []))
  return { singleTags: { names, patterns }, isXml, ignoresSlash }
}
