import { execFile } from 'node:child_process'
import fs from 'node:fs'
import { tmpdir } from 'node:os'
import path from 'node:path'
import { fileURLToPath } from 'node:url'
import { afterAll } from 'vitest'
import { createCompiler } from '../../dist/index.js'

export const REPOSITORY = fileURLToPath(new URL('../..', import.meta.url))
export const MAIL = path.join(REPOSITORY, 'dist/bin/mail.js')

const scratch = fs.realpathSync(fs.mkdtempSync(path.join(tmpdir(), 'mailwright-')))
afterAll(() => fs.rmSync(scratch, { recursive: true, force: true }))

/** A project in a temporary folder. `files` maps paths to text or bytes. It can import the repository's packages. */
export function createProject(files = {}) {
  const root = fs.mkdtempSync(path.join(scratch, 'project-'))
  const at = name => path.join(root, name)
  const project = {
    root,
    write(more) {
      for (const [name, content] of Object.entries(more)) {
        fs.mkdirSync(path.dirname(at(name)), { recursive: true })
        fs.writeFileSync(at(name), content)
      }
    },
    read: name => fs.readFileSync(at(name), 'utf8'),
    has: name => fs.existsSync(at(name)),
    /** The files under a folder, sorted, with forward slashes. */
    list: folder =>
      fs
        .readdirSync(at(folder), { recursive: true })
        .filter(name => fs.statSync(path.join(at(folder), name)).isFile())
        .map(name => name.replaceAll(path.sep, '/'))
        .sort(),
    /** Runs the `mail` command. `log` is all that it printed. */
    mail: (args, { env } = {}) =>
      new Promise(resolve => {
        const options = { cwd: root, env: { ...process.env, NO_COLOR: '1', ...env }, maxBuffer: 2 ** 26 }
        execFile(process.execPath, [MAIL, ...args], options, (error, stdout, stderr) =>
          resolve({ code: error ? (error.code ?? error.signal) : 0, stdout, stderr, log: stderr + stdout }),
        )
      }),
    render: (source, config) => createCompiler(config, { root }).render(source),
  }
  project.write({ 'package.json': '{ "private": true, "type": "module" }\n', ...files })
  fs.symlinkSync(fs.realpathSync(path.join(REPOSITORY, 'node_modules')), at('node_modules'), 'junction')
  return project
}

/** The HTML of one email, in a project of `files`. */
export async function htmlOf(source, config, files) {
  return (await createProject(files).render(source, config)).html
}

/** The diagnostics with which a promise fails. */
export function diagnosticsOf(promise) {
  return promise.then(
    () => Promise.reject(new Error('It did not fail.')),
    error => error.diagnostics ?? Promise.reject(error),
  )
}
