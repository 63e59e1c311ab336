export {
  type CompiledEmail,
  type Compiler,
  compile,
  createCompiler,
  fillTemplate,
  type Rendered,
  type RenderOptions,
  render,
} from './api.ts'
export { type BuildOptions, type BuildResult, type BuiltEmail, build } from './build/index.ts'
export type { ProjectOptions } from './compiler.ts'
export { type Diagnostic, MailError } from './diagnostics/diagnostic.ts'
export { type Config, defineConfig } from './project/config.ts'
