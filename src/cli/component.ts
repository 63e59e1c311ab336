import type { Project } from '../compat/open-project.ts'
import { type Diagnostic, fail } from '../diagnostics/diagnostic.ts'
import { exportComponent } from '../share/export.ts'
import { importComponent } from '../share/import.ts'
import type { Invocation } from './command.ts'
import { keepLogsOffStdout, projectOf } from './project.ts'
import { painterFor, plural, printDiagnostics, printJson } from './terminal.ts'

type Flags = Invocation['flags']

function print(
  { warnings, ...result }: { warnings: Diagnostic[] },
  rows: string[],
  summary: string,
  { json }: Flags,
): void {
  if (json) printJson({ ok: true, ...result, diagnostics: warnings })
  else {
    printDiagnostics(warnings)
    process.stdout.write(`${rows.map(row => `  ${row}\n`).join('')}\n${summary}\n`)
  }
}

function runExport(project: Project, name: string, flags: Flags): void {
  const result = exportComponent(project, name, {
    output: flags.output as string | undefined,
    force: flags.force === true,
  })
  const verb = painterFor(process.stdout)('green', 'Exported')
  print(
    result,
    result.files,
    `${verb} ${result.name}, with ${plural(result.files.length, 'file')}, to ${result.output}.`,
    flags,
  )
}

function runImport(project: Project, file: string, flags: Flags): void {
  const result = importComponent(project, file, { force: flags.force === true })
  const paint = painterFor(process.stdout)
  const rows = result.files.map(({ path, status }) => `${paint('dim', status.padEnd(9))}  ${path}`)
  const caution = 'A component is code: read it before you build, unless you trust its author.'
  print(result, rows, `${paint('green', 'Imported')} ${result.name}. ${caution}`, flags)
}

export async function run({ positionals, flags }: Invocation): Promise<number> {
  const [action, subject, ...rest] = positionals
  if ((action !== 'export' && action !== 'import') || !subject || rest.length) {
    fail({ code: 'bad-argument', message: 'Write "mail component export NAME" or "mail component import FILE".' })
  }
  if (action === 'import' && flags.output) fail({ code: 'bad-argument', message: '--output is only for export.' })
  if (flags.json) keepLogsOffStdout()
  const project = await projectOf(undefined, flags)
  if (action === 'export') runExport(project, subject, flags)
  else runImport(project, subject, flags)
  return 0
}
