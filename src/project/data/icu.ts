import type { MessageFormatElement, PluralElement, SelectElement } from '@formatjs/icu-messageformat-parser'
import { fail, messageOf } from '../../diagnostics/diagnostic.ts'
import type { Origin } from '../../diagnostics/origin.ts'
import type { Message, MessageArgument } from '../../runtime/message.ts'
import { requirePackage } from '../require.ts'

type Parser = typeof import('@formatjs/icu-messageformat-parser')

const DAY = { day: 'numeric', year: 'numeric' }
const CLOCK = { hour: 'numeric', minute: 'numeric', second: 'numeric' }
const STYLES: Record<'number' | 'date' | 'time', Record<string, object>> = {
  number: { '': {}, integer: { maximumFractionDigits: 0 }, percent: { style: 'percent' } },
  date: {
    '': {},
    short: { month: 'numeric', day: 'numeric', year: '2-digit' },
    medium: { month: 'short', ...DAY },
    long: { month: 'long', ...DAY },
    full: { weekday: 'long', month: 'long', ...DAY },
  },
  time: {
    '': CLOCK,
    short: { hour: 'numeric', minute: 'numeric' },
    medium: CLOCK,
    long: { ...CLOCK, timeZoneName: 'short' },
    full: { ...CLOCK, timeZoneName: 'short' },
  },
}
const PLURAL_CASE = /^(?:zero|one|two|few|many|other|=-?\d+)$/
/** In "l'{name}" the apostrophe starts a quotation, and the email would show the braces. */
const SWALLOWED_ARGUMENT = /\p{L}'\{\s*\w+\s*(?:,|\}(?!'))/u

function optionsFor(kind: keyof typeof STYLES, style: string | { parsedOptions: object } | null = null): object {
  if (style && typeof style === 'object') return style.parsedOptions
  const name = style ?? ''
  if (Object.hasOwn(STYLES[kind], name)) return STYLES[kind][name] as object
  const known = Object.keys(STYLES[kind]).filter(Boolean).join(', ')
  const skeleton = { number: '::currency/EUR', date: '::yMMMd', time: '::Hm' }[kind]
  throw new Error(`"${name}" is no ${kind} style. Use ${known}, or a skeleton such as ${skeleton}`)
}

function convert(elements: MessageFormatElement[], parser: Parser, language: string, pound?: MessageArgument): Message {
  const casesOf = ({ options }: PluralElement | SelectElement, inner?: MessageArgument): Record<string, Message> =>
    Object.fromEntries(
      Object.entries(options).map(([key, { value }]) => [key, convert(value, parser, language, inner)]),
    )

  return elements.map((element): Message[number] => {
    if (parser.isPoundElement(element)) return pound ?? '#'
    const { value: name } = element
    if (parser.isLiteralElement(element)) return name
    if (parser.isNumberElement(element)) return { name, number: optionsFor('number', element.style) }
    if (parser.isDateElement(element)) return { name, date: optionsFor('date', element.style) }
    if (parser.isTimeElement(element)) return { name, date: optionsFor('time', element.style) }
    if (parser.isSelectElement(element)) return { name, cases: casesOf(element) }
    if (!parser.isPluralElement(element)) return { name }
    const unknown = Object.keys(element.options).find(key => !PLURAL_CASE.test(key))
    if (unknown) throw new Error(`"${unknown}" is no plural case. Use zero, one, two, few, many, other, or =1`)
    const counted = { name, ...(element.offset ? { offset: element.offset } : {}) }
    const plural = { type: element.pluralType ?? 'cardinal', language }
    return { ...counted, plural, cases: casesOf(element, { ...counted, number: {} }) }
  })
}

/** `locale` is the language that the message is written in, and `at` its place. */
export function parseMessage(text: string, key: string, locale: string, at: Origin): Message {
  if (!/[{']/.test(text)) return [text]
  const refuse = (reason: string, hint?: string): never =>
    fail({ code: 'bad-translation', message: `The message "${key}" is not valid: ${reason}.`, at, hint })
  if (SWALLOWED_ARGUMENT.test(text)) refuse('an apostrophe before "{" turns the value into text', "Write ’ or ''.")
  const parser = requirePackage('@formatjs/icu-messageformat-parser') as Parser
  try {
    const options = { ignoreTag: true, shouldParseSkeletons: true, locale: new Intl.Locale(locale) }
    return convert(parser.parse(text, options), parser, locale)
  } catch (error) {
    if (!(error instanceof SyntaxError)) return refuse(messageOf(error).replace(/\.$/, ''))
    if (/[{,]\xa0/.test(text)) return refuse('a no-break space stands in its syntax', 'Type the space again.')
    return refuse(
      error.message.toLowerCase().replaceAll('_', ' '),
      "A value is {name}, a plural is {count, plural, one {…} other {…}}, and a plain brace is '{'. Write a sending service's tag as '{{ name }}'.",
    )
  }
}
