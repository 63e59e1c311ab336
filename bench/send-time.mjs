import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import Handlebars from 'handlebars'
import { freshWorkload, inTurns, MAIL, median, timeProcess } from './measure.mjs'

const BODY = `<x-base>
<h1 class="m-0 mb-4 text-2xl">Order {{ input.id }}</h1>
<p class="m-0 mb-4">Hello {{ input.name }}, here is your receipt.</p>
<table class="w-full">
  <each loop="line in input.lines">
    <tr>
      <td class="py-2 px-3 text-sm">{{ line.name }}</td>
      <td class="py-2 px-3 text-sm text-right text-slate-500">{{ line.count }} &times;</td>
      <td class="py-2 px-3 text-sm text-right">{{ line.price }}</td>
    </tr>
  </each>
  <tr><td colspan="2" class="pt-4 px-3 font-semibold">Total</td><td class="pt-4 px-3 text-right">{{ input.total }}</td></tr>
</table>
<if condition="input.paid"><p class="text-emerald-700">Paid</p></if><else><p class="text-red-700">Due</p></else>
<x-cta href="https://example.com/orders/{{ input.id }}" label="View the order" class="bg-sky-700" />
</x-base>`

const inputOf = id => ({
  id,
  name: `Customer ${id}`,
  paid: id % 2 === 0,
  total: `$${id}.00`,
  lines: Array.from({ length: 10 }, (_, index) => ({
    name: `Tent ${index % 3 ? 'pole' : '& pegs'} ${id + index}`,
    count: index + 1,
    price: `$${index}.50`,
  })),
})
const INPUTS = Array.from({ length: 100 }, (_, id) => inputOf(id))

/** Microseconds for one call. */
function timeCalls(render) {
  const start = performance.now()
  let length = 0
  for (let turn = 0; turn < 100; turn++) for (const input of INPUTS) length += render(input).length
  if (!length) throw new Error('Nothing was rendered.')
  return ((performance.now() - start) * 1000) / (100 * INPUTS.length)
}

async function timeMaizzle(dir) {
  const { render } = await import('./peers/maizzle-render.mjs')
  const [base, production] = await Promise.all(
    ['config.js', 'config.production.js'].map(name => import(pathToFileURL(join(dir, name)))),
  )
  const before = process.cwd()
  const times = []
  process.chdir(dir)
  for (const input of INPUTS.slice(0, 15)) {
    const start = performance.now()
    const { html } = await render(BODY, { ...base.default, ...production.default, title: 'Receipt', locals: { input } })
    times.push((performance.now() - start) * 1000)
    if (!html.includes(input.name)) throw new Error('Maizzle did not render the input.')
  }
  process.chdir(before)
  return median(times)
}

export async function* sendTime({ seed }) {
  const dir = freshWorkload(0, seed)
  const read = name => readFileSync(join(dir, 'build_production', name), 'utf8')
  writeFileSync(
    join(dir, 'emails/receipt.html'),
    `---\ntitle: Receipt\nsubject: Order {{ input.id }}\ninput: ${JSON.stringify(inputOf(1))}\n---\n${BODY}`,
  )
  timeProcess([MAIL, 'build', 'production', '--target', 'handlebars'], dir)
  const template = Handlebars.compile(read('receipt.html'))
  timeProcess([MAIL, 'build', 'production', '--target', 'module'], dir)
  const { default: receipt } = await import(pathToFileURL(join(dir, 'build_production/receipt.js')))

  const [ours, handlebars] = inTurns(9, [() => timeCalls(input => receipt(input).html), () => timeCalls(template)])
  const maizzle = await timeMaizzle(dir)
  const work = 'a ten-line receipt at send time'
  yield {
    work,
    ours: `${ours.toFixed(1)} µs`,
    peer: `Handlebars ${handlebars.toFixed(1)} µs`,
    ratio: handlebars / ours,
    goal: 1.5,
  }
  yield {
    work,
    ours: `${ours.toFixed(1)} µs`,
    peer: `Maizzle ${(maizzle / 1000).toFixed(0)} ms`,
    ratio: maizzle / ours,
    goal: 5000,
  }
  const bytes = Buffer.byteLength(
    read('receipt.js').replace(/"(?:\\.|[^"\\])*"/g, '""') + read('mailwright-helpers.js'),
  )
  yield {
    work: 'its code and helpers, without strings',
    ours: `${bytes} B`,
    peer: '5,000 B',
    ratio: 5000 / bytes,
    goal: 1,
  }
}
