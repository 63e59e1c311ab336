import type { Limits } from '../diagnostics/limits.ts'
import type { CheckConfig } from './config/check.ts'
import type { DataConfig } from './config/data.ts'
import type { ExpressionOptions, LanguageConfig, Target } from './config/language.ts'
import type { InlineAssetsOptions, PostHtmlOptions } from './config/posthtml.ts'
import type { SendConfig } from './config/send.ts'
import type { ServerConfig } from './config/server.ts'
import type { Unchecked } from './config/unchecked.ts'

type OneOrMany<T> = T | T[]

export interface StaticFiles {
  /** Globs, or folders. */
  source: OneOrMany<string>
  /** A folder, relative to the output folder. */
  destination?: string
}

/** Emails that go to one output folder. */
export interface BuildGroup {
  /** Globs of the emails; `!` excludes. Default: every `.html` and `.pug` file under `emails/`. */
  content?: OneOrMany<string>
  output?: {
    /** Default: `build_<env>`. */
    path?: string
    /** Leading folders to cut from source paths. Default: `emails`. */
    from?: OneOrMany<string>
    /** Replaces the source's last extension, as in `blade.php`. */
    extension?: string
  }
  static?: OneOrMany<StaticFiles> | false
  /** A source whose path contains one of these is left out. */
  omit?: OneOrMany<string>
  /** Globs of files that `content` matches, and that are copied without being compiled. */
  copyOnly?: OneOrMany<string>
}

export interface BuildConfig extends BuildGroup {
  /** Several sets of emails, each with its own output folder, in place of the keys above. */
  groups?: BuildGroup[]
  /** Leaves out an email that fails, with a warning, and writes the others. */
  keepGoing?: boolean
  /** What an email with `input` is built as. Default: `handlebars`. */
  target?: Target
  /** Also writes such an email filled with its sample, as `name.sample.html`. */
  samples?: boolean
  /** Set for each email: the parts of its path in the output folder. */
  current?: { path: { root: string; dir: string; base: string; ext: string; name: string } }
  [key: string]: Unchecked
}

export interface InlineOptions {
  /** Default: true. */
  removeInlinedSelectors?: boolean
  removeStyleTags?: boolean
  /** Rules whose selector contains one of these are inlined and also kept. */
  safelist?: string[]
  /** Adds `!important` where a rule that stays in `<style>` would otherwise lose to inlined CSS. Default: true. */
  keepCascade?: boolean
  applyWidthAttributes?: boolean
  applyHeightAttributes?: boolean
  widthElements?: string[]
  heightElements?: string[]
  /** CSS property to attribute name, on table elements. */
  styleToAttribute?: Record<string, string>
  attributeToStyle?: boolean | string[]
  useAttributeSizes?: boolean
  /** Tags whose `width` or `height` is taken out of `style`, so that only the attribute stays. */
  attributeOnlySizes?: { width?: string[]; height?: string[] }
  /** Tags whose `background-color` moves from `style` to `bgcolor`. */
  bgcolorElements?: string[]
  /** Writes `0px` as `0`. Default: true. */
  preferUnitlessValues?: boolean
  excludedProperties?: string[]
  codeBlocks?: Record<string, { start: string; end: string }>
  customCSS?: string
  /** Other keys go to juice. */
  [key: string]: Unchecked
}

export interface PurgeOptions {
  /** Selectors to keep; `*` is a wildcard. */
  safelist?: string[]
  whitelist?: string[]
  backend?: { heads: string; tails: string }[]
  removeHTMLComments?: boolean
  removeCSSComments?: boolean
  /** A comment that holds one of these stays. */
  doNotRemoveHTMLCommentsWhoseOpeningTagContains?: string[]
  [key: string]: Unchecked
}

export interface CssOptions {
  /** A Tailwind config, or the path of one. Default: `tailwind.config.*` in the project root. */
  tailwind?: string | Record<string, Unchecked>
  resolveProps?: boolean | { variables?: Record<string, string | { value: string }>; preserve?: boolean | 'computed' }
  resolveCalc?: boolean | { precision?: number | false; [key: string]: Unchecked }
  /** Merges equal media queries and moves them, sorted, to the end. */
  media?: boolean | { sort?: 'mobile-first' | 'desktop-first' | ((a: string, b: string) => number) }
  inline?: boolean | InlineOptions
  purge?: boolean | PurgeOptions
  safe?: boolean | { replacements?: Record<string, string>; ignored?: { heads: string; tails: string }[] }
  shorthand?: boolean | { tags?: string[] }
  sixHex?: boolean
  [key: string]: Unchecked
}

