import { mkdirSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import { createInterface } from 'node:readline/promises'
import { readPackage } from '../compat/detect.ts'
import { fail, messageOf } from '../diagnostics/diagnostic.ts'
import type { Config } from '../project/config.ts'
import { contentGlobs } from '../project/options.ts'
import { displayPath, kindOfPath } from '../project/paths.ts'
import { baseOf } from '../project/sources.ts'
import { ComponentFinder, searchPathsOf } from '../template/find-component.ts'
import type { Invocation } from './command.ts'
import { COMPONENT, configStub, emailStub, LAYOUT, TAILWIND } from './make-stubs.ts'
import { projectOf } from './project.ts'

export type Kind = 'template' | 'layout' | 'component' | 'config' | 'tailwind'

const EXAMPLES = { template: 'welcome', layout: 'main', component: 'card', config: 'production' }

async function askForName(kind: Kind): Promise<string> {
  if (kind === 'tailwind') return 'tailwind.config.js'
  if (process.stdin.isTTY) {
    const terminal = createInterface({ input: process.stdin, output: process.stdout })
    const answer = await terminal.question(`Name (${EXAMPLES[kind]}): `).finally(() => terminal.close())
    return answer.trim() || EXAMPLES[kind]
  }
  return fail({
    code: 'bad-argument',
    message: `"mail make:${kind}" needs a name or a path.`,
    hint: `For example: mail make:${kind} ${EXAMPLES[kind]}`,
  })
}

/** Where the project keeps files of this kind. */
function folderOf(kind: Kind, root: string, config: Config): string {
  if (kind === 'config' || kind === 'tailwind') return '.'
  if (kind !== 'template') return kindOfPath(path.join(root, `src/${kind}s`)) ? `src/${kind}s` : `${kind}s`
  const base = baseOf(contentGlobs(config).find(glob => !glob.startsWith('!')) ?? '')
  return kindOfPath(path.resolve(root, base)) === 'file' ? path.dirname(base) : base
}

function fileNameOf(kind: Kind, name: string): string {
  if (kind !== 'config' && kind !== 'tailwind') return path.extname(name) ? name : `${name}.html`
  if (/\.[cm]?[jt]s$/.test(name)) return name
  return kind === 'config' ? path.join(path.dirname(name), `config.${path.basename(name)}.js`) : `${name}.js`
}

function stubOf(kind: Kind, file: string, root: string, config: Config, isFull: boolean): string {
  if (kind === 'layout') return LAYOUT
  if (kind === 'component') return COMPONENT
  if (kind === 'template') return emailStub(!!new ComponentFinder(searchPathsOf(config, root)).byName('main'))
  const isModule = /\.m?ts$|\.mjs$/.test(file) || (file.endsWith('.js') && readPackage(root)?.type === 'module')
  const env = /config\.([\w-]+)\.\w+$/.exec(file)?.[1] ?? 'local'
  const object = kind === 'tailwind' ? TAILWIND : configStub(env, isFull, !!config.build?.templates)
  return `${isModule ? 'export default' : 'module.exports ='} ${object}\n`
}

/** A bare name goes to the project's folder for its kind; a path starts at the working directory. */
export async function makeFile(kind: Kind, { positionals, flags }: Invocation): Promise<number> {
  const name = positionals[0] ?? (await askForName(kind))
  const { root, config } = await projectOf(undefined, {})
  const usual = /[\\/]/.test(name) ? '.' : folderOf(kind, root, config)
  const file = path.resolve(root, typeof flags.directory === 'string' ? flags.directory : usual, fileNameOf(kind, name))
  const shown = displayPath(root, file)
  if (kindOfPath(file)) {
    fail({ code: 'file-exists', message: `${shown} exists already.`, hint: 'Choose another name, or delete it first.' })
  }
  try {
    mkdirSync(path.dirname(file), { recursive: true })
    writeFileSync(file, stubOf(kind, file, root, config, flags.full === true), { flag: 'wx' })
  } catch (error) {
    fail({ code: 'write-failed', message: `Cannot write ${shown}: ${messageOf(error)}.` })
  }
  process.stdout.write(`Created ${shown}.\n`)
  return 0
}
