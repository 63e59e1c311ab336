import path from 'node:path'
import fc from 'fast-check'
import { IntlMessageFormat } from 'intl-messageformat'
import { describe, expect, test } from 'vitest'
import { DEFAULT_LIMITS } from '../../dist/diagnostics/limits.js'
import { Report } from '../../dist/diagnostics/report.js'
import { parseMessage } from '../../dist/project/data/icu.js'
import { directionOf, Locales } from '../../dist/project/locales.js'
import { argumentsOf, formatMessage } from '../../dist/runtime/message.js'
import { createProject } from '../support/project.js'

function open(files) {
  const { root } = createProject(files)
  const locales = new Locales(root)
  const at = { file: { path: 'a.html', text: '\nt()' }, offset: 1 }
  const lookup = { limits: DEFAULT_LIMITS, report: new Report(), dependencies: new Set(), at }
  const translate = (locale, key, values) => {
    const message = locales.message(key, { locale, i18n: { default: 'en' } }, lookup)
    return message && formatMessage(message, values, { locale })
  }
  return { root, translate, warnings: lookup.report.warnings, dependencies: lookup.dependencies }
}

describe('looking a message up', () => {
  const files = {
    'locales/en.yaml': 'only: "{n, plural, one {# box} other {# boxes}}"\nblank: Filled\nanswer: no\nagent: 007\n',
    'locales/de.json': '{ "cart": { "a.b": "Korb" }, "x.y": { "z": "Tief" }, "month": "Januar", "blank": "" }',
    'locales/de_AT.yml': Buffer.from('\ufeffde_AT:\r\n  month: Jänner\r\n', 'utf16le'),
    'locales/fr.json': '{ broken',
  }

  test('a region falls back to its language without a warning', () => {
    const { root, translate, warnings, dependencies } = open(files)
    expect(['month', 'cart.a.b', 'x.y.z'].map(key => translate('de-AT', key))).toEqual(['Jänner', 'Korb', 'Tief'])
    expect(['answer', 'agent'].map(key => translate('en-GB', key))).toEqual(['no', '007'])
    expect(warnings).toEqual([])
    const read = ['locales', 'locales/de_AT.yml', 'locales/de.json', 'locales/en.yaml']
    expect([...dependencies]).toEqual(read.map(name => path.join(root, name)))
  })

  test('leaving the language is a warning, and the plural follows the message', () => {
    const { translate, warnings } = open(files)
    expect(translate('ja', 'only', { n: 1 })).toBe('1 box')
    expect(warnings).toMatchObject([{ code: 'missing-translation', file: 'a.html', line: 2 }])
    expect(translate('de', 'blank')).toBe('Filled')
  })

  test('a key that no locale has gives nothing', () => {
    const { translate } = open(files)
    expect(['nowhere', 'constructor', 'month.length'].map(key => translate('de', key))).toEqual(
      Array(3).fill(undefined),
    )
  })

  test.each([
    ['en.yaml', 'x:\n  b: fine\na:\n  b: "{n, plural, one {#}}"\n', 4, 'missing other clause'],
    ['en.json', '{\n"a": {\n"b": "Hi {{name}}"}}', 3, 'malformed argument'],
    ['en.yaml', 'x: y\na.b: "{n, plural, ones {a} other {b}}"\n', 2, '"ones" is no plural case'],
    ['en.yaml', 'a.b: "{n, number, currency}"\n', 1, '::currency/EUR'],
    ['en.yaml', "x: y\na.b: Voici l'{item}\n", 2, 'apostrophe'],
    ['en.yaml', 'x: y\na.b: {name}\n', 2, 'is a group'],
    ['en.yaml', 'x: y\na.b: {name} left\n', 2, 'not valid YAML'],
    ['en.yaml', '```yaml\na.b: "{n,\xa0number}"\n```', 2, 'no-break space'],
    ['en.json', '["a"]', 1, 'must hold keys'],
  ])('%s %j is refused at line %i', (name, content, line, message) => {
    const { translate } = open({ [`locales/${name}`]: content })
    const error = { code: 'bad-translation', file: `locales/${name}`, line, message: expect.stringContaining(message) }
    expect(() => translate('en', 'a.b')).toThrow(
      expect.objectContaining({ diagnostics: [expect.objectContaining(error)] }),
    )
  })
})