export interface BaseUrlOptions {
  url?: string
  /** Tag names, or per tag and attribute `true` or a prefix of its own. */
  tags?: string[] | Record<string, boolean | Record<string, boolean | string>>
  allTags?: boolean
  /** Attribute name to its own prefix, on any tag. */
  attributes?: Record<string, string>
  styleTag?: boolean
  inlineCss?: boolean
}

export interface UrlParameters {
  _options?: {
    /** Selectors. Default: `['a']`. */
    tags?: string[]
    /** Only absolute URLs get parameters. Default: true. */
    strict?: boolean
    qs?: { encode?: boolean }
  }
  [name: string]: Unchecked
}

export interface MarkdownOptions {
  root?: string
  markdownit?: Record<string, Unchecked>
  plugins?: { plugin: Unchecked; options?: Unchecked }[]
  [key: string]: Unchecked
}

export interface WidowOptions {
  attributes?: string[]
  minWords?: number
  createWidows?: boolean
  /** Counts words, and finds the last, in each line of the source and not in each text between tags. */
  bySourceLine?: boolean
  ignore?: { start: string; end: string }[]
}

export interface MinifyOptions {
  /** Default: true. With `false`, line breaks stay and only indentation goes. */
  removeLineBreaks?: boolean
  removeHTMLComments?: boolean | number
  removeCSSComments?: boolean
  /** Default: 500. */
  lineLengthLimit?: number
  /** Other keys go to html-minifier-terser. */
  [key: string]: Unchecked
}

export interface PrettifyOptions {
  indent_size?: number
  indent_char?: string
  indent_with_tabs?: boolean
  /** Indents `<head>` and `<body>`. */
  indent_inner_html?: boolean
  /** Tags whose content stays as it is. */
  unformatted?: string[]
  content_unformatted?: string[]
  [key: string]: Unchecked
}

export interface PlaintextOptions {
  output?: { path?: string; extension?: string }
  [key: string]: Unchecked
}

export interface FetchOptions {
  tags?: string[]
  attribute?: string
  preserveTag?: boolean
  /** Milliseconds. Default: 10,000. */
  timeout?: number
  /** Bytes. Default: the source size limit. */
  maxSize?: number
  /** Further variables inside the tag. */
  expressions?: { locals?: Record<string, Unchecked> }
  ofetch?: { method?: string; headers?: Record<string, string>; body?: Unchecked; [key: string]: Unchecked }
  [key: string]: Unchecked
}

export interface RenderEvent {
  html: string
  /** The email's front matter. */
  matter: Record<string, Unchecked>
  config: Config
}

/** Returns new HTML, or nothing to keep it. */
export type RenderHook = (event: RenderEvent) => unknown

/** A project's settings. Keys of your own are allowed, and templates read all of it as `page`. */
export interface Config extends LanguageConfig, DataConfig, CheckConfig, SendConfig, ServerConfig {
  env?: string
  build?: BuildConfig
  fetch?: FetchOptions
  css?: CssOptions
  attributes?: {
    add?: false | Record<string, false | Record<string, string | number | boolean>>
    remove?: false | (string | { name: string; value?: string | boolean | RegExp })[]
  }
  baseURL?: string | BaseUrlOptions | false
  urlParameters?: UrlParameters | false
  /** Regular expression to replacement. */
  replaceStrings?: Record<string, string | ((match: string, ...groups: string[]) => string)> | false
  markdown?: MarkdownOptions | boolean
  widowWords?: WidowOptions | boolean
  outlook?: { tag?: string } | boolean
  prettify?: boolean | PrettifyOptions
  minify?: boolean | MinifyOptions
  plaintext?: boolean | string | PlaintextOptions
  /** This email's output file, relative to the project root. */
  permalink?: string
  posthtml?: {
    plugins?: Unchecked[] | { before?: Unchecked[]; after?: Unchecked[] }
    options?: PostHtmlOptions & Record<string, Unchecked>
    expressions?: ExpressionOptions
  }
  /** Puts local images, stylesheets and scripts into the email. */
  inlineAssets?: boolean | InlineAssetsOptions
  postcss?: { plugins?: Unchecked[]; options?: Record<string, Unchecked> }
  /** With `false`, `<template>` tags stay in the output. */
  unwrapTemplates?: boolean
  /** With `false`, the email is only expanded and its CSS compiled. */
  useTransformers?: boolean
  limits?: Partial<Limits>
  /** Turns the mistakes that Maizzle hides from errors into warnings. */
  lenient?: boolean
  beforeCreate?: (event: { config: Config }) => unknown
  beforeRender?: RenderHook
  afterRender?: RenderHook
  afterTransformers?: RenderHook
  afterBuild?: (event: { files: string[]; config: Config }) => unknown
  [key: string]: Unchecked
}

/** Gives a config file its types. */
export function defineConfig(config: Config): Config {
  return config
}
