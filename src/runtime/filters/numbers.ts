import { asText, type FilterContext, isRecord } from './values.ts'

export function localeIn(context: FilterContext | undefined): string[] {
  // Intl takes the machine's locale for one that it has no data for, unless a second is named.
  return [context?.locale?.replaceAll('_', '-') || 'en-US', 'en-US']
}

/** Refuses what is no number: a wrong amount is worse than a failed build. Text keeps all its digits. */
export function checkedNumber(value: unknown): number {
  const text = typeof value === 'object' && !Array.isArray(value) ? asText(value) : value
  const isNumber = typeof text === 'string' ? text.trim() !== '' : typeof text === 'number' || typeof text === 'bigint'
  if (!isNumber || !Number.isFinite(Number(text))) throw new TypeError(`"${asText(value)}" is not a number.`)
  return text as number
}

function writeNumber(value: unknown, context: FilterContext, options: unknown, base: Intl.NumberFormatOptions): string {
  if (!asText(value)) return ''
  const digits = typeof options === 'number' ? { minimumFractionDigits: options, maximumFractionDigits: options } : {}
  const all = { ...base, ...digits, ...(isRecord(options) ? options : {}) }
  return new Intl.NumberFormat(localeIn(context), all).format(checkedNumber(value))
}

/** `options` is a count of decimals, a style such as `percent`, or the options of `Intl.NumberFormat`. */
export function formatNumber(this: FilterContext, value: unknown, options?: unknown): string {
  if (typeof options !== 'string') return writeNumber(value, this, options, {})
  const named: Record<string, object> = { integer: { maximumFractionDigits: 0 }, compact: { notation: 'compact' } }
  return writeNumber(value, this, named[options] ?? { style: options }, {})
}

export function formatCurrency(this: FilterContext, value: unknown, code?: unknown, options?: unknown): string {
  if (!/^[a-z]{3}$/i.test(asText(code))) throw new TypeError("Name the currency by its code, as in currency('EUR').")
  return writeNumber(value, this, options, { style: 'currency', currency: asText(code) })
}
