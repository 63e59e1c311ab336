// posthtml-expressions is the oracle for the dialect. Where we differ on purpose, DIFFERENCES has both results.
import fc from 'fast-check'
import posthtml from 'posthtml'
import expressions from 'posthtml-expressions'
import { describe, expect, test } from 'vitest'
import { createCompiler } from '../../dist/index.js'
import { createProject, diagnosticsOf } from '../support/project.js'

const { root } = createProject()
const LOCALS = {
  name: 'Ada',
  markup: '<i>A &amp; B</i>',
  quotes: `"it's" < 5`,
  zero: 0,
  count: 3,
  yes: true,
  no: false,
  empty: '',
  list: ['a', 'b&', 'c'],
  none: [],
  user: { city: 'Köln', age: 36 },
}

function ours(options = {}) {
  const compiler = createCompiler({ useTransformers: false, expressions: { locals: LOCALS, ...options } }, { root })
  return async source => (await compiler.render(source)).html
}

async function theirs(source, options) {
  const defaults = { locals: structuredClone(LOCALS), strictMode: false, missingLocal: '{local}' }
  return (await posthtml([expressions({ ...defaults, ...options })]).process(source)).html
}

const VALUES = [
  'name',
  'quotes',
  'zero',
  'count * 2',
  'yes',
  'no',
  'empty',
  'list[1].length',
  'list.length',
  'user.city',
]
const COMPUTED = ["yes ? 'y' : 'n'", 'name.toUpperCase()', 'Math.max(count, 7)', "list.map(x => x + x).join('-')"]
const GLOBAL_VALUES = [...VALUES, ...COMPUTED]
const CONDITIONS = ['yes', 'no', 'zero', 'empty', 'count > 2', 'count < 2', "name === 'Ada' && !no", 'none.length']
const LOOP_VALUES = ['item', 'key', 'loop.index', 'loop.remaining', 'loop.first', 'loop.last', 'loop.length']

/** Templates in the spelling that `options` give. They stay clear of DIFFERENCES. */
function templates(options) {
  const { delimiters: [open, close] = ['{{', '}}'], unescapeDelimiters: raw = ['{{{', '}}}'] } = options
  const { conditionalTags: [when, orWhen, otherwise] = ['if', 'elseif', 'else'] } = options
  const { switchTags: [choose, option, fallback] = ['switch', 'case', 'default'] } = options
  const { loopTags: [each] = ['each'], scopeTags: [scope] = ['scope'], ignoredTag = 'raw' } = options
  const tag = (name, attributes, body) => `<${name}${attributes}>${body}</${name}>`
  const pick = list => fc.constantFrom(...list)
  const condition = pick(CONDITIONS).map(code => ` condition="${code}"`)

  const markup = (depth, names, isInLoop) => {
    const value = fc.tuple(pick(names), pick(['', ' '])).map(([code, gap]) => open + gap + code + gap + close)
    const leaves = [
      pick(['text', '\n', 'a &amp; b', '<br>']),
      value,
      value.map(one => `<b title="a ${one}">b</b>`),
      ...(names === GLOBAL_VALUES ? [value.map(one => tag(ignoredTag, '', one))] : []),
      fc.constant(`${raw[0]} markup ${raw[1]}`),
    ]
    if (!depth) return fc.oneof(...leaves)
    const inner = markup(depth - 1, names, isInLoop)
    const chain = fc
      .tuple(condition, inner, fc.array(fc.tuple(condition, inner), { maxLength: 2 }), fc.option(inner))
      .map(([first, body, more, last]) => {
        const branches = [tag(when, first, body), ...more.map(branch => tag(orWhen, ...branch))]
        return `${[...branches, ...(last === null ? [] : [tag(otherwise, '', last)])].join('\n')};`
      })
    const switched = fc.tuple(pick(['count', 'name', 'zero']), inner, inner, inner).map(([code, a, b, c]) => {
      const cases = tag(option, ' n="3"', a) + tag(option, ` n="'Ada'"`, b) + tag(fallback, '', c)
      return tag(choose, ` expression="${code}"`, cases)
    })
    const loop = fc
      .tuple(pick(['list', 'none', 'user', '[1, 2]']), markup(depth - 1, [...LOOP_VALUES, 'name'], true))
      .map(([source, body]) => tag(each, ` loop="item, key in ${source}"`, body))
    const scoped = markup(depth - 1, ['city', 'age', 'name'], isInLoop).map(body => tag(scope, ' with="user"', body))
    const blocks = [inner.map(body => tag('div', '', body)), chain, switched, scoped, ...(isInLoop ? [] : [loop])]
    return fc.array(fc.oneof(...leaves, ...blocks), { minLength: 1, maxLength: 3 }).map(parts => parts.join(' '))
  }
  return markup(3, GLOBAL_VALUES, false).map(body => tag('div', '', body))
}

