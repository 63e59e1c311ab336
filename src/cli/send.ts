import { type Diagnostic, diagnosticsOf, fail, MailError } from '../diagnostics/diagnostic.ts'
import { envOf } from '../project/options.ts'
import { openForSending } from '../send/index.ts'
import { readInputFile } from '../send/input-file.ts'
import { dispatch, fillOutbox, type Outbox, type SendOptions, type SendResult } from '../send/outbox.ts'
import { maskDiagnostic } from '../send/secrets.ts'
import { URL_VARIABLE } from '../send/transport.ts'
import type { Invocation } from './command.ts'
import { keepLogsOffStdout, projectOf } from './project.ts'
import { painterFor, printDiagnostics, printJson } from './terminal.ts'

const USAGE = 'As in: mail send emails/welcome.html --to you@example.com'
const ENDINGS: Record<SendResult['status'], string> = {
  sent: '',
  'dry-run': 'This was a dry run: nothing was sent or saved.\n',
  discarded: "Nothing left this machine: the config's transport only formats messages.\n",
  saved: `Nothing left this machine, because no SMTP server is set up. "mail serve" shows the local inbox.
To send for real, pass --smtp, or put this line in .env:

  ${URL_VARIABLE}=smtp://user:password@smtp.example.com:587
`,
}

function printResult(
  { status, source, from, to, cc, subject, images, transport, inbox }: SendResult,
  env: string,
): void {
  const paint = painterFor(process.stdout)
  const [verb, destination] = {
    sent: ['Sent', `through ${transport}`],
    saved: ['Saved', `as ${inbox?.file}`],
    discarded: ['Passed', `to ${transport}`],
    'dry-run': transport ? ['Would send', `through ${transport}`] : ['Would save', 'in the local inbox'],
  }[status]
  const rows = Object.entries({
    From: from,
    To: to.join(', '),
    Cc: cc.join(', '),
    Subject: subject,
    Images: images.join(', '),
  })
    .filter(([, value]) => value)
    .map(([label, value]) => `  ${paint('dim', label.padEnd(7))}  ${value}\n`)
  process.stdout.write(`${paint('green', `${verb}`)} ${source} (${env}) ${destination}\n${rows.join('')}\n`)
}

function checkArguments({ positionals, flags }: Invocation): void {
  const refuse = (message: string, hint = USAGE): never => fail({ code: 'bad-argument', message, hint })
  for (const [name, value] of Object.entries(flags)) {
    // In `--subject --dry-run`, the parser takes the flag for a value, and the message would really go.
    if ([value].flat().some(one => /^--[a-z-]+$/.test(String(one)))) refuse(`--${name} needs a value.`)
  }
  if (!positionals.length) refuse('Name the email to send.')
  if (!flags.to) refuse('Name a recipient with --to.')
}

async function prepare(invocation: Invocation): Promise<{ outbox: Outbox; env: string; warnings: Diagnostic[] }> {
  checkArguments(invocation)
  const { positionals, flags } = invocation
  const project =
    flags.env || flags.config
      ? await projectOf(flags.env as string | undefined, flags)
      : await openForSending(process.cwd())
  const { to, cc, from, subject, smtp, locale } = flags
  const input = typeof flags.input === 'string' ? readInputFile(project, flags.input) : undefined
  const options = { to, cc, from, subject, smtp, locale, input, dryRun: !!flags['dry-run'] } as SendOptions
  const outbox = await fillOutbox(project, positionals, options)
  const all = [...project.warnings, ...outbox.messages.flatMap(message => message.warnings)]
  const warnings = [...new Map(all.map(one => [JSON.stringify(one), maskDiagnostic(one)])).values()]
  return { outbox, env: envOf(project.config), warnings }
}

export async function run(invocation: Invocation): Promise<number> {
  const { json } = invocation.flags
  if (json) keepLogsOffStdout()
  const { outbox, env, warnings } = await prepare(invocation).catch(error => {
    throw new MailError(diagnosticsOf(error).map(maskDiagnostic))
  })
  if (!json) printDiagnostics(warnings)

  const results: SendResult[] = []
  const errors: Diagnostic[] = []
  try {
    for (const message of outbox.messages) {
      const result = await dispatch(outbox, message)
      results.push(result)
      if (!json) printResult(result, env)
    }
  } catch (error) {
    errors.push(...diagnosticsOf(error))
  }

  const notTried = outbox.messages.slice(results.length + 1).map(({ source }) => source)
  if (json) {
    const messages = results.map(({ warnings: _, ...result }) => result)
    printJson({ ok: !errors.length, env, messages, notTried, diagnostics: [...warnings, ...errors] })
  } else if (errors.length) {
    printDiagnostics(errors)
    if (notTried.length) process.stderr.write(`Not tried: ${notTried.join(', ')}.\n`)
  } else if (results[0]) process.stdout.write(ENDINGS[results[0].status])
  return errors.length ? 1 : 0
}
