// Installs the package outside the checkout, as a user would, and runs every command in the project that it writes.
// It installs the tarball of `npm pack`, or with --git the last commit from a git URL. It needs the npm registry.
import assert from 'node:assert/strict'
import { execFileSync, execSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import fs from 'node:fs'
import { createRequire } from 'node:module'
import { tmpdir } from 'node:os'
import path from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { parseArgs } from 'node:util'

const SIZE_LIMIT_MB = 60
const STARTER_EMAILS = ['newsletter', 'password-reset', 'receipt', 'welcome']
const REPOSITORY = fileURLToPath(new URL('../..', import.meta.url))

const { values: flags } = parseArgs({ options: { git: { type: 'boolean' }, keep: { type: 'boolean' } } })
const scratch = fs.realpathSync(fs.mkdtempSync(path.join(tmpdir(), 'mailwright-package-')))
const project = path.join(scratch, 'project')
const installed = path.join(project, 'node_modules/mailwright')
// Without a server in the environment, `mail send` keeps to the local inbox.
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/SMTP|^MAIL|^NODE_PATH$/i.test(name)))
const options = { cwd: project, env: { ...env, NO_COLOR: '1' }, encoding: 'utf8' }

/** Runs a command line, which must succeed, and gives all that it printed. */
function run(command, cwd = project) {
  console.log(`$ ${command}`)
  try {
    return execSync(`${command} 2>&1`, { ...options, cwd })
  } catch (error) {
    throw new Error(`"${command}" failed:\n${error.stdout}`)
  }
}

function mail(words) {
  const output = run(`npx --no -- mail ${words}`)
  assert.doesNotMatch(output, /^(\(node:\d+\) .*Warning|warning)/im)
  return output
}

function filesIn(folder) {
  return fs.readdirSync(folder, { recursive: true }).filter(name => fs.lstatSync(path.join(folder, name)).isFile())
}

function install() {
  fs.mkdirSync(project)
  // No "type": the starter has to load in a CommonJS package too.
  fs.writeFileSync(path.join(project, 'package.json'), '{\n  "private": true\n}\n')
  if (flags.git) {
    const commit = run('git rev-parse HEAD', REPOSITORY).trim()
    return run(`npm install --no-audit --no-fund "git+${pathToFileURL(path.resolve(REPOSITORY))}#${commit}"`)
  }
  run(`npm pack --pack-destination "${scratch}"`, REPOSITORY)
  const tarball = fs.readdirSync(scratch).find(name => name.endsWith('.tgz'))
  return run(`npm install --no-audit --no-fund "../${tarball}"`)
}

/** As `du` counts: in blocks of 4 KB. */
function checkSize() {
  const modules = path.join(project, 'node_modules')
  const sizes = new Map()
  for (const name of filesIn(modules)) {
    const [owner] = /^(@[^\\/]+.)?[^\\/]+/.exec(name)
    sizes.set(owner, (sizes.get(owner) ?? 0) + Math.ceil(fs.statSync(path.join(modules, name)).size / 4096) / 256)
  }
  const total = [...sizes.values()].reduce((sum, size) => sum + size)
  const heaviest = [...sizes].sort(([, a], [, b]) => b - a).slice(0, 8)
  console.log(`Installed: ${total.toFixed(1)} MB, of which Mailwright itself is ${sizes.get('mailwright').toFixed(1)}`)
  console.log(`Heaviest: ${heaviest.map(([name, size]) => `${name} ${size.toFixed(1)}`).join(', ')}`)
  assert.ok(total < SIZE_LIMIT_MB, `The installed size is over ${SIZE_LIMIT_MB} MB.`)
  for (const optional of ['pug', 'stylus']) assert.ok(!sizes.has(optional), `${optional} was installed.`)
}

