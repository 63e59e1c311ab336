import path from 'node:path'
import type { Project } from '../compat/open-project.ts'
import type { ProjectCompiler } from '../compiler.ts'
import { type Diagnostic, diagnosticsOf } from '../diagnostics/diagnostic.ts'
import { displayPath } from '../project/paths.ts'
import type { Placement } from '../project/sources.ts'
import type { Variant } from '../project/variants.ts'
import { openWorkspace } from '../workspace.ts'
import { chooseClients } from './clients.ts'
import { type CheckRequest, checkEmail } from './index.ts'
import { optionsOfCheck } from './options.ts'
import { type EmailFindings, gather } from './repeats.ts'

export interface CheckRun {
  files?: readonly string[]
  clients?: readonly string[]
  draft?: boolean
  strict?: boolean
  onProgress?(done: number, total: number, source: string): void
}

export interface ProjectFindings {
  /** One for each file, locale and entry. `bytes` is absent for an email that does not build. */
  emails: { source: string; locale?: string; entry?: string; bytes?: number }[]
  findings: Diagnostic[]
}

interface CheckedFile extends EmailFindings {
  variants: { variant: Variant; label: string; findings: Diagnostic[]; bytes?: number }[]
}

async function checkFile(
  compiler: ProjectCompiler,
  email: Placement,
  outputFolder: string,
  request: CheckRequest,
): Promise<CheckedFile> {
  const { root } = compiler
  const source = displayPath(root, email.source)
  const checkVariant = async (variant: Variant): Promise<{ findings: Diagnostic[]; bytes: number }> => {
    const target = path.join(outputFolder, variant.locale ?? '', path.relative(outputFolder, email.target))
    const place = displayPath(root, target)
    const { outcome, findings } = await checkEmail(compiler, email.source, { ...request, variant, place })
    return { findings, bytes: Buffer.byteLength(outcome.html) }
  }
  const failure = (error: unknown): { findings: Diagnostic[] } => ({ findings: diagnosticsOf(error, source) })

  const variants: CheckedFile['variants'] = []
  try {
    for (const variant of compiler.variantsOf(email.source)) {
      const label = [variant.locale, variant.entry?.label].filter(Boolean).join('/')
      variants.push({ variant, label, ...(await checkVariant(variant).catch(failure)) })
    }
  } catch (error) {
    variants.push({ variant: {}, label: '', ...failure(error) })
  }
  return { source, variants }
}

/** Checks a project's emails, and writes nothing. One that does not build is a finding, and the rest go on. */
export async function checkProject(project: Project, run: CheckRun = {}): Promise<ProjectFindings> {
  const { files = [], clients, draft, strict, onProgress } = run
  const options = optionsOfCheck(project.config)
  // A wrong name is told once, and not for each email.
  chooseClients(clients ?? options.clients, clients ? 'bad-argument' : 'bad-config')

  const { config, sources, chosen, compiler } = await openWorkspace(project, files)
  const { ignore } = optionsOfCheck(config)
  const emails: CheckedFile[] = []
  for (const email of chosen) {
    const checked = await checkFile(compiler, email, sources.outputFolder, { clients, draft })
    emails.push(checked)
    onProgress?.(emails.length, chosen.length, checked.source)
  }
  const findings = [...project.warnings.filter(({ code }) => !ignore.includes(code)), ...gather(emails)]
  return {
    emails: emails.flatMap(({ source, variants }) =>
      variants.map(({ variant, bytes }) => ({ source, locale: variant.locale, entry: variant.entry?.label, bytes })),
    ),
    findings: findings.map(one => (strict ? { ...one, severity: 'error' } : one)),
  }
}
