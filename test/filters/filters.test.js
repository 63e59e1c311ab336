import fs from 'node:fs'
import vm from 'node:vm'
import { parse } from 'acorn'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { FILTERS } from '../../dist/runtime/filters/index.js'
import { escapeHtml, Safe } from '../../dist/runtime/markup.js'

/** Runs steps such as `['append', '!']`, and escapes last, as a template does. */
function pipe(value, steps, context = {}) {
  const apply = (input, step) => {
    const [name, ...args] = Array.isArray(step) ? step : [step]
    return FILTERS[name].call(context, input, ...args)
  }
  const result = steps.reduce(apply, value)
  return result instanceof Safe ? result.html : escapeHtml(String(result))
}

describe('markup', () => {
  test.each([
    ['a < b\nc', ['escape', 'nl2br', ['append', '<i>&']], 'a &lt; b<br />\nc&lt;i&gt;&amp;'],
    ['<b>', ['escape', 'e', 'escape_once', 'nl2br'], '&lt;b&gt;'],
    ['<b>', [['append', new Safe('<hr>')]], '&lt;b&gt;<hr>'],
    ['<a href="/x">go&nbsp;&amp; eat</a>', ['safe', 'upper'], '<a href="/x">GO&nbsp;&amp; EAT</a>'],
    ['<B title="a>b">hi THERE</B>', ['safe', 'capitalize'], '<B title="a>b">Hi there</B>'],
    ['\n  &#32;<b>hi</b> there', ['safe', 'capitalize'], '\n  &#32;<b>Hi</b> there'],
    ['<style>a{}</style>b', ['safe', 'upper'], '<style>a{}</style>B'],
    ['a & b & c & d', ['escape', ['truncate', 6]], 'a &amp;...'],
    ['<b>one two</b> <i>three</i>', ['safe', ['truncatewords', 1]], '<b>one...</b><i></i>'],
    ['<b>abc</b>def', ['safe', ['slice', 2, 2]], '<b>c</b>d'],
    ['a&b', ['escape', 'size'], '3'],
    ['&eacute;&#x1F600;', ['safe', 'size'], '2'],
    ['camp & co', ['escape', ['replace', 'amp', '<x>']], 'c&lt;x&gt; &amp; co'],
    ['a & b', ['escape', ['replace', '&', 'and']], 'a and b'],
    ['<a href="a">a</a>', ['safe', ['replace', 'a', '"']], '<a href="a">&quot;</a>'],
    ['<i> x', [['replace', /<(\w)>/g, new Safe('<b>$&</b>')]], '<b>&lt;i&gt;</b> x'],
    ['a;b&c', ['escape', ['split', ';'], ['join', '<']], 'a&lt;b&amp;c'],
    ['a\nb', ['nl2br', 'strip_newlines', ['split', '<br />'], 'last'], 'b'],
    [['<', '>'], [['join', new Safe('<br>')]], '&lt;<br>&gt;'],
    ['< b>', ['safe', ['remove', ' ']], '&lt;b>'],
    ['<p>Fish &amp; chips < 5</p>', ['strip_html'], 'Fish &amp; chips &lt; 5'],
    ['<<b>script>', ['strip_html'], '&lt;script&gt;'],
    ['&lt;b&gt;', ['safe', 'unescape'], '&lt;b&gt;'],
    ['a&b', ['escape', 'url_encode'], 'a%26b'],
    ['</script>', ['json', 'safe'], '"\\u003c/script>"'],
    ['(https://a.example/?a&b="c).', ['urlize'], /^\(<a href="https:\/\/a.example\/\?a&amp;b=&quot;c">[^<]+<\/a>\)\.$/],
    ['javascript:alert(1)//a.com', ['urlize'], 'javascript:alert(1)//a.com'],
    ['<a href="/">www.a.example</a>', ['safe', 'urlize'], '<a href="/">www.a.example</a>'],
  ])('%j through %j', (value, steps, expected) => {
    if (typeof expected === 'string') expect(pipe(value, steps)).toBe(expected)
    else expect(pipe(value, steps)).toMatch(expected)
  })

  const data = fc.array(fc.constantFrom(...'<>&"\'; xa\n', '<x>', 'amp'), { maxLength: 8 }).map(list => list.join(''))
  const count = fc.integer({ min: 0, max: 8 })
  const step = fc.oneof(
    fc.constantFrom(...'upper lower title trim squish strip_newlines first last indent center'.split(' ')),
    fc.tuple(fc.constantFrom('append', 'prepend', 'remove', 'remove_first', 'remove_last', 'strip', 'default'), data),
    fc.tuple(fc.constantFrom('replace', 'replace_first', 'replace_last'), data, data),
    fc.tuple(fc.constantFrom('truncate', 'truncatewords'), count, data),
    fc.tuple(fc.constant('slice'), count, count),
  )
  const steps = fc.array(step, { maxLength: 4 })

  test('escaping first changes nothing', () => {
    const agrees = (value, chain) => void expect(pipe(value, ['escape', ...chain])).toBe(pipe(value, chain))
    fc.assert(fc.property(data, steps, agrees), { seed: 6, numRuns: 2000 })
  })

  test('data never becomes a tag', () => {
    const staysText = (value, chain) => !/[<>"']/.test(pipe(value, ['nl2br', ...chain]).replaceAll('<br />', ''))
    fc.assert(fc.property(data, steps, staysText), { seed: 6, numRuns: 2000 })
  })
})

describe('numbers and dates', () => {
  const berlin = { locale: 'de', timeZone: 'Europe/Berlin' }
  const losAngeles = { timeZone: 'America/Los_Angeles' }

  test.each([
    [1234.5, ['currency', 'EUR'], {}, '€1,234.50'],
    ['1234.5', ['currency', 'EUR'], berlin, '1.234,50\xa0€'],
    [1234.5, ['currency', 'USD', 0], {}, '$1,235'],
    [null, ['currency', 'EUR'], {}, ''],
    [0, ['number', 2], berlin, '0,00'],
    [0.25, ['number', 'percent'], {}, '25%'],
    [1234.5, ['number'], { locale: 'tlh' }, '1,234.5'],
    ['12345678901234567890', ['number'], {}, '12,345,678,901,234,567,890'],
    ['2030-03-01', ['date'], losAngeles, 'Mar 1, 2030'],
    ['2030-03-01', ['date', 'full'], berlin, 'Freitag, 1. März 2030'],
    ['2030-03-01T02:00:00Z', ['date', 'long'], losAngeles, 'February 28, 2030'],
    ['2030-07-01 09:30', ['date', '%H:%M %z'], berlin, '09:30 +0200'],
    ['2030-07-01T09:30+02:00', ['date', '%H:%M'], {}, '07:30'],
    ['2018-11-04', ['date', '%F'], { timeZone: 'America/Sao_Paulo' }, '2018-11-04'],
    ['March 14, 2030', ['date', '%F %R'], losAngeles, '2030-03-14 00:00'],
    [1_900_000_000_000, ['date', '%F'], {}, '2030-03-17'],
    ['2030-03-01', ['date', { month: 'long' }], berlin, 'März'],
    ['2030-03-01', ['date', '%-d %B'], { locale: 'pl' }, '1 marca'],
    ['2030-03-01', ['date', '%B'], { locale: 'pl' }, 'marzec'],
    ['01/02/2030', ['date'], {}, '01/02/2030'],
    ['2030-02-30', ['date'], {}, '2030-02-30'],
    ['Room 12', ['date'], {}, 'Room 12'],
    [['10', '9', '1.5'], ['sort_numeric'], {}, '1.5,9,10'],
  ])('%j through %j in %j', (value, step, context, expected) => {
    expect(pipe(value, [step], context)).toBe(expected)
  })

  test.each([
    ['abc', ['currency', 'EUR'], '"abc" is not a number'],
    [1, ['currency'], 'Name the currency'],
    ['12,50', ['times', 2], '"12,50" is not a number'],
    [1, ['divided_by', 0], 'Cannot divide by "0"'],
    ['2030-03-01', ['date', 'YYYY'], '"YYYY" is no date format'],
    [[1], ['batch', 0], 'cannot have "0" items'],
    [[1], ['select', 'prime'], 'no test "prime"'],
  ])('%j through %j fails', (value, step, message) => {
    expect(() => pipe(value, [step])).toThrow(message)
  })
})

test('values from another realm work, and are not changed', () => {
  const { list, date, object, pattern } = vm.runInNewContext(
    '({ list: [3, 1, 2], date: new Date(0), object: { a: 1 }, pattern: /a/g })',
  )
  expect(pipe(list, ['sort', 'reverse', 'join'])).toBe('3 2 1')
  expect([...list]).toEqual([3, 1, 2])
  expect(pipe(date, [['date', '%F']])).toBe('1970-01-01')
  expect(pipe(object, ['urlencode'])).toBe('a=1')
  expect(pipe('aba', [['replace', pattern, 'c']])).toBe('cbc')
})

test('each filter is a declaration that a send-time module can find by its name', () => {
  const folder = new URL('../../dist/runtime/', import.meta.url)
  const declarations = fs
    .readdirSync(folder, { recursive: true })
    .filter(name => name.endsWith('.js'))
    .flatMap(
      name => parse(fs.readFileSync(new URL(name, folder), 'utf8'), { ecmaVersion: 2023, sourceType: 'module' }).body,
    )
    .map(statement => statement.declaration ?? statement)
  const names = declarations.flatMap(one => one.id?.name ?? one.declarations?.map(({ id }) => id.name) ?? [])
  expect(names.filter((name, index) => names.indexOf(name) !== index)).toEqual([])
  const functions = declarations.filter(one => one.type === 'FunctionDeclaration').map(one => one.id.name)
  expect(functions).toEqual(expect.arrayContaining(Object.values(FILTERS).map(filter => filter.name)))
})

test('the manual names every filter', () => {
  const manual = fs.readFileSync(new URL('../../docs/filters.md', import.meta.url), 'utf8')
  expect(Object.keys(FILTERS).filter(name => !new RegExp(`\`${name}[\`(]`).test(manual))).toEqual([])
})
