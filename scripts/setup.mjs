// Makes a fresh clone ready: installs the dependencies when they are missing or stale, and compiles.
import { execSync } from 'node:child_process'
import { statSync } from 'node:fs'
import { fileURLToPath } from 'node:url'

const root = new URL('..', import.meta.url)
const modified = path => statSync(new URL(path, root), { throwIfNoEntry: false })?.mtimeMs ?? 0

if (modified('node_modules/.package-lock.json') < modified('package-lock.json')) {
  execSync('npm ci --include=dev --ignore-scripts', { cwd: fileURLToPath(root), stdio: 'inherit' })
}
await import('./compile.mjs')
await import('./vendor.mjs')
