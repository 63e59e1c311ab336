// Builds the workload with Mailwright and with Maizzle, in turns.
// Usage: npm run bench -- [--emails 100] [--rounds 3] [--seed 1]
import { execSync } from 'node:child_process'
import { existsSync, readdirSync, rmSync } from 'node:fs'
import { availableParallelism, cpus } from 'node:os'
import { join } from 'node:path'
import { parseArgs } from 'node:util'
import { here, MAIL, median, timeBuild } from './measure.mjs'
import { writeWorkload } from './workload/generate.mjs'

const option = fallback => ({ type: 'string', default: fallback })
const { values } = parseArgs({ options: { emails: option('100'), rounds: option('3'), seed: option('1') } })
const count = Number(values.emails)

if (!existsSync(here('peers/node_modules/@maizzle/framework'))) {
  execSync('npm install --no-package-lock', { cwd: here('peers'), stdio: 'inherit' })
}
const dir = here('.work/workload')
rmSync(dir, { recursive: true, force: true })
writeWorkload(dir, count, Number(values.seed))

const tools = [
  { name: 'Mailwright', args: [MAIL, 'build', 'production'], times: [] },
  { name: 'Maizzle 5.5.0', args: [here('peers/maizzle-build.mjs')], times: [] },
]
for (let round = 0; round < Number(values.rounds); round++) {
  for (const { name, args, times } of tools) {
    times.push(timeBuild(dir, args))
    const built = readdirSync(join(dir, 'build_production')).length
    if (built !== count) throw new Error(`${name} built ${built} of ${count} emails.`)
  }
}

console.log(`${count} emails, Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0].model}`)
for (const { name, times } of tools) {
  console.log(
    `${name.padEnd(14)} ${median(times).toFixed(2).padStart(6)} s   (${times.map(time => time.toFixed(2)).join(', ')})`,
  )
}
console.log(`Mailwright is ${(median(tools[1].times) / median(tools[0].times)).toFixed(1)} times as fast.`)
