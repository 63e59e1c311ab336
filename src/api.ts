import path from 'node:path'
import { ProjectCompiler, type ProjectOptions } from './compiler.ts'
import type { Diagnostic } from './diagnostics/diagnostic.ts'
import type { Outcome, Request } from './pipeline.ts'
import type { Config } from './project/config.ts'
import type { RuntimeSource } from './target/index.ts'

export interface Rendered {
  html: string
  /** The plain-text version, if `plaintext` is on or `input` is given. */
  text?: string
  /** From `subject` in the front matter, or else `title`. */
  subject?: string
  /** The config with the email's front matter merged in. */
  config: Config
  warnings: Diagnostic[]
}

export interface RenderOptions {
  /** What the email reads as `input`, in place of the sample in its front matter. */
  input?: object
}

/** An email that is compiled for send time. It throws a `TypeError` that names a value which the input lacks. */
export type CompiledEmail<Input = object> = (input: Input) => { subject: string; html: string; text: string }

/** Renders emails with one config, and reuses components and CSS between them. Failures are `MailError`s. */
export interface Compiler {
  /** Renders an email that is given as text. */
  render(source: string, options?: RenderOptions): Promise<Rendered>
  /** Renders an email file, whose path is absolute or starts at the project root. */
  renderFile(file: string, options?: RenderOptions): Promise<Rendered>
  /** Does all the work on an email file that its input has no part in, and gives a function that does the rest. */
  compile<Input = object>(file: string): Promise<CompiledEmail<Input>>
}

function toRendered({ html, text, subject, config, warnings }: Outcome): Rendered {
  return { html, ...(text !== undefined && { text }), ...(subject !== undefined && { subject }), config, warnings }
}

/** Makes a compiler for `config`. It reads no config file, but does find the project's Tailwind config. */
export function createCompiler(config: Config = {}, { root = '.' }: ProjectOptions = {}): Compiler {
  const { input: given, ...settings } = config
  const usual = Object(given) === given ? given : undefined
  const compiler = new ProjectCompiler(usual ? settings : config, path.resolve(root))
  const requestOf = ({ input = usual }: RenderOptions = {}): Request => ({ input, wantsText: !!input })
  let runtime: RuntimeSource | undefined
  return {
    render: async (source, options) => toRendered(await compiler.compileText(source, requestOf(options))),
    renderFile: async (file, options) => toRendered(await compiler.compileFile(file, requestOf(options))),
    async compile(file) {
      const { compileForSending, RuntimeSource } = await import('./target/index.ts')
      const run = (request?: Request): Promise<Outcome> => compiler.compileFile(file, request)
      runtime ??= new RuntimeSource()
      return (await compileForSending(run, await run(), runtime)).render
    },
  }
}

/** Renders one email. For several, `createCompiler` is much faster. */
export function render(source: string, config?: Config, options?: ProjectOptions & RenderOptions): Promise<Rendered> {
  return createCompiler(config, options).render(source, options)
}

/** Compiles an email file to the function that `mail build --target module` would write for it. */
export function compile<Input = object>(
  file: string,
  config?: Config,
  options?: ProjectOptions,
): Promise<CompiledEmail<Input>> {
  return createCompiler(config, options).compile(file)
}

/** Evaluates the `{{ }}` in a text, with the variables that an email has. The result is text: nothing is escaped. */
export function fillTemplate(text: string, config: Config = {}, { root = '.' }: ProjectOptions = {}): Promise<string> {
  return new ProjectCompiler(config, path.resolve(root)).fillTemplate(text)
}
