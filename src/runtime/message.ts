import { asUnescaped } from './filters/edit.ts'
import { momentOf, writeMoment } from './filters/moment.ts'
import { checkedNumber, localeIn } from './filters/numbers.ts'
import { asText, type FilterContext } from './filters/values.ts'

/** A parsed ICU message, as plain JSON. */
export type Message = (string | MessageArgument)[]

/** With only a `name`, the value is printed as it is. */
export interface MessageArgument {
  name: string
  number?: Intl.NumberFormatOptions & { scale?: number }
  date?: Intl.DateTimeFormatOptions
  /** The branches of a select or a plural. There is always `other`. */
  cases?: Record<string, Message>
  /** The language is that of the message, which is not the email's after a fallback. */
  plural?: { type: Intl.PluralRuleType; language: string }
  /** Subtracted from the value of a plural, and of its `#`. */
  offset?: number
}

/** The names of the values that a message may ask for. */
export function argumentsOf(message: Message): string[] {
  const names = message.flatMap(part =>
    typeof part === 'string' ? [] : [part.name, ...Object.values(part.cases ?? {}).flatMap(argumentsOf)],
  )
  return [...new Set(names)]
}

function chooseCase({ cases = {}, plural, offset = 0 }: MessageArgument, value: unknown): Message {
  const keys = [asUnescaped(value), 'other']
  if (plural) {
    const count = Number(checkedNumber(value))
    const rules = new Intl.PluralRules(localeIn({ locale: plural.language }), { type: plural.type })
    keys.splice(0, 1, `=${count}`, rules.select(count - offset))
  }
  return cases[keys.find(key => Object.hasOwn(cases, key)) ?? 'other'] ?? []
}

function formatArgument(part: MessageArgument, values: Record<string, unknown>, context: FilterContext): string {
  const value = values[part.name]
  // A select has "other" for a value that is there but empty, such as an optional field.
  if (value === undefined && !(part.cases && !part.plural && part.name in values)) {
    throw new TypeError(`The message needs a value for "${part.name}".`)
  }
  if (part.cases) return formatMessage(chooseCase(part, value), values, context)
  if (part.number) {
    const number = (Number(checkedNumber(value)) - (part.offset ?? 0)) * (part.number.scale ?? 1)
    return new Intl.NumberFormat(localeIn(context), part.number).format(number)
  }
  if (!part.date) return value === false ? '' : asUnescaped(value)
  const moment = momentOf(value, context.timeZone)
  if (!moment) throw new TypeError(`"${asText(value)}" is not a date.`)
  return writeMoment(moment, localeIn(context), part.date)
}

/** Gives plain text, for the caller to escape. Throws if a value is missing or of the wrong kind. */
export function formatMessage(message: Message, values?: object | null, context: FilterContext = {}): string {
  const named = Object(values) as Record<string, unknown>
  return message.map(part => (typeof part === 'string' ? part : formatArgument(part, named, context))).join('')
}
