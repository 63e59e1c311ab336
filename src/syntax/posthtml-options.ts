import { toList } from '../project/options.ts'

/** The parser and render options of PostHTML. */
export interface PostHtmlOptions {
  directives?: { name: string | RegExp; start: string; end: string }[]
  xmlMode?: boolean
  decodeEntities?: boolean
  lowerCaseTags?: boolean
  lowerCaseAttributeNames?: boolean
  recognizeCDATA?: boolean
  /** Default: `true`. */
  recognizeSelfClosing?: boolean
  /** Default: `true`. */
  recognizeNoValueAttribute?: boolean
  sourceLocations?: boolean
  /** Turns the source of an email into a PostHTML tree. */
  parser?: (source: string, options: PostHtmlOptions) => unknown
  /** Refuses asynchronous plugins. */
  sync?: boolean
  singleTags?: (string | RegExp)[]
  closingSingleTag?: 'default' | 'slash' | 'tag'
  /** Default: `true`. */
  quoteAllAttributes?: boolean
  /** Default: `true`. */
  replaceQuote?: boolean
  /** 1 for single quotes. */
  quoteStyle?: 0 | 1 | 2
}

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
