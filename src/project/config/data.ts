import type { Unchecked } from './unchecked.ts'

export interface I18nOptions {
  /** Each email is built once for each of these, into a folder of that name. */
  locales?: string[]
  /** The locale whose messages fill the gaps in the others. Default: the first of `locales`. */
  default?: string
}

export interface DataConfig {
  /** What every email and component reads as `site`. */
  site?: Record<string, Unchecked>
  i18n?: I18nOptions
  /** The locale of `t()` and of the number and date filters, such as `de-AT`. `i18n` sets it for each build. */
  locale?: string
  /** The zone that dates are shown in, such as `Europe/Berlin`. Default: `UTC`. */
  timeZone?: string
}
