import fc from 'fast-check'
import { Liquid } from 'liquidjs'
import nunjucks from 'nunjucks'
import { describe, expect, test } from 'vitest'
import { FILTERS } from '../../dist/runtime/filters/index.js'

const liquid = new Liquid({ timezoneOffset: 0, locale: 'en-US' })
const environment = new nunjucks.Environment()

const textOf = (units, maxLength = 12) => fc.array(fc.constantFrom(...units), { maxLength }).map(list => list.join(''))
const text = textOf([...'abAB é&<>"\'.,$+%/\n\t', '😀', '\r\n', '&amp;'])
const ascii = textOf([...'abAB  &<"-_\n1'])
const short = textOf([...'ab .$&<'], 2)
const html = textOf(['a', ' ', '\n', '<b>', '</b>', '<br />', '<a href="x">', '<!-- c -->'])
const small = fc.integer({ min: -4, max: 12 })
const positive = fc.integer({ min: 1, max: 12 })
const decimal = fc.integer({ min: -99_999, max: 99_999 }).map(number => number / 1000)
const amount = fc.oneof(small, decimal, decimal.map(String), fc.constantFrom(null, 'abc', ''))
const divisor = fc.oneof(positive, fc.constantFrom(-3, 0.5, '2'))
const words = fc.array(ascii, { maxLength: 6 })
const numbers = fc.array(small, { maxLength: 6 })
const sparse = fc.array(fc.oneof(small, fc.constant(null)), { maxLength: 6 })
const records = fc.array(fc.record({ n: small, s: short, on: fc.boolean(), deep: fc.record({ n: small }) }))
const key = fc.constantFrom('n', 's', 'on', 'deep.n')
const instant = fc.integer({ min: 0, max: 4e9 })
const date = fc.oneof(
  instant,
  instant.map(seconds => new Date(seconds * 1000 + 37)),
  instant.map(seconds => new Date(seconds * 1000).toISOString()),
)
const conversion = fc
  .tuple(
    fc.constantFrom('', '-', '_', '0', '^', '#', '6', ':'),
    fc.constantFrom(...'aAbBCdDeFgGhHIjklLmMNpPqrRsSTuUVwWyYz%n'),
  )
  .map(([flag, letter]) => `%${flag}${letter}`)

/** Each row has names of filters, and the value and arguments to try them with. */
const LIQUID = [
  ['upcase downcase capitalize strip lstrip rstrip strip_newlines squish normalize_whitespace', text],
  // LiquidJS counts an emoji twice here, unlike Ruby's Liquid and its own `slice`.
  ['size', ascii],
  ['escape xml_escape escape_once url_encode cgi_escape uri_escape base64_encode slugify number_of_words', text],
  ['append prepend remove remove_first remove_last split strip lstrip rstrip', text, short],
  ['replace replace_first replace_last', ascii, short, short],
  ['truncate truncatewords slice', text, small],
  ['truncate truncatewords', text, positive, short],
  ['slice', fc.oneof(text, numbers), small, small],
  ['slugify', text, fc.constantFrom('raw', 'pretty', 'ascii', 'latin', 'none'), fc.boolean()],
  ['strip_html', html],
  ['newline_to_br', textOf([...'a \n', '\r\n'])],
  ['url_decode', text.map(encodeURIComponent)],
  ['base64_decode', text.map(value => Buffer.from(value).toString('base64'))],
  ['abs ceil floor round', amount],
  ['plus minus times at_least at_most', amount, amount],
  ['divided_by modulo', amount, divisor],
  ['round', amount, small],
  ['to_integer', small.map(String)],
  ['default', fc.oneof(short, small, numbers, fc.constantFrom(null, undefined, false, true)), short],
  ['join reverse sort sort_natural uniq size pop shift array_to_sentence_string', words],
  ['first last', fc.oneof(words, ascii)],
  ['compact sort sum uniq json jsonify inspect', sparse],
  ['join push unshift', words, short],
  ['concat', numbers, numbers],
  ['map sort sort_natural sum where reject group_by has find find_index', records, key],
  ['where reject has find find_index', records, key, small],
  ['date', date, fc.array(conversion, { minLength: 1, maxLength: 4 }).map(list => list.join(' '))],
  ['date', date, fc.constant('%F %T %z'), fc.constantFrom('Asia/Kolkata', 'Asia/Tokyo', 360, -90)],
  ['date_to_xmlschema date_to_rfc822 date_to_string date_to_long_string', date],
  ['date_to_string date_to_long_string', date, fc.constant('ordinal'), fc.constantFrom('US', 'UK')],
]

