import { asText, typeTag } from './values.ts'

/** An instant, and the zone whose clocks it is read on. */
export interface Moment {
  time: number
  /** Undefined for a fixed offset. */
  timeZone: string | undefined
  /** Minutes ahead of UTC. */
  offset: number
}

const ISO_DATE =
  /^(\d{4})[-/](\d\d?)[-/](\d\d?)(?:[T ](\d\d?)(:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|UTC|[+-]\d\d(?::?\d\d)?)?)?$/i
const MONTH_NAME = /\b(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)/i
const NAMED_ZONE = /\b(?:UTC?|GMT|[ECMP][SD]T)\b|:\d\d ?(?:Z|[+-]\d\d:?\d\d)/i

function zoneOffset(time: number, timeZone: string): number {
  if (timeZone === 'UTC') return 0
  const name = new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' }).format(time)
  const [, sign, hours = 0, minutes = 0] = /GMT([+−-])(\d\d):(\d\d)/.exec(name) ?? []
  return (sign === '+' ? 1 : -1) * (Number(hours) * 60 + Number(minutes)) || 0
}

/** The time of a written date, and whether the text names its zone. `01/02/2030` is two dates, so it is none. */
function parseDateText(text: string): [time: number, hasZone: boolean] {
  const iso = ISO_DATE.exec(text)
  if (!iso) {
    if (!MONTH_NAME.test(text) || !/\d{4}/.test(text)) return [Number.NaN, true]
    return NAMED_ZONE.test(text) ? [Date.parse(text), true] : [Date.parse(`${text} UTC`), false]
  }
  const [, year, month = '', day = '', hour = '0', rest = ':00', zone] = iso
  const date = `${year}-${month.padStart(2, '0')}-${day.padStart(2, '0')}`
  // Date.parse rolls 30 February over into March.
  if (new Date(date).getUTCDate() !== Number(day)) return [Number.NaN, true]
  const offset = zone && /\d/.test(zone) ? `${zone.slice(0, 3)}:${zone.length > 3 ? zone.slice(-2) : '00'}` : 'Z'
  return [Date.parse(`${date}T${hour.padStart(2, '0')}${rest}${offset}`), Boolean(zone)]
}

function parseDateValue(value: unknown): [time: number, hasZone: boolean] {
  const text = asText(value).trim()
  if (text === 'now' || text === 'today') return [Date.now(), true]
  // Liquid counts seconds, JavaScript milliseconds. As seconds, 1e11 would be the year 5138.
  if (/^-?\d+(?:\.\d+)?$/.test(text)) return [Number(text) * (Math.abs(Number(text)) < 1e11 ? 1000 : 1), true]
  // A date from YAML prints as it was typed, which tells whether it has a zone.
  const isInstant = typeTag(value) === 'Date' || typeof Object(value).toDate === 'function'
  return isInstant && !ISO_DATE.test(text) ? [Number(value), true] : parseDateText(text)
}

/**
 * `zone` is a name, or, as in Liquid, minutes behind UTC.
 * A date without a zone is a reading of that zone's clocks, so `2030-03-01` is 1 March everywhere.
 */
export function momentOf(value: unknown, zone: unknown): Moment | undefined {
  const [parsed, hasZone] = parseDateValue(value)
  if (Number.isNaN(new Date(parsed).getTime())) return undefined
  const timeZone = typeof zone === 'number' ? undefined : asText(zone) || 'UTC'
  const offsetAt = (time: number): number => (timeZone ? zoneOffset(time, timeZone) : -Number(zone))
  if (hasZone) return { time: parsed, timeZone, offset: offsetAt(parsed) }
  const guess = parsed - offsetAt(parsed - offsetAt(parsed) * 60_000) * 60_000
  // In the hour that summer time skips, the guess falls before the reading, possibly on the day before.
  const time = Math.max(guess, parsed - offsetAt(guess) * 60_000)
  return { time, timeZone, offset: offsetAt(time) }
}

/** A date whose UTC fields show the clocks of the moment's zone. */
export function clockOf(moment: Moment): Date {
  return new Date(moment.time + moment.offset * 60_000)
}

export function writeMoment(moment: Moment, locale: string[], options: Intl.DateTimeFormatOptions): string {
  const format = new Intl.DateTimeFormat(locale, { ...options, timeZone: moment.timeZone ?? 'UTC' })
  return format.format(moment.timeZone ? moment.time : clockOf(moment))
}
