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

/** A PostHTML node. */
export interface AssetNode {
  tag: string
  attrs?: Record<string, string | true | undefined>
  content?: unknown[]
}

export interface Asset {
  buffer: Buffer
  /** Absolute. */
  path: string
  mime: string
}

export interface AssetTransform {
  /** The path of the node's asset, or anything but a string if it has none. */
  resolve(node: AssetNode): unknown
  /** Changes the node in place. */
  transform(node: AssetNode, asset: Asset): unknown
}

export interface InlineAssetsOptions {
  /** Where relative paths start. Default: the email's folder, and then the project root. */
  cwd?: string
  /** Where paths with a leading slash start. The default is that of `cwd`. */
  root?: string
  /** What happens if a file cannot be read or transformed. Default: `ignore`. */
  errors?: 'throw' | 'warn' | 'ignore'
  /** Changes, removes or adds to `image`, `favicon`, `script` and `style`. */
  transforms?: Record<string, Partial<AssetTransform> | false | null>
}
