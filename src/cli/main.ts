#!/usr/bin/env node
import { createRequire } from 'node:module'
import { parseArgs } from 'node:util'
import type { Command, Invocation } from './command.ts'
import { COMMANDS } from './commands.ts'
import { commandHelp, generalHelp } from './help.ts'

async function refuse(message: string, word: string, known: string[]): Promise<never> {
  const [{ fail }, { nearest }] = await Promise.all([
    import('../diagnostics/diagnostic.ts'),
    import('../diagnostics/suggest.ts'),
  ])
  const suggestion = nearest(word, known)
  return fail({
    code: 'bad-argument',
    message,
    hint: suggestion ? `Did you mean "${suggestion}"?` : 'See "mail --help".',
  })
}

async function readArguments({ name, flags }: Command, args: string[]): Promise<Invocation> {
  const { values, positionals, tokens } = parseArgs({ args, options: flags, strict: false, tokens: true })
  const known = Object.keys(flags).map(flag => `--${flag}`)
  for (const token of tokens) {
    if (token.kind !== 'option') continue
    const flag = Object.hasOwn(flags, token.name) ? flags[token.name] : undefined
    if (!flag) {
      const message = `"mail ${name}" has no option ${token.rawName}.`
      // Maizzle lets any option pass, and some configs read their own from the command line.
      const { namesMaizzle } = await import('../compat/detect.ts')
      if (name !== 'send' && namesMaizzle(process.cwd())) process.stderr.write(`${message} It is ignored.\n`)
      else await refuse(message, token.rawName, known)
    }
    if (flag?.type === 'string' && token.value === undefined) await refuse(`${token.rawName} needs a value.`, '', [])
  }
  return { positionals, flags: values as Invocation['flags'] }
}

function print(text: string): number {
  process.stdout.write(text)
  return 0
}

async function main(argv: string[]): Promise<number> {
  if (argv.includes('-v') || argv.includes('--version')) {
    return print(`${createRequire(import.meta.url)('../../package.json').version}\n`)
  }
  const wantsHelp = argv[0] === 'help' || argv.includes('-h') || argv.includes('--help')
  const [name, ...args] = argv.slice(argv[0] === 'help' ? 1 : 0).filter(arg => arg !== '-h' && arg !== '--help')
  if (name === undefined) return print(generalHelp(COMMANDS))

  const command =
    COMMANDS.find(one => one.name === name || one.aliases?.includes(name)) ??
    (await refuse(
      `There is no command "${name}".`,
      name,
      COMMANDS.map(one => one.name),
    ))
  if (wantsHelp) return print(commandHelp(command))
  const invocation = await readArguments(
    command,
    args.map(arg => (arg === '-nc' ? '--noclear' : arg)),
  )
  return (await command.load()).run(invocation)
}

// A reader such as `head` may leave early, which is no reason to stop a build half-way.
process.stdout.on('error', () => undefined)

const argv = process.argv.slice(2)
process.exitCode = await main(argv).catch(async error => {
  const [{ diagnosticsOf }, terminal] = await Promise.all([
    import('../diagnostics/diagnostic.ts'),
    import('./terminal.ts'),
  ])
  const diagnostics = diagnosticsOf(error)
  if (argv.includes('--json')) terminal.printJson({ ok: false, diagnostics })
  else terminal.printDiagnostics(diagnostics)
  return 1
})
