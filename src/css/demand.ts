import type { Origin } from '../diagnostics/origin.ts'
import type { Report } from '../diagnostics/report.ts'
import type { Config } from '../project/config.ts'
import type { Node } from '../syntax/tree.ts'
import type { Item } from './sheet.ts'
import type { TailwindConfigs } from './tailwind.ts'
import type { Lower } from './values.ts'

export const USES_TAILWIND =
  /@(?:tailwind|apply|screen|config|layer\s+(?:base|components|utilities))\b|\b(?:theme|screen|config)\(/

export interface StylesheetSetup {
  root: string
  config: Config
  tailwinds: TailwindConfigs
  lower: Lower
  /** Classes that later emails are likely to have. */
  expectedClasses(): Iterable<string>
}

export interface StyleSource {
  css: string
  /** The tag that holds the CSS, or the start of the file that a `<link>` brought in. */
  at: Origin | undefined
}

export interface CssSource {
  css: string
  /** The absolute path that its imports start from. */
  from: string
}

/** What one email asks of a stylesheet. */
export interface Demand extends Pick<StyleSource, 'at'> {
  tree: readonly Node[]
  /** All of the email's `<style>` tags. */
  sources: readonly StyleSource[]
  classes: ReadonlySet<string>
  /** Also every class in Tailwind's `content`, as a hook may still add any of them. */
  wholeProject: boolean
  report: Report
  dependencies: Set<string>
}

export interface Supply {
  items: readonly Item[]
  /** Nothing in the CSS changed, so its text can stay as written. */
  isUnchanged: boolean
}
