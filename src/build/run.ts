import { setImmediate } from 'node:timers/promises'
import type { Project } from '../compat/open-project.ts'
import type { Clock } from '../diagnostics/clock.ts'
import { type Diagnostic, diagnosticsOf, formatPlace, MailError } from '../diagnostics/diagnostic.ts'
import { Report } from '../diagnostics/report.ts'
import type { Target } from '../project/config/language.ts'
import type { Config } from '../project/config.ts'
import { envOf } from '../project/options.ts'
import { displayPath } from '../project/paths.ts'
import { runUserCode } from '../project/user-code.ts'
import { openWorkspace, type Workspace } from '../workspace.ts'
import { readManifest } from './manifest.ts'
import { type BuiltEmail, Output } from './output.ts'
import { Producer } from './produce.ts'
import { publish } from './publish.ts'
import { Stage } from './stage.ts'
import { Targets } from './targets.ts'
import { type WorkerOptions, Workers } from './workers.ts'

export type { BuiltEmail }

export interface BuildResult {
  emails: BuiltEmail[]
  /** Every file that the build wrote, static ones included. */
  files: string[]
  config: Config
  warnings: Diagnostic[]
}

export interface RunOptions extends WorkerOptions {
  files?: readonly string[]
  strict?: boolean
  target?: Target
  clock?: Clock
  signal?: AbortSignal
  onProgress?(done: number, total: number, source: string): void
}

/** Runs one source's part of the build, and notes its failure. */
type Attempt = (source: string, action: () => unknown) => Promise<void>

/** A fault in a shared component is found once for each email that uses it, and is told once. */
function withoutRepeats(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const seen = new Set<string>()
  return diagnostics.filter(one => {
    const email = one.severity === 'error' ? one.chain.at(-1)?.file : ''
    const key = `${one.code} ${formatPlace(one)} ${one.message} ${email}`
    return !seen.has(key) && seen.add(key)
  })
}

/** Renders and stages the chosen emails in order. After one that fails, the rest go on. */
async function stageEmails(
  { config, sources, chosen, compiler }: Workspace,
  output: Output,
  attempt: Attempt,
  options: RunOptions,
): Promise<BuiltEmail[]> {
  const { target, clock, signal, onProgress } = options
  const { root } = compiler
  const { outputFolder } = sources
  const producer = new Producer(compiler, outputFolder, target)
  const workers = await Workers.start({ root, config, emails: chosen, outputFolder, target }, options)
  const emails: BuiltEmail[] = []
  try {
    for (const [index, email] of chosen.entries()) {
      await attempt(email.source, async () => {
        const delivered = await workers?.productsOf(index)
        if (delivered) clock?.lap('wait for workers')
        for (const product of delivered ?? (await producer.produce(email))) emails.push(output.addEmail(product))
      })
      onProgress?.(index + 1, chosen.length, displayPath(root, email.source))
      // Rendering seldom waits for anything, so without this a signal would not be heard until the end.
      await setImmediate()
      signal?.throwIfAborted()
      clock?.lap('write')
    }
  } finally {
    workers?.stop()
  }
  if (!output.modules.isEmpty) output.addIndex(await producer.runtime())
  return emails
}

/** Builds a project. Nothing is written unless every email succeeds; else a `MailError` has every diagnostic. */
export async function runBuild(project: Project, options: RunOptions): Promise<BuildResult> {
  const { root } = project
  const { files = [], strict, clock } = options
  const workspace = await openWorkspace(project, files, clock)
  const { config, sources } = workspace
  const { outputFolder } = sources
  const targets = new Targets(root, config, sources)
  const report = new Report()
  const manifest = readManifest(root, report)
  const diagnostics = [...project.warnings, ...report.warnings]
  const attempt: Attempt = async (source, action) => {
    try {
      await action()
    } catch (error) {
      const found = diagnosticsOf(error, displayPath(root, source))
      if (found.some(({ code }) => code === 'write-failed')) throw error
      diagnostics.push(...found.map(one => (config.build?.keepGoing ? { ...one, severity: 'warning' as const } : one)))
    }
  }

  const stage = new Stage(root)
  const output = new Output(root, config, outputFolder, targets, stage)
  clock?.lap('start')
  let emails: BuiltEmail[]
  try {
    emails = await stageEmails(workspace, output, attempt, options)
    // The index and the helpers are for all modules, so none can be built alone.
    if (!output.modules.isEmpty && files.length) return await runBuild(project, { ...options, files: [] })
    for (const asset of sources.assets) await attempt(asset.source, () => output.addAsset(asset))
    diagnostics.push(...output.warnings, ...targets.report.warnings)
    const found = withoutRepeats(diagnostics).map(one => (strict ? { ...one, severity: 'error' as const } : one))
    if (found.some(({ severity }) => severity === 'error')) throw new MailError(found)
    publish(stage, { root, env: envOf(config), outputFolder, manifest, isPartial: files.length > 0 })
  } finally {
    stage.discard()
  }

  const written = Object.keys(stage.written)
  await runUserCode({ code: 'hook-failed', name: 'The afterBuild hook', root }, () =>
    config.afterBuild?.({ files: [...written], config }),
  )
  clock?.lap('write')
  return { emails, files: written, config, warnings: withoutRepeats(diagnostics) }
}
