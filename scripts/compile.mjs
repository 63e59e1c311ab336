// Compiles src/ into dist/, from scratch, so that no file of a removed module stays behind.
import { execFileSync } from 'node:child_process'
import { cpSync, rmSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'

const APP = 'preview/app'

const root = fileURLToPath(new URL('..', import.meta.url))
const require = createRequire(import.meta.url)
const manifest = require.resolve('typescript/package.json')
const tsc = join(dirname(manifest), require(manifest).bin.tsc)

rmSync(join(root, 'dist'), { recursive: true, force: true })
try {
  for (const project of [root, join(root, 'src', APP)]) {
    execFileSync(process.execPath, [tsc, '--project', project], { stdio: 'inherit' })
  }
} catch {
  process.exit(1)
}
// The browser app's page, styles and icon.
cpSync(join(root, 'src', APP), join(root, 'dist', APP), { recursive: true, filter: file => !/\.(ts|json)$/.test(file) })
// `mail check` needs only this package's data. Its code would add 22 MB of dependencies to every install.
const caniemail = dirname(require.resolve('caniemail/package.json'))
cpSync(join(caniemail, 'data/caniemail.json'), join(root, 'dist/check/caniemail.json'))
cpSync(join(caniemail, 'LICENSE'), join(root, 'dist/check/caniemail.LICENSE'))
await import('./bundle.mjs')
