import type { Project } from '../compat/open-project.ts'
import { ProjectCompiler } from '../compiler.ts'
import { type Diagnostic, diagnosticsOf } from '../diagnostics/diagnostic.ts'
import { cloneConfig } from '../project/merge.ts'
import { displayPath } from '../project/paths.ts'
import { chooseEmails, findSources } from '../project/sources.ts'
import { runUserCode } from '../project/user-code.ts'
import { chooseClients } from './clients.ts'
import { checkEmail } from './index.ts'
import { optionsOfCheck } from './options.ts'
import { withoutRepeats } from './repeats.ts'

export interface CheckRun {
  files?: readonly string[]
  clients?: readonly string[]
  draft?: boolean
  strict?: boolean
  onProgress?(done: number, total: number, source: string): void
}

export interface ProjectFindings {
  /** `bytes` is absent for an email that does not build. */
  emails: { source: string; bytes?: number }[]
  findings: Diagnostic[]
}

/** Checks a project's emails, and writes nothing. One that does not build is a finding, and the rest go on. */
export async function checkProject(project: Project, run: CheckRun = {}): Promise<ProjectFindings> {
  const { root } = project
  const { files = [], clients, draft, strict, onProgress } = run
  const config = project.config.beforeCreate ? cloneConfig(project.config) : project.config
  await runUserCode({ code: 'hook-failed', name: 'The beforeCreate hook', root }, () =>
    config.beforeCreate?.({ config }),
  )
  const options = optionsOfCheck(config)
  // A wrong name is told once, and not for each email.
  chooseClients(clients ?? options.clients, clients ? 'bad-argument' : 'bad-config')

  const sources = findSources(root, config)
  const chosen = files.length ? chooseEmails(root, sources, files) : sources.emails
  const compiler = new ProjectCompiler(config, root)
  compiler.expect(chosen.map(({ source }) => source))

  const emails: ProjectFindings['emails'] = []
  const found = project.warnings.filter(({ code }) => !options.ignore.includes(code))
  for (const [index, email] of chosen.entries()) {
    const source = displayPath(root, email.source)
    try {
      const place = displayPath(root, email.target)
      const { outcome, findings } = await checkEmail(compiler, email.source, { place, clients, draft })
      emails.push({ source, bytes: Buffer.byteLength(outcome.html) })
      found.push(...findings)
    } catch (error) {
      emails.push({ source })
      found.push(...diagnosticsOf(error, source))
    }
    onProgress?.(index + 1, chosen.length, source)
  }
  return { emails, findings: withoutRepeats(found).map(one => (strict ? { ...one, severity: 'error' } : one)) }
}
