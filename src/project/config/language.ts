import type { Unchecked } from './unchecked.ts'

type Pair = [open: string, close: string]

export interface ExpressionOptions {
  /** Default: `['{{', '}}']`. */
  delimiters?: Pair
  /** Default: `['{{{', '}}}']`. */
  unescapeDelimiters?: Pair
  locals?: Record<string, Unchecked>
  /** Printed for an expression without a value; `{local}` stands for the expression as written. */
  missingLocal?: string
  /** Makes an expression that throws an error, where it would be left for another template language. */
  strictMode?: boolean
  conditionalTags?: [string, string, string]
  switchTags?: [string, string, string]
  /** Added to `each` and `for`. */
  loopTags?: string[]
  scopeTags?: string[]
  ignoredTag?: string
  localsAttr?: string
  removeScriptLocals?: boolean
}

export interface Namespace {
  name: string
  root: string
  fallback?: string
  custom?: string
}

export interface TagMatcher {
  tag?: string | RegExp
  attrs?: Record<string, string | RegExp | boolean>
}

/** A list, or with `keyDelimiter` a set of pairs. */
export interface AttributeRule {
  delimiter: string | RegExp
  glue?: string
  keyDelimiter?: string | RegExp
  keyGlue?: string
}

export interface ComponentOptions {
  root?: string
  /** Searched before the default folders. */
  folders?: string | string[]
  fileExtension?: string | string[]
  tagPrefix?: string | RegExp
  tag?: string | false
  attribute?: string
  yield?: string
  slot?: string
  fill?: string
  slotSeparator?: string
  push?: string
  stack?: string
  propsScriptAttribute?: string
  propsContext?: string
  propsAttribute?: string
  propsSlot?: string
  namespaces?: Namespace | Namespace[]
  namespaceSeparator?: string
  /** With `false`, the tag of a missing component stays in the output. */
  strict?: boolean
  /** Attributes that fall through to any root element; a trailing `*` is a wildcard. */
  safelistAttributes?: string[]
  blocklistAttributes?: string[]
  elementAttributes?: Record<string, (defaults: string[]) => string[]>
  expressions?: ExpressionOptions
  /** Functions that props scripts can call. */
  utilities?: Record<string, Unchecked>
  /** Further tags that are components: by name, or by their attributes. */
  matcher?: TagMatcher | TagMatcher[]
  /** A namespace also falls back to the ordinary folders. */
  namespaceFallback?: boolean
  /** A passed attribute beats what the props script exports, unless it is `computed:`. */
  exportsAreDefaults?: boolean
  /** Decides how a `merge:` prop meets its default, as for lodash's `mergeWith`. */
  mergeCustomizer?: (own: Unchecked, passed: Unchecked, key: string) => unknown
  /** Attributes that merge on the root element, as `class` and `style` do. */
  attrsParserRules?: Record<string, AttributeRule>
  /** Synchronous PostHTML plugins, run on the markup of each component. */
  plugins?: Unchecked[]
  /** The spelling of `<extends>` and `<block>`, and the folder that their paths start in. */
  layouts?: { root?: string; tagName?: string; slotTagName?: string; fillTagName?: string }
  [key: string]: Unchecked
}

export interface LanguageConfig {
  /** In front matter, a sample of what is only known at send time. Given to `render()`, the real thing. */
  input?: Unchecked
  /** Variables of every email and component. */
  locals?: Record<string, Unchecked>
  expressions?: ExpressionOptions
  components?: ComponentOptions
  /** Delimiters of further template languages, whose tags pass through untouched. */
  foreignTags?: Pair[]
  /** Filters of your own, for pipes, `<filter>` blocks and attributes. */
  filters?: Record<string, (value: Unchecked, ...args: Unchecked[]) => unknown> | false
}

export const TARGETS = ['handlebars', 'liquid', 'jinja', 'go', 'module'] as const

/** What an email with `input` is built as. */
export type Target = (typeof TARGETS)[number]
export type EspTarget = Exclude<Target, 'module'>
