// Measures Mailwright beside its peers. docs/performance.md describes each measure.
// Usage: npm run bench -- [one] [many] [serve] [help] [send-time] [--rounds 3] [--seed 1]
import { execSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { availableParallelism, cpus } from 'node:os'
import { parseArgs } from 'node:util'
import { help, manyEmails, oneEmail } from './builds.mjs'
import { here } from './measure.mjs'
import { sendTime } from './send-time.mjs'
import { serve } from './serve.mjs'

const PARTS = { one: oneEmail, many: manyEmails, serve, help, 'send-time': sendTime }

const option = fallback => ({ type: 'string', default: fallback })
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { rounds: option('3'), seed: option('1') },
})
const unknown = positionals.find(name => !PARTS[name])
if (unknown) throw new Error(`"${unknown}" is not one of ${Object.keys(PARTS).join(', ')}.`)

if (!['@maizzle/framework', 'mjml'].every(name => existsSync(here(`peers/node_modules/${name}`)))) {
  execSync('npm install --no-package-lock', { cwd: here('peers'), stdio: 'inherit' })
}

const row = (work, ours, peer, ratio, goal, verdict = '') =>
  console.log(
    `${work.padEnd(38)}${ours.padStart(10)}${peer.padStart(26)}${ratio.padStart(10)}${goal.padStart(7)}  ${verdict}`,
  )

console.log(`Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0].model}\n`)
row('', 'Mailwright', 'against', 'ratio', 'goal')
for (const name of positionals.length ? positionals : Object.keys(PARTS)) {
  for await (const { work, ours, peer, ratio, goal } of PARTS[name]({
    rounds: Number(values.rounds),
    seed: Number(values.seed),
  })) {
    row(work, ours, peer, ratio.toFixed(ratio < 100 ? 1 : 0), String(goal), ratio < goal ? 'missed' : '')
  }
}
