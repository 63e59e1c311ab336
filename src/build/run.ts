import { setImmediate } from 'node:timers/promises'
import type { Project } from '../compat/open-project.ts'
import { ProjectCompiler } from '../compiler.ts'
import { type Diagnostic, diagnosticsOf, formatPlace, MailError } from '../diagnostics/diagnostic.ts'
import { Report } from '../diagnostics/report.ts'
import type { Target } from '../project/config/language.ts'
import type { Config } from '../project/config.ts'
import { cloneConfig } from '../project/merge.ts'
import { envOf } from '../project/options.ts'
import { displayPath } from '../project/paths.ts'
import { chooseEmails, findSources } from '../project/sources.ts'
import { runUserCode } from '../project/user-code.ts'
import { readManifest } from './manifest.ts'
import { type BuiltEmail, Output } from './output.ts'
import { Producer } from './produce.ts'
import { publish } from './publish.ts'
import { Stage } from './stage.ts'
import { Targets } from './targets.ts'

export type { BuiltEmail }

export interface BuildResult {
  emails: BuiltEmail[]
  /** Every file that the build wrote, static ones included. */
  files: string[]
  config: Config
  warnings: Diagnostic[]
}

export interface RunOptions {
  files?: readonly string[]
  strict?: boolean
  target?: Target
  signal?: AbortSignal
  onProgress?(done: number, total: number, source: string): void
}

/** A fault in a shared component is found once for each email that uses it, and is told once. */
function withoutRepeats(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const seen = new Set<string>()
  return diagnostics.filter(one => {
    const email = one.severity === 'error' ? one.chain.at(-1)?.file : ''
    const key = `${one.code} ${formatPlace(one)} ${one.message} ${email}`
    return !seen.has(key) && seen.add(key)
  })
}

/** Builds a project. Nothing is written unless every email succeeds; else a `MailError` has every diagnostic. */
export async function runBuild(project: Project, options: RunOptions): Promise<BuildResult> {
  const { root } = project
  const { files = [], strict, signal, onProgress } = options
  const config = project.config.beforeCreate ? cloneConfig(project.config) : project.config
  await runUserCode({ code: 'hook-failed', name: 'The beforeCreate hook', root }, () =>
    config.beforeCreate?.({ config }),
  )

  const sources = findSources(root, config)
  const targets = new Targets(root, config, sources)
  const chosen = files.length ? chooseEmails(root, sources, files) : sources.emails
  const report = new Report()
  const manifest = readManifest(root, report)
  const diagnostics = [...project.warnings, ...report.warnings]
  const compiler = new ProjectCompiler(config, root)
  compiler.expect(chosen.map(({ source }) => source))

  const producer = new Producer(compiler, sources.outputFolder, options.target)
  const emails: BuiltEmail[] = []
  const stage = new Stage(root)
  const output = new Output(root, config, sources.outputFolder, targets, stage)
  const attempt = async (source: string, action: () => unknown): Promise<void> => {
    try {
      await action()
    } catch (error) {
      const found = diagnosticsOf(error, displayPath(root, source))
      if (found.some(({ code }) => code === 'write-failed')) throw error
      diagnostics.push(...found.map(one => (config.build?.keepGoing ? { ...one, severity: 'warning' as const } : one)))
    }
  }
  try {
    for (const [index, email] of chosen.entries()) {
      await attempt(email.source, async () => {
        for (const variant of compiler.variantsOf(email.source)) {
          const product = await producer.produce(email, variant)
          diagnostics.push(...product.warnings)
          emails.push(output.addEmail(product))
        }
      })
      onProgress?.(index + 1, chosen.length, displayPath(root, email.source))
      // Rendering seldom waits for anything, so without this a signal would not be heard until the end.
      await setImmediate()
      signal?.throwIfAborted()
    }
    if (!output.modules.isEmpty) {
      // The index and the helpers are for all modules, so none can be built alone.
      if (chosen.length < sources.emails.length) return await runBuild(project, { ...options, files: [] })
      output.addIndex(await producer.runtime())
    }
    for (const asset of sources.assets) await attempt(asset.source, () => output.addAsset(asset))
    diagnostics.push(...targets.report.warnings)
    const found = withoutRepeats(diagnostics).map(one => (strict ? { ...one, severity: 'error' as const } : one))
    if (found.some(({ severity }) => severity === 'error')) throw new MailError(found)
    publish(stage, {
      root,
      env: envOf(config),
      outputFolder: sources.outputFolder,
      manifest,
      isPartial: files.length > 0,
    })
  } finally {
    stage.discard()
  }

  const written = Object.keys(stage.written)
  await runUserCode({ code: 'hook-failed', name: 'The afterBuild hook', root }, () =>
    config.afterBuild?.({ files: [...written], config }),
  )
  return { emails, files: written, config, warnings: withoutRepeats(diagnostics) }
}
