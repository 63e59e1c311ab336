import type { FileRequest, ProjectCompiler } from '../compiler.ts'
import type { Diagnostic } from '../diagnostics/diagnostic.ts'
import type { Outcome } from '../pipeline.ts'
import { outsideBuiltIns } from './built-ins.ts'
import { CHECKS } from './checks/index.ts'
import { isDraft } from './draft.ts'
import { withoutRepeats } from './repeats.ts'
import { Silencer } from './silence.ts'
import { createSubject } from './subject.ts'
import { Written } from './written.ts'

export interface CheckRequest extends FileRequest {
  /** Takes the place of the config's `check.clients`. */
  clients?: readonly string[]
  /** Whether this build is only for looking at. Default: it is the local one, and there is a production one. */
  draft?: boolean
}

export interface Checked {
  outcome: Outcome
  findings: Diagnostic[]
}

/** Builds one email and checks it. The build's warnings are findings too. Throws a `MailError` if it does not build. */
export async function checkEmail(
  compiler: ProjectCompiler,
  file: string,
  { clients, draft = isDraft(compiler.root, compiler.config), ...request }: CheckRequest = {},
): Promise<Checked> {
  let written: Written | undefined
  const outcome = await compiler.compileFile(file, {
    ...request,
    onStyled(email) {
      written = new Written(email)
      request.onStyled?.(email)
    },
  })
  const subject = createSubject(outcome, written as Written, { clients, draft })
  const silencer = new Silencer(subject)
  const isText = /\.(txt|text)$/i.test(file)
  const found = isText
    ? []
    : CHECKS.flatMap(check => [...check(subject)]).map(one => outsideBuiltIns(one, compiler.root))
  const warnings = outcome.warnings.filter(({ code }) => code !== 'gmail-clipping' || subject.hasGmail)
  return { outcome, findings: withoutRepeats(silencer.sift(warnings, found)) }
}