function checkExports() {
  const { exports } = JSON.parse(fs.readFileSync(path.join(installed, 'package.json'), 'utf8'))
  for (const target of JSON.stringify(exports).match(/(?<=:")[^"]+/g))
    assert.ok(fs.existsSync(path.join(installed, target)), `${target} is not in the package.`)
  assert.deepEqual(
    filesIn(installed).filter(name => /^(src|test|bench|scripts)\b/.test(name)),
    [],
  )
  const modules = Object.keys(exports).filter(name => JSON.stringify(exports[name]).includes('.js"'))
  const imports = modules.map(name => `import 'mailwright${name.slice(1)}'\n`).join('')
  fs.writeFileSync(path.join(project, 'imports.mjs'), imports)
  run('node imports.mjs')
}

function checkTypes() {
  const source = `import type { Config } from 'mailwright'
export const good: Config = { css: { inline: true } }
// @ts-expect-error
export const bad: Config = { css: { inline: 5 } }
`
  fs.writeFileSync(path.join(project, 'types.mts'), source)
  const manifest = createRequire(import.meta.url).resolve('typescript/package.json')
  const tsc = path.join(path.dirname(manifest), JSON.parse(fs.readFileSync(manifest, 'utf8')).bin.tsc)
  const words = ['--noEmit', '--strict', '--skipLibCheck', '--module', 'nodenext', 'types.mts']
  execFileSync(process.execPath, [tsc, ...words], { ...options, stdio: 'inherit' })
}

function checkBuild() {
  mail('build production')
  for (const name of STARTER_EMAILS) {
    const [file] = fs.readdirSync(path.join(project, 'build_production')).filter(one => one.startsWith(`${name}.`))
    assert.ok(file, `${name} was not built.`)
  }
  const html = fs.readFileSync(path.join(project, 'build_production/welcome.html'), 'utf8')
  assert.match(html, /style="[^"]*color: ?#/)
  assert.doesNotMatch(html, /<x-|@import "|var\(/)
}

async function checkServe() {
  console.log('$ mail serve')
  const words = [path.join(installed, 'dist/bin/mail.js'), 'serve', '--port', '0', '--host', '127.0.0.1']
  const server = spawn(process.execPath, words, { ...options, stdio: ['ignore', 'pipe', 'inherit'], timeout: 120_000 })
  const ended = once(server, 'exit')
  try {
    let printed = ''
    for await (const chunk of server.stdout.iterator({ destroyOnReturn: false })) {
      printed += chunk
      if (/http:\S+\s/.test(printed)) break
    }
    const [url] = /http:\/\/127\.0\.0\.1:\d+/.exec(printed) ?? assert.fail(`No address in: ${printed}`)
    const get = async (route, request) => {
      const response = await fetch(new URL(route, url), request)
      assert.equal(response.status, 200, route)
      return response.text()
    }
    const assets = (await get('/')).match(/(?<=(?:src|href)=")\/[^"]+\.(?:js|css)/g)
    assert.ok(assets, 'The preview names no script.')
    for (const asset of assets) await get(asset)
    const headers = { 'content-type': 'application/json', origin: url }
    const body = JSON.stringify({ file: 'emails/welcome.html' })
    const answer = JSON.parse(await get('/__mail/api/email', { method: 'POST', headers, body }))
    assert.ok(answer.ok, JSON.stringify(answer.notes))
    assert.match(answer.value.html, /welcome/i)
  } finally {
    server.kill()
    await ended
  }
}

function checkSend() {
  mail('send welcome --to reader@example.com')
  const inbox = path.join(project, '.mail/inbox')
  const messages = fs.readdirSync(inbox).filter(name => name.endsWith('.eml'))
  assert.equal(messages.length, 1)
  assert.match(fs.readFileSync(path.join(inbox, messages[0]), 'utf8'), /^To: reader@example\.com/m)
}

try {
  install()
  checkSize()
  mail('init .')
  checkBuild()
  mail('check production')
  await checkServe()
  checkSend()
  checkTypes()
  checkExports()
  console.log('The package works.')
} finally {
  if (flags.keep) console.log(`Kept ${project}`)
  else fs.rmSync(scratch, { recursive: true, force: true })
}
