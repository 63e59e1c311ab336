import fc from 'fast-check'
import { Liquid } from 'liquidjs'
import nunjucks from 'nunjucks'
import { expect, test } from 'vitest'
import { readManual } from '../support/manual.js'
import { createProject } from '../support/project.js'

const project = createProject()
const value = fc.array(fc.constantFrom(...'abAB é&<>.'), { maxLength: 12 }).map(list => list.join(''))
const argument = fc.constantFrom('a', ' ', '&', 'B.')

/** Renders many chains in one email, and compares each with what `oracle` prints for it. */
async function expectSame(step, oracle) {
  const samples = fc.sample(fc.tuple(value, fc.array(step, { minLength: 1, maxLength: 4 })), { seed: 6, numRuns: 200 })
  const call = ([name, ...args]) => (args.length ? `${name}(${args.map(one => JSON.stringify(one))})` : name)
  const source = samples.map(([, steps], index) => `[{{ values[${index}] | ${steps.map(call).join(' | ')} }}]`)
  const { html } = await project.render(source.join('\n'), { locals: { values: samples.map(([text]) => text) } })
  expect(html.split('\n')).toEqual(samples.map(([text, steps]) => `[${oracle(text, steps, call)}]`))
}

test('pipes print what LiquidJS prints', async () => {
  const liquid = new Liquid({ outputEscape: 'escape' })
  const step = fc.oneof(
    fc.tuple(fc.constantFrom('upcase', 'downcase', 'capitalize', 'strip', 'url_encode', 'size')),
    fc.tuple(fc.constantFrom('append', 'prepend', 'remove', 'default'), argument),
    fc.tuple(fc.constantFrom('replace', 'replace_last'), argument, argument),
    fc.tuple(fc.constantFrom('truncate', 'truncatewords', 'slice'), fc.integer({ min: 1, max: 6 })),
  )
  const call = ([name, ...args]) => (args.length ? `${name}: ${args.map(one => JSON.stringify(one))}` : name)
  const oracle = (text, steps) => liquid.parseAndRenderSync(`{{ text | ${steps.map(call).join(' | ')} }}`, { text })
  await expectSame(step, oracle)
})

test('pipes print what Nunjucks prints', async () => {
  const step = fc.oneof(
    fc.tuple(fc.constantFrom('upper', 'lower', 'title', 'trim', 'urlencode', 'string')),
    fc.tuple(fc.constant('replace'), argument, argument, fc.integer({ min: 0, max: 2 })),
  )
  const environment = new nunjucks.Environment(null, { autoescape: true })
  await expectSame(step, (text, steps, call) =>
    environment.renderString(`{{ text | ${steps.map(call).join(' | ')} }}`, { text }),
  )
})

test('the examples in the manual give what it shows', async () => {
  const examples = readManual('filters.md').examples.filter(({ html }) => html)
  expect(examples).toHaveLength(3)
  for (const { source, html } of examples) expect((await project.render(source)).html).toBe(html)
})
