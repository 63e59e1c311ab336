import { setImmediate } from 'node:timers/promises'
import type { Project } from '../compat/open-project.ts'
import { ProjectCompiler } from '../compiler.ts'
import { type Diagnostic, diagnosticsOf, formatPlace, MailError } from '../diagnostics/diagnostic.ts'
import { Report } from '../diagnostics/report.ts'
import type { Config } from '../project/config.ts'
import { cloneConfig } from '../project/merge.ts'
import { envOf } from '../project/options.ts'
import { displayPath } from '../project/paths.ts'
import { chooseEmails, findSources, type Placement } from '../project/sources.ts'
import { runUserCode } from '../project/user-code.ts'
import { readManifest } from './manifest.ts'
import { publish } from './publish.ts'
import { Stage } from './stage.ts'
import { Targets } from './targets.ts'

/** Paths start at the project root and have forward slashes. */
export interface BuiltEmail {
  source: string
  output: string
  /** The plain-text file, if there is one. */
  textOutput?: string
  /** The size of the HTML. */
  bytes: number
}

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

async function stageEmail(
  email: Placement,
  compiler: ProjectCompiler,
  targets: Targets,
  stage: Stage,
  diagnostics: Diagnostic[],
) {
  const name = (file: string): string => displayPath(compiler.root, file)
  const outcome = await compiler.compileFile(email.source, { place: name(email.target) })
  diagnostics.push(...outcome.warnings)
  const places = targets.ofEmail(email, outcome)
  const built: BuiltEmail = {
    source: name(email.source),
    output: name(places.html),
    bytes: Buffer.byteLength(outcome.html),
  }
  targets.claim(places.html, email.source)
  stage.write(places.html, outcome.html)
  if (outcome.text === undefined) return built
  targets.claim(places.text, email.source)
  stage.write(places.text, outcome.text)
  return { ...built, textOutput: name(places.text) }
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

  const emails: BuiltEmail[] = []
  const stage = new Stage(root)
  const attempt = async (source: string, action: () => unknown): Promise<void> => {
    try {
      await action()
    } catch (error) {
      const found = diagnosticsOf(error, displayPath(root, source))
      if (found.some(({ code }) => code === 'write-failed')) throw error
      diagnostics.push(...found)
    }
  }
  try {
    for (const [index, email] of chosen.entries()) {
      await attempt(email.source, async () =>
        emails.push(await stageEmail(email, compiler, targets, stage, diagnostics)),
      )
      onProgress?.(index + 1, chosen.length, displayPath(root, email.source))
      // Rendering seldom waits for anything, so without this a signal would not be heard until the end.
      await setImmediate()
      signal?.throwIfAborted()
    }
    for (const { source, target } of sources.assets) {
      await attempt(source, () => {
        targets.claim(target, source)
        stage.copy(source, target)
      })
    }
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