const NUNJUCKS = [
  ['upper lower title trim e forceescape safe string urlencode', text],
  ['length list wordcount', ascii.map(value => `a${value}`)],
  ['indent', text, positive, fc.boolean()],
  ['center', fc.constantFrom('ab', 'abcd'), fc.constantFrom(2, 8, 10)],
  ['replace', ascii, short.filter(Boolean), short, fc.integer({ min: -1, max: 3 })],
  ['replace', ascii, fc.constantFrom(/a/, /(a|b)+/gi, /^ */), fc.constantFrom('', '[$&]', '$$')],
  ['striptags', html, fc.boolean()],
  ['nl2br', textOf([...'a \n', '\r\n'])],
  [
    'urlize',
    textOf(['a ', 'https://a.example/x?y=1 ', 'www.a.example ', 'me@a.example ', 'a.org ']),
    positive,
    fc.boolean(),
  ],
  ['urlencode', fc.dictionary(short, text, { noNullPrototype: true })],
  ['int float', fc.oneof(decimal, decimal.map(String), short), small],
  ['round', small.map(number => number / 8), fc.constantFrom(0, 1, 2), fc.constantFrom('ceil', 'floor')],
  ['d', fc.oneof(short, small, fc.constantFrom(null, undefined, false)), short, fc.constant(true)],
  ['batch', numbers, positive],
  ['batch', numbers, positive, fc.constant('-')],
  ['dump length select reject', numbers],
  [
    'select reject',
    numbers,
    fc.constantFrom('even', 'divisibleby', 'gt', 'le', 'eq', 'ne', 'number', 'falsy'),
    positive,
  ],
  ['selectattr rejectattr groupby', records, fc.constantFrom('n', 'on')],
  ['join', records, short, fc.constant('n')],
  ['sum', records, fc.constant('n'), small],
  ['sort', words, fc.boolean(), fc.boolean()],
  ['sort', records, fc.boolean(), fc.boolean(), key],
  ['dictsort', fc.dictionary(ascii, small, { noNullPrototype: true }), fc.boolean(), fc.constantFrom('key', 'value')],
  ['list length', fc.dictionary(short, small, { noNullPrototype: true })],
]

/** The engines spell the entities for quotes differently. */
const comparable = value =>
  JSON.stringify(value?.val ?? value ?? '')
    .replace(/&#0?39;/g, '&apos;')
    .replaceAll('&#34;', '&quot;')

function compare(rows, oracle) {
  const cases = rows.flatMap(([names, ...inputs]) => names.split(' ').map(name => [name, inputs.length - 1, inputs]))
  test.each(cases)('%s with %i arguments', (name, _, inputs) => {
    const agrees = (...values) =>
      void expect(comparable(FILTERS[name].apply({}, values))).toBe(comparable(oracle(name, values)))
    fc.assert(fc.property(...inputs, agrees), { seed: 6, numRuns: name === 'date' ? 400 : 80 })
  })
}

describe('as in LiquidJS', () => {
  compare(LIQUID, (name, values) => {
    const names = values.slice(1).map((_, index) => `values[${index + 1}]`)
    return liquid.evalValueSync(`values[0] | ${name}${names.length ? `: ${names}` : ''}`, { values })
  })

  test('only the filters that evaluate Liquid or hash are left out', () => {
    const missing = Object.keys(liquid.filters).filter(name => !Object.hasOwn(FILTERS, name))
    expect(missing.filter(name => !/_exp$|sha256$/.test(name))).toEqual([])
  })
})

describe('as in Nunjucks', () => {
  compare(NUNJUCKS, (name, values) => environment.getFilter(name).apply({ env: environment }, values))

  test('no filter is left out', () => {
    expect(Object.keys(environment.filters).filter(name => !Object.hasOwn(FILTERS, name))).toEqual([])
  })
})
