import { isDraft } from '../check/draft.ts'
import { checkProject, type ProjectFindings } from '../check/project.ts'
import type { Invocation } from './command.ts'
import { keepLogsOffStdout, projectOf, splitTargets } from './project.ts'
import { createProgress, painterFor, plural, printDiagnostics, printJson } from './terminal.ts'

function summaryOf({ emails, findings }: ProjectFindings): string {
  const paint = painterFor(process.stdout)
  const errors = findings.filter(({ severity }) => severity === 'error').length
  const warnings = findings.length - errors
  const counts = [
    ...(errors ? [paint('red', plural(errors, 'error'))] : []),
    ...(warnings ? [paint('yellow', plural(warnings, 'warning'))] : []),
  ]
  return `Checked ${plural(emails.length, 'email')}: ${counts.join(' and ') || paint('green', 'no problems')}.\n`
}

export async function run({ positionals, flags }: Invocation): Promise<number> {
  if (flags.json) keepLogsOffStdout()
  const { env, files } = splitTargets(positionals)
  const project = await projectOf(env, flags)
  const progress = process.stdout.isTTY && !flags.json ? createProgress(process.stdout) : undefined
  const draft = !flags.config && isDraft(project.root, project.config)
  const result = await checkProject(project, {
    files,
    clients: flags.clients as string[] | undefined,
    draft,
    strict: flags.strict === true,
    onProgress: progress?.update,
  }).finally(progress?.clear)

  const ok = result.findings.every(({ severity }) => severity !== 'error')
  if (flags.json) printJson({ ok, emails: result.emails, diagnostics: result.findings })
  else {
    printDiagnostics(result.findings)
    process.stdout.write(summaryOf(result))
    if (draft) process.stdout.write('This was the local build. "mail check production" checks what you send.\n')
  }
  return ok ? 0 : 1
}
