import { execFileSync } from 'node:child_process'
import { readdirSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { writeWorkload } from './workload/generate.mjs'

export const here = path => fileURLToPath(new URL(path, import.meta.url))
export const MAIL = here('../dist/bin/mail.js')

export const median = numbers => numbers.toSorted((a, b) => a - b)[Math.floor(numbers.length / 2)]

export function emptyFolder(name) {
  const dir = here(`.work/${name}`)
  rmSync(dir, { recursive: true, force: true })
  return dir
}

export function freshWorkload(count, seed) {
  const dir = emptyFolder('workload')
  writeWorkload(dir, count, seed)
  return dir
}

/** Seconds for one whole process, and what it printed. */
export function timeProcess(args, cwd) {
  const start = performance.now()
  const printed = execFileSync(process.execPath, args, { cwd, stdio: 'pipe', maxBuffer: 2 ** 28 }).toString()
  return { seconds: (performance.now() - start) / 1000, printed }
}

/** Times a build of `count` emails, with nothing left from an earlier one. */
export function timeBuild(dir, args, count) {
  for (const leftover of ['build_production', '.mail']) rmSync(join(dir, leftover), { recursive: true, force: true })
  const result = timeProcess(args, dir)
  const built = readdirSync(join(dir, 'build_production')).filter(name => name.endsWith('.html')).length
  if (built !== count) throw new Error(`${args[0]} built ${built} of ${count} emails.`)
  return result
}

/** The median of each measure. They take turns, so that a slow spell of the machine hits all alike. */
export function inTurns(rounds, measures) {
  const results = Array.from({ length: rounds }, () => measures.map(measure => measure()))
  return measures.map((_, index) => median(results.map(round => round[index])))
}
