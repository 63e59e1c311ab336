export { type BuildOptions, type BuildResult, type BuiltEmail, build } from './build/index.ts'
export { type Compiler, createCompiler, type ProjectOptions, type Rendered, render } from './compiler.ts'
export { type Diagnostic, MailError } from './diagnostics/diagnostic.ts'
export { type Config, defineConfig } from './project/config.ts'
