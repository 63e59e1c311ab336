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
  [key: string]: Unchecked
}

export interface LanguageConfig {
  /** Variables of every email and component. */
  locals?: Record<string, Unchecked>
  expressions?: ExpressionOptions
  components?: ComponentOptions
  /** Delimiters of further template languages, whose tags pass through untouched. */
  foreignTags?: Pair[]
  /** Filters of your own, for pipes, `<filter>` blocks and attributes. */
  filters?: Record<string, (value: Unchecked, ...args: Unchecked[]) => unknown> | false
}
