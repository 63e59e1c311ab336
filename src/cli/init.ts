import { existsSync, lstatSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import { fileURLToPath } from 'node:url'
import { globSync } from 'tinyglobby'
import { diagnose, fail, inFile, messageOf } from '../diagnostics/diagnostic.ts'
import { isPlainObject } from '../project/merge.ts'
import { displayPath, kindOfPath } from '../project/paths.ts'
import { addScripts } from './add-scripts.ts'
import type { Invocation } from './command.ts'
import { painterFor, plural, printDiagnostics } from './terminal.ts'

const PACKAGE = fileURLToPath(new URL('../..', import.meta.url))
/** The built-in components and layouts are used from the package, and so are not copied. */
const STARTER = ['config.js', 'config.production.js', 'emails/**', 'images/**']
const SCRIPTS = { dev: 'mail serve', build: 'mail build production', check: 'mail check production' }
const IGNORED = 'node_modules/\nbuild_*/\n.mail/\n.env\n'

interface Manifest {
  text: string
  type?: unknown
  scripts?: Record<string, unknown>
  dependencies?: Record<string, unknown>
  devDependencies?: Record<string, unknown>
}

function readManifest(file: string, shownAs: string): Manifest | undefined {
  if (!existsSync(file)) return undefined
  try {
    const text = readFileSync(file, 'utf8')
    const data = JSON.parse(text.replace(/^\uFEFF/, ''))
    if (!isPlainObject(data)) throw new Error('it is not an object')
    if (data.scripts !== undefined && !isPlainObject(data.scripts)) throw new Error('"scripts" is not an object')
    return { ...data, text }
  } catch (error) {
    const message = `Scripts cannot be added to ${shownAs}: ${messageOf(error)}`
    return fail({ code: 'bad-config', message, at: inFile(shownAs), hint: 'Nothing was written.' })
  }
}

function newManifest(folder: string): string {
  const { version } = JSON.parse(readFileSync(path.join(PACKAGE, 'package.json'), 'utf8'))
  const words =
    path
      .basename(folder)
      .toLowerCase()
      .match(/[a-z\d]+/g) ?? []
  const name = words.join('-').replace(/^(mailwright)?$/, 'emails')
  const manifest = {
    name,
    private: true,
    type: 'module',
    scripts: SCRIPTS,
    devDependencies: { mailwright: `^${version}` },
  }
  return `${JSON.stringify(manifest, null, 2)}\n`
}

/** The files of the project, by their path in it. */
function starterFiles(folder: string, manifest: Manifest | undefined): Map<string, Buffer> {
  const names = globSync(STARTER, { cwd: PACKAGE }).sort()
  const files = new Map(names.map(name => [name, readFileSync(path.join(PACKAGE, name))]))
  if (!manifest) files.set('package.json', Buffer.from(newManifest(folder)))
  else if (manifest.type !== 'module') {
    // Node warns of `export` in such a package.
    for (const name of names.filter(one => one.endsWith('.js')))
      files.set(name, Buffer.from(String(files.get(name)).replace(/^export default /m, 'module.exports = ')))
  }
  if (!existsSync(path.join(folder, '.gitignore'))) files.set('.gitignore', Buffer.from(IGNORED))
  return files
}

/** The file that is in the place of `name`: itself, or a config in another format, which it would hide. */
function findRival(folder: string, name: string): string | undefined {
  if (lstatSync(path.join(folder, name), { throwIfNoEntry: false })) return name
  if (!name.startsWith('config.') || !existsSync(folder)) return undefined
  const stemOf = (entry: string): string | undefined => /^(?:\w+\.)??(config\b.*)\.(?:[cm]?js|ts)$/.exec(entry)?.[1]
  return readdirSync(folder).find(entry => /^(config|maizzle)\./.test(entry) && stemOf(entry) === stemOf(name))
}

function refuseFileAsFolder(folder: string): void {
  const kind = kindOfPath(folder)
  if (!kind && folder !== path.dirname(folder)) refuseFileAsFolder(path.dirname(folder))
  if (kind !== 'file') return
  const message = `${displayPath(process.cwd(), folder)} is a file, and the starter needs a folder there.`
  fail({ code: 'file-exists', message, hint: 'Nothing was written. Move it, or name another folder.' })
}

/** The script that runs each of our commands. Where its usual name is taken, it is `mail:` and that name. */
function scriptNames(existing: Record<string, unknown> = {}): Map<string, string | undefined> {
  return new Map(
    Object.entries(SCRIPTS).map(([name, command]) => [
      command,
      Object.keys(existing).find(other => existing[other] === command) ??
        [name, `mail:${name}`].find(free => !Object.hasOwn(existing, free)),
    ]),
  )
}

function write(file: string, content: Buffer | string, flag: 'w' | 'wx'): void {
  try {
    mkdirSync(path.dirname(file), { recursive: true })
    writeFileSync(file, content, { flag })
  } catch (error) {
    fail({ code: 'write-failed', message: `Cannot write ${displayPath(process.cwd(), file)}: ${messageOf(error)}` })
  }
}

function printNextSteps(shownFolder: string, manifest: Manifest | undefined): void {
  const paint = painterFor(process.stdout)
  const names = scriptNames(manifest?.scripts)
  const commandFor = (command: string): string =>
    names.get(command) ? `npm run ${names.get(command)}` : `npx ${command}`
  const isListed = manifest?.dependencies?.mailwright ?? manifest?.devDependencies?.mailwright
  const steps = [
    ...(shownFolder ? [`cd ${/^[\w./-]+$/.test(shownFolder) ? shownFolder : `"${shownFolder}"`}`] : []),
    ...(isListed ? [] : [manifest ? 'npm install --save-dev mailwright' : 'npm install']),
    `${commandFor(SCRIPTS.dev).padEnd(20)}${paint('dim', '# preview the emails as you edit them')}`,
    `${commandFor(SCRIPTS.build).padEnd(20)}${paint('dim', '# build them for sending')}`,
  ]
  process.stdout.write(`\nNext:\n${steps.map(step => `  ${step}\n`).join('')}`)
}

export async function run({ positionals }: Invocation): Promise<number> {
  if (positionals.length > 1)
    fail({ code: 'bad-argument', message: '"mail init" takes one folder.', hint: 'Quote a name that has spaces.' })
  const folder = path.resolve(positionals[0] ?? '.')
  const shown = (name: string): string => displayPath(process.cwd(), path.join(folder, name))
  const manifest = readManifest(path.join(folder, 'package.json'), shown('package.json'))
  const files = starterFiles(folder, manifest)
  for (const name of files.keys()) refuseFileAsFolder(path.dirname(path.join(folder, name)))

  let written = 0
  for (const [name, content] of files) {
    const file = path.join(folder, name)
    const rival = findRival(folder, name)
    if (!rival) {
      write(file, content, 'wx')
      written++
      process.stdout.write(`  ${shown(name)}\n`)
    } else if (kindOfPath(file) !== 'file' || !readFileSync(file).equals(content)) {
      const message = `${shown(rival)} is already there, so the starter's ${name} was not written.`
      printDiagnostics([diagnose('warning', { code: 'file-exists', message })])
    }
  }

  const scripts = [...scriptNames(manifest?.scripts)].flatMap(([command, name]) =>
    manifest && name && !manifest.scripts?.[name] ? [[name, command]] : [],
  )
  if (manifest && scripts.length)
    write(path.join(folder, 'package.json'), addScripts(manifest.text, Object.fromEntries(scripts)), 'w')
  const addition = scripts.length ? `, and added ${plural(scripts.length, 'script')} to ${shown('package.json')}` : ''
  process.stdout.write(`\n${painterFor(process.stdout)('green', 'Wrote')} ${plural(written, 'file')}${addition}.\n`)
  printNextSteps(shown(''), manifest)
  return 0
}
