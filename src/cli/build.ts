import { type BuildResult, runBuild } from '../build/run.ts'
import { Clock } from '../diagnostics/clock.ts'
import { fail, MailError } from '../diagnostics/diagnostic.ts'
import { formatSize, GMAIL_CLIP_BYTES } from '../diagnostics/size.ts'
import type { Target } from '../project/config/language.ts'
import { displayPath } from '../project/paths.ts'
import { outputFolderOf } from '../project/sources.ts'
import type { Invocation } from './command.ts'
import { keepLogsOffStdout, projectOf, splitTargets } from './project.ts'
import { createProgress, painterFor, plural, printDiagnostics, printJson } from './terminal.ts'

const SIGNALS = { SIGINT: 130, SIGTERM: 143 }

function printSummary({ emails, warnings, config }: BuildResult, root: string): void {
  const paint = painterFor(process.stdout)
  const width = emails.reduce((widest, { output }) => Math.max(widest, output.length), 0)
  const rows = emails.map(({ output, bytes, sampleOutput }) => {
    const size = formatSize(bytes).padStart(8)
    return `  ${output.padEnd(width)}  ${bytes > GMAIL_CLIP_BYTES ? paint('yellow', `${size}  Gmail clips past 102 KB`) : paint('dim', size)}${sampleOutput ? paint('dim', `  sample: ${sampleOutput}`) : ''}`
  })
  const folder = displayPath(root, outputFolderOf(root, config))
  const seconds = (performance.now() / 1000).toFixed(1)
  const caveat = warnings.length ? `, with ${paint('yellow', plural(warnings.length, 'warning'))}` : ''
  process.stdout.write(
    `\n${rows.join('\n')}\n\n${paint('green', 'Built')} ${plural(emails.length, 'email')} into ${folder} in ${seconds} s${caveat}.\n`,
  )
}

function printProfile(profile: Record<string, number>): void {
  const total = Object.values(profile).reduce((sum, time) => sum + time)
  const rows = Object.entries(profile).map(
    ([stage, time]) =>
      `  ${stage.padEnd(20)}${String(time).padStart(7)} ms${`${Math.round((time / total) * 100)}%`.padStart(6)}\n`,
  )
  process.stdout.write(`\nTime by stage, on the main thread:\n${rows.join('')}`)
}

function workersOf(flag: Invocation['flags'][string]): number | undefined {
  if (flag === undefined) return undefined
  return /^[1-9]\d?$/.test(String(flag))
    ? Number(flag)
    : fail({ code: 'bad-argument', message: '--workers needs a number from 1 to 99.' })
}

export async function run({ positionals, flags }: Invocation): Promise<number> {
  if (flags.json) keepLogsOffStdout()
  const { env, files } = splitTargets(positionals)
  const project = await projectOf(env, flags)
  const progress = flags.json ? undefined : createProgress(process.stdout)
  const clock = flags.profile ? new Clock() : undefined
  const interruption = new AbortController()
  for (const [signal, code] of Object.entries(SIGNALS)) {
    process.once(signal, () => {
      interruption.abort(code)
      // A hook may be waiting for something that never comes.
      setTimeout(() => process.exit(code), 500).unref()
    })
  }

  try {
    const options = {
      files,
      target: flags.target as Target | undefined,
      strict: flags.strict === true,
      workers: workersOf(flags.workers),
      ownsProcess: true,
      clock,
      signal: interruption.signal,
      onProgress: progress?.update,
    }
    const result = await runBuild(project, options).finally(progress?.clear)
    const profile = clock && Object.fromEntries([...clock.stages].map(([stage, time]) => [stage, Math.round(time)]))
    if (flags.json)
      printJson({ ok: true, emails: result.emails, files: result.files, diagnostics: result.warnings, profile })
    else {
      printDiagnostics(result.warnings)
      printSummary(result, project.root)
      if (profile) printProfile(profile)
    }
    return 0
  } catch (error) {
    if (interruption.signal.aborted) {
      process.stderr.write('Interrupted. Nothing was written.\n')
      return interruption.signal.reason
    }
    if (flags.json || !(error instanceof MailError)) throw error
    printDiagnostics(error.diagnostics)
    const errors = error.diagnostics.filter(({ severity }) => severity === 'error')
    process.stderr.write(
      `${painterFor(process.stderr)('red', 'The build failed')} with ${plural(errors.length, 'error')}.\n`,
    )
    return 1
  }
}
