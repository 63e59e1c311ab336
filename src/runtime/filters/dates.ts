import { momentOf, writeMoment } from './moment.ts'
import { localeIn } from './numbers.ts'
import { strftime } from './strftime.ts'
import { asText, type FilterContext, isRecord, pickKey } from './values.ts'

/** `format` is a style, the options of `Intl.DateTimeFormat`, or strftime's. As in Liquid, what is no date stays. */
export function formatDate(this: FilterContext, value: unknown, format?: unknown, zone?: unknown): unknown {
  const moment = momentOf(value, zone ?? pickKey(format, 'timeZone') ?? this?.timeZone)
  if (!moment) return value
  if (isRecord(format)) return writeMoment(moment, localeIn(this), format)
  const pattern = asText(format) || 'medium'
  if (pattern.includes('%')) return strftime(moment, pattern, localeIn(this))
  if (!/^(?:short|medium|long|full)$/.test(pattern)) {
    throw new RangeError(`"${pattern}" is no date format. Use short, medium, long, full, or one such as "%Y-%m-%d".`)
  }
  return writeMoment(moment, localeIn(this), { dateStyle: pattern as 'medium' })
}

export function dateToXmlSchema(this: FilterContext, value: unknown): unknown {
  return formatDate.call(this, value, '%Y-%m-%dT%H:%M:%S%:z')
}

export function dateToRfc822(this: FilterContext, value: unknown): unknown {
  return formatDate.call({ timeZone: this?.timeZone }, value, '%a, %d %b %Y %H:%M:%S %z')
}

function dayFormat(month: string, type: unknown, style: unknown): string {
  if (type !== 'ordinal') return `%d ${month} %Y`
  return style === 'US' ? `${month} %-d%q, %Y` : `%-d%q ${month} %Y`
}

export function dateToString(this: FilterContext, value: unknown, type?: unknown, style?: unknown): unknown {
  return formatDate.call(this, value, dayFormat('%b', type, style))
}

export function dateToLongString(this: FilterContext, value: unknown, type?: unknown, style?: unknown): unknown {
  return formatDate.call(this, value, dayFormat('%B', type, style))
}
