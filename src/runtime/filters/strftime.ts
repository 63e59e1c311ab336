import { clockOf, type Moment, writeMoment } from './moment.ts'

const DAY_LENGTH = 86_400_000
const COMBINED_FORMATS: Record<string, string> = {
  D: '%m/%d/%y',
  F: '%Y-%m-%d',
  r: '%I:%M:%S %p',
  R: '%H:%M',
  T: '%H:%M:%S',
}

/** From 0. */
function dayOfYear(date: Date): number {
  return Math.floor((date.getTime() - Date.UTC(date.getUTCFullYear(), 0)) / DAY_LENGTH)
}

/** The numeric conversions, each with its usual width. */
function numericFields(moment: Moment): Record<string, [value: number, width: number]> {
  const clock = clockOf(moment)
  const year = clock.getUTCFullYear()
  const weekday = clock.getUTCDay()
  const hour = clock.getUTCHours()
  // An ISO week belongs to the year of its Thursday.
  const thursday = new Date(clock.getTime() + (4 - (weekday || 7)) * DAY_LENGTH)
  return {
    C: [Math.floor(year / 100), 2],
    Y: [year, 4],
    y: [year % 100, 2],
    G: [thursday.getUTCFullYear(), 4],
    g: [thursday.getUTCFullYear() % 100, 2],
    m: [clock.getUTCMonth() + 1, 2],
    V: [Math.floor(dayOfYear(thursday) / 7) + 1, 2],
    U: [Math.floor((dayOfYear(clock) + 7 - weekday) / 7), 2],
    W: [Math.floor((dayOfYear(clock) + 7 - ((weekday + 6) % 7)) / 7), 2],
    j: [dayOfYear(clock) + 1, 3],
    d: [clock.getUTCDate(), 2],
    e: [clock.getUTCDate(), 2],
    u: [weekday || 7, 1],
    w: [weekday, 1],
    H: [hour, 2],
    k: [hour, 2],
    I: [hour % 12 || 12, 2],
    l: [hour % 12 || 12, 2],
    M: [clock.getUTCMinutes(), 2],
    S: [clock.getUTCSeconds(), 2],
    L: [clock.getUTCMilliseconds(), 3],
    s: [Math.floor(moment.time / 1000), 1],
  }
}

/** Beside a day, many languages bend the name of the month. */
function monthName(clock: Date, locale: string[], month: 'long' | 'short', hasDay: boolean): string {
  const options = { month, timeZone: 'UTC', calendar: 'gregory' }
  const parts = new Intl.DateTimeFormat(locale, { ...options, day: 'numeric' }).formatToParts(clock)
  const bent = parts.find(part => part.type === 'month')?.value ?? ''
  return hasDay && /\p{L}/u.test(bent) ? bent : clock.toLocaleDateString(locale, options)
}

function textField(
  letter: string,
  flags: string,
  moment: Moment,
  locale: string[],
  format: string,
): string | undefined {
  const clock = clockOf(moment)
  const day = clock.getUTCDate()
  const date = { year: 'numeric', month: 'numeric', day: 'numeric' } as const
  const time = { hour: 'numeric', minute: 'numeric', second: 'numeric' } as const
  const styles: Record<string, Intl.DateTimeFormatOptions> = {
    a: { weekday: 'short' },
    A: { weekday: 'long' },
    c: { ...date, ...time },
    x: date,
    X: time,
  }
  if (styles[letter]) return writeMoment(moment, locale, styles[letter])
  if (COMBINED_FORMATS[letter]) return strftime(moment, COMBINED_FORMATS[letter], locale)
  if ('Bbh'.includes(letter))
    return monthName(clock, locale, letter === 'B' ? 'long' : 'short', /%\W?[de]/.test(format))
  const offsetClock = new Date(Math.abs(moment.offset) * 60_000).toISOString().slice(11, 16)
  const offset = (moment.offset < 0 ? '-' : '+') + (flags.includes(':') ? offsetClock : offsetClock.replace(':', ''))
  const fields: Record<string, string | undefined> = {
    p: clock.getUTCHours() < 12 ? 'AM' : 'PM',
    P: clock.getUTCHours() < 12 ? 'am' : 'pm',
    q: (Math.floor(day / 10) !== 1 && ['th', 'st', 'nd', 'rd'][day % 10]) || 'th',
    z: offset,
    Z: moment.timeZone ?? offset,
    n: '\n',
    t: '\t',
    '%': '%',
  }
  return fields[letter]
}

export function strftime(moment: Moment, format: string, locale: string[]): string {
  const numbers = numericFields(moment)
  return format.replace(/%([-_0^#:]*)(\d*)[EO]?(.)/g, (written, flags: string, width: string, letter: string) => {
    if (letter === 'N') {
      const digits = Number(width) || 9
      return String(numbers.L?.[0]).padStart(3, '0').padEnd(digits, '0').slice(0, digits)
    }
    const [number, usualWidth = 0] = numbers[letter] ?? []
    let text = number === undefined ? textField(letter, flags, moment, locale, format) : String(number)
    if (text === undefined) return written
    if (flags.includes('^')) text = text.toUpperCase()
    else if (flags.includes('#')) text = /\p{Ll}/u.test(text) ? text.toUpperCase() : text.toLowerCase()
    if (flags.includes('-')) return text
    const isSpaced = flags.includes('_') || (!flags.includes('0') && 'aAbBceklpPDFrRT'.includes(letter))
    return text.padStart(Number(width) || usualWidth, isSpaced ? ' ' : '0')
  })
}
