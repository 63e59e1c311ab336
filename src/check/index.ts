import type { FileRequest, ProjectCompiler } from '../compiler.ts'
import type { Diagnostic } from '../diagnostics/diagnostic.ts'
import type { Outcome } from '../pipeline.ts'
import { CHECKS } from './checks/index.ts'
import { withoutRepeats } from './repeats.ts'
import { Silencer } from './silence.ts'
import { createSubject } from './subject.ts'
import { Written } from './written.ts'

export interface CheckRequest extends FileRequest {
  /** Takes the place of the config's `check.clients`. */
  clients?: readonly string[]
}

export interface Checked {
  outcome: Outcome
  findings: Diagnostic[]
}

/** Builds one email and checks it. The build's warnings are findings too. Throws a `MailError` if it does not build. */
export async function checkEmail(
  compiler: ProjectCompiler,
  file: string,
  { clients, ...request }: CheckRequest = {},
): Promise<Checked> {
  let written: Written | undefined
  const outcome = await compiler.compileFile(file, {
    ...request,
    onStyled(email) {
      written = new Written(email)
      request.onStyled?.(email)
    },
  })
  const subject = createSubject(outcome, written as Written, clients)
  const silencer = new Silencer(subject)
  const isText = /\.(txt|text)$/i.test(file)
  const found = isText ? [] : CHECKS.flatMap(check => [...check(subject)])
  const warnings = outcome.warnings.filter(({ code }) => code !== 'gmail-clipping' || subject.hasGmail)
  return { outcome, findings: withoutRepeats(silencer.sift(warnings, found)) }
}