test.for([
  [{}, 150],
  [{ delimiters: ['[[', ']]'], unescapeDelimiters: ['[[[', ']]]'] }, 20],
  [{ delimiters: ['((', '))!'], unescapeDelimiters: ['(((=', '=)))'] }, 20],
  [{ conditionalTags: ['when', 'ormaybe', 'otherwise'], switchTags: ['choose', 'is', 'fallback'] }, 20],
  [{ loopTags: ['repeat'], scopeTags: ['using'], ignoredTag: 'verbatim' }, 20],
  [{ strictMode: true }, 20],
])('generated templates agree with %j', async ([options, numRuns]) => {
  const render = ours(options)
  const agrees = async source => {
    expect(await render(source)).toBe(await theirs(source, options))
  }
  await fc.assert(fc.asyncProperty(templates(options), agrees), { seed: 2, numRuns })
})

test.for([
  ['{{ nope }} {{ nope.deep }} {{ user.nope }} {{#if a}} {{ 5 }}'],
  ['a{{ nope }}b{{ nope.deep }}', { missingLocal: '' }],
  ['{{ nope }}', { missingLocal: 'No {local}!' }],
  ['{{ nope }}', { strictMode: true, missingLocal: '?' }],
  ['@{{ name }} @{{{ count }}} <a title="@{{ zero }}">b</a>'],
  ['<!-- {{ name }} --><title>{{ name }}</title>'],
  ['<p data-{{name}}="a">b</p>'],
  ['{{ count +\n1 }}'],
  ['{{{ list }}} {{{ user }}}'],
  ['<each loop="item in nope">a</each>b'],
  ['<raw><if condition="no">{{ name }}</if></raw>'],
  ['<script locals>module.exports = { name: "Bo" }</script>{{ name }}', { removeScriptLocals: true }],
  ['<script vars="">module.exports = { a: locals.count }</script>{{ a }}', { localsAttr: 'vars' }],
])('%s agrees', async ([source, options]) => expect(await ours(options)(source)).toBe(await theirs(source, options)))

test.for([
  ['<if>a</if>'],
  ['<if condition="no">a</if><elseif>b</elseif>'],
  ['<switch><case n="1">a</case></switch>'],
  ['<switch expression="count"><p>a</p></switch>'],
  ['<each>a</each>'],
  ['<each loop="list">a</each>'],
  ['<scope with="count">a</scope>'],
  ['{{ nope.deep }}', { strictMode: true }],
])('%s is refused by both, and by us with its line', async ([source, options]) => {
  await expect(theirs(source, options)).rejects.toThrow()
  expect(await diagnosticsOf(ours(options)(`\n${source}`))).toMatchObject([{ severity: 'error', line: 2 }])
})

const DIFFERENCES = [
  ['a value is never evaluated', '{{{ "{" + "{ count }" + "}" }}}', '{{ count }}', '3'],
  ['a value is no replacement pattern', '{{ "$$" }}', '$$', '$'],
  ['an escape holds in a branch', '<if condition="yes">@{{ name }}</if>', '{{ name }}', 'Ada'],
  ['a foreign tag survives a loop', '<each loop="n in [1]">{{ nope }}</each>', '{{ nope }}', 'undefined'],
  ['raw is unwrapped in a loop or a scope', '<scope with="user"><raw>a</raw></scope>', 'a', '<raw>a</raw>'],
  ['brackets nest', '{{ [{a:{b:1}}].length }}', '1', '{{ [{a:{b:1}}].length }}'],
  ['only the first turn is first', '<each loop="n in [1, 1]">{{ loop.first }} </each>', 'true false ', 'true true '],
  [
    'an inner loop gives loop back',
    '<each loop="a in [1]"><each loop="b in list">.</each>{{ loop.length }}</each>',
    '...1',
    '...3',
  ],
  ['an undeclared name is falsy', '<if condition="nope">a</if><else>b</else>', 'b', ''],
  ['a comment does not end a chain', '<if condition="no">a</if><!-- c --><else>b</else>', /^(<!-- c -->)?b$/, /<else>/],
  ['markup in an object is escaped', '{{ [markup] }}', /^[^<]+$/, /<i>/],
  ['a pipe is a filter', '{{ name | upcase }}', 'ADA', '{{ name | upcase }}'],
]

describe('on purpose', () => {
  const like = expected => (typeof expected === 'string' ? expected : expect.stringMatching(expected))
  test.for(DIFFERENCES)('%s', async ([, source, here, there]) => {
    expect([await ours()(source), await theirs(source)]).toEqual([like(here), like(there)])
  })
})
