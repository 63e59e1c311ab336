import path from 'node:path'
import { ProjectCompiler, type ProjectOptions } from './compiler.ts'
import type { Diagnostic } from './diagnostics/diagnostic.ts'
import type { Outcome } from './pipeline.ts'
import type { Config } from './project/config.ts'

export interface Rendered {
  html: string
  /** The plain-text version, if `plaintext` is on. */
  text?: string
  /** The config with the email's front matter merged in. */
  config: Config
  warnings: Diagnostic[]
}

/** Renders emails with one config, and reuses components and CSS between them. Failures are `MailError`s. */
export interface Compiler {
  /** Renders an email that is given as text. */
  render(source: string): Promise<Rendered>
  /** Renders an email file, whose path is absolute or starts at the project root. */
  renderFile(file: string): Promise<Rendered>
}

function toRendered({ html, text, config, warnings }: Outcome): Rendered {
  return { html, ...(text !== undefined && { text }), config, warnings }
}

/** Makes a compiler for `config`. It reads no config file, but does find the project's Tailwind config. */
export function createCompiler(config: Config = {}, { root = '.' }: ProjectOptions = {}): Compiler {
  const compiler = new ProjectCompiler(config, path.resolve(root))
  return {
    render: async source => toRendered(await compiler.compileText(source)),
    renderFile: async file => toRendered(await compiler.compileFile(file)),
  }
}

/** Renders one email. For several, `createCompiler` is much faster. */
export function render(source: string, config?: Config, options?: ProjectOptions): Promise<Rendered> {
  return createCompiler(config, options).render(source)
}

/** Evaluates the `{{ }}` in a text, with the variables that an email has. The result is text: nothing is escaped. */
export function fillTemplate(text: string, config: Config = {}, { root = '.' }: ProjectOptions = {}): Promise<string> {
  return new ProjectCompiler(config, path.resolve(root)).fillTemplate(text)
}
