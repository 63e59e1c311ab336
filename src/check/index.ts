import type { FileRequest, ProjectCompiler } from '../compiler.ts'
import type { Diagnostic } from '../diagnostics/diagnostic.ts'
import type { Outcome } from '../pipeline.ts'

export interface Checked {
  outcome: Outcome
  findings: Diagnostic[]
}

/** Builds one email and checks it. The build's warnings are findings too. Throws a `MailError` if it does not build. */
export async function checkEmail(compiler: ProjectCompiler, file: string, request: FileRequest = {}): Promise<Checked> {
  const outcome = await compiler.compileFile(file, request)
  return { outcome, findings: outcome.warnings }
}
