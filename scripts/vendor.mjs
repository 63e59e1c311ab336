// We run a small part of lodash and Day.js, and installing them whole would add 7 MB. This bundles that part into
// dist/vendor, where `requirePackage` finds it, with the licence of everything that went in.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { build } from 'rolldown'

const LODASH = `assignWith defaults each get has isArray isBoolean isEmpty isNil isNull isObjectLike isPlainObject
  isUndefined merge mergeWith template`
const MODULES = [
  'dayjs',
  ...['advancedFormat', 'duration', 'relativeTime', 'utc'].map(name => `dayjs/plugin/${name}.js`),
  ...LODASH.split(/\s+/).map(name => `lodash/${name}.js`),
]

const folder = process.argv[2] ?? fileURLToPath(new URL('../dist/vendor', import.meta.url))
const require = createRequire(import.meta.url)

function noticeOf(home) {
  const { name, version, license } = JSON.parse(readFileSync(join(home, 'package.json'), 'utf8'))
  const texts = readdirSync(home)
    .filter(file => /^licen[cs]e/i.test(file))
    .map(file => readFileSync(join(home, file), 'utf8').trim())
  return [`${name} ${version} (${license})`, ...texts].join('\n\n')
}

const { output } = await build({
  input: Object.fromEntries(MODULES.map(name => [name.replace(/\.js$/, ''), require.resolve(name)])),
  platform: 'node',
  output: { dir: folder, format: 'cjs', entryFileNames: '[name].cjs', chunkFileNames: 'shared/[hash].cjs' },
})
const homes = output
  .flatMap(chunk => chunk.moduleIds)
  .flatMap(file => /^.*node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/.exec(file)?.[0] ?? [])
const notices = [...new Set(homes.map(noticeOf))].sort()
writeFileSync(join(folder, 'LICENSES'), `${notices.join(`\n\n${'-'.repeat(80)}\n\n`)}\n`)
