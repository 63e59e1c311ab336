import { execFileSync } from 'node:child_process'
import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

export const here = path => fileURLToPath(new URL(path, import.meta.url))
export const MAIL = here('../dist/cli/main.js')

export const median = numbers => numbers.toSorted((a, b) => a - b)[Math.floor(numbers.length / 2)]

/** Seconds for one whole process, with nothing left from an earlier build. */
export function timeBuild(dir, args) {
  for (const leftover of ['build_production', '.mail']) rmSync(join(dir, leftover), { recursive: true, force: true })
  const start = performance.now()
  execFileSync(process.execPath, args, { cwd: dir, stdio: 'pipe' })
  return (performance.now() - start) / 1000
}