test('the direction follows the script', () => {
  for (const locale of ['ar', 'he_IL', 'fa', 'ur', 'ckb', 'az-Arab']) expect(directionOf(locale)).toBe('rtl')
  for (const locale of ['en', 'ja', 'az', 'ar-Latn', '']) expect(directionOf(locale)).toBe('ltr')
})

describe('formatting a message', () => {
  const parse = (text, locale = 'en') => JSON.parse(JSON.stringify(parseMessage(text, 'key', locale)))

  test('agrees with intl-messageformat', () => {
    const simple = fc.constantFrom(
      ...[' a ', '<b>', " it's ", " '{' ", "''", '#', '{name}', '{n}', '{n, number}', '{n, number, percent}'],
      ...['{n, number, integer}', '{n, number, ::currency/EUR}', '{n, number, ::percent scale/100}', '{day, date}'],
      ...['short', 'medium', 'long', 'full', '::yMMMd'].map(style => `{day, date, ${style}}`),
      ...['', ', short', ', long', ', ::jm'].map(style => `{day, time${style}}`),
    )
    const sequence = part => fc.array(part, { maxLength: 3 }).map(parts => parts.join(''))
    const branching = inner =>
      fc
        .tuple(fc.constantFrom(0, 1, 2, 3), inner, inner, inner)
        .map(
          ([kind, a, b, c]) =>
            [
              `{n, plural, one {${a}} few {${b}} other {${c}}}`,
              `{n, plural, offset:1 =0 {${a}} one {${b}} other {# ${c}}}`,
              `{n, selectordinal, one {${a}} two {${b}} other {${c}}}`,
              `{name, select, Ada {${a}} Bo {${b}} other {${c}}}`,
            ][kind],
        )
    const text = sequence(fc.oneof(simple, branching(sequence(fc.oneof(simple, branching(sequence(simple)))))))
    const values = fc.record({
      n: fc.constantFrom(0, 1, 2, 3, 1.5, 11, 22, 1001),
      name: fc.constantFrom('Ada', 'Bo', '{n}'),
      day: fc.integer({ min: 0, max: 2e9 }).map(seconds => new Date(seconds * 1000)),
    })
    const formatters = {
      getNumberFormat: (locales, options) => new Intl.NumberFormat(locales, options),
      getPluralRules: (locales, options) => new Intl.PluralRules(locales, options),
      getDateTimeFormat: (locales, options) => new Intl.DateTimeFormat(locales, { ...options, timeZone: 'Asia/Tokyo' }),
    }
    const agrees = (source, given, locale) => {
      const expected = new IntlMessageFormat(source, locale, {}, { ignoreTag: true, formatters }).format(given)
      expect(formatMessage(parse(source, locale), given, { locale, timeZone: 'Asia/Tokyo' })).toBe(expected)
    }
    fc.assert(fc.property(text, values, fc.constantFrom('en', 'de', 'pl', 'ar'), agrees), { seed: 6, numRuns: 400 })
  })

  test('lists its arguments, and refuses values that are missing or wrong', () => {
    const message = parse('{n, plural, one {# for {name}} other {#}}')
    expect(argumentsOf(message)).toEqual(['n', 'name'])
    expect(formatMessage(message, { n: '1', name: 'Ada' })).toBe('1 for Ada')
    expect(() => formatMessage(message, { n: 1 })).toThrow('needs a value for "name"')
    expect(() => formatMessage(message, { n: 'some' })).toThrow('"some" is not a number')
    expect(formatMessage(parse('{a, select, other {b}}'), { a: 'constructor' })).toBe('b')
  })
})
