import { fail } from '../diagnostics/diagnostic.ts'
import { Report } from '../diagnostics/report.ts'
import { nearest } from '../diagnostics/suggest.ts'
import type { Outcome, Request } from '../pipeline.ts'
import { TARGETS, type Target } from '../project/config/language.ts'
import { translate } from '../target/esp/index.ts'
import { compileForSending } from '../target/index.ts'
import { declarationsOf } from '../target/input-type.ts'
import type { JavaScript } from '../target/javascript.ts'
import type { RuntimeSource } from '../target/runtime-source.ts'
import type { SendableEmail } from '../target/verify.ts'

export { RuntimeSource } from '../target/runtime-source.ts'

/** What is written in place of an email's HTML. */
export type Sendable = { module: JavaScript & { types: string } } | { templates: SendableEmail }

export async function toSendable(
  run: (request: Request) => Promise<Outcome>,
  sampled: Outcome,
  target: Target,
  runtime: RuntimeSource,
): Promise<Sendable> {
  if (!TARGETS.includes(target)) {
    const suggestion = nearest(String(target), TARGETS)
    fail({
      code: 'bad-config',
      message: `"${target}" is not a target.`,
      hint: suggestion ? `Did you mean "${suggestion}"?` : `Use one of ${TARGETS.join(', ')}.`,
    })
  }
  const { program, code, helpers } = await compileForSending(run, sampled, runtime)
  if (target === 'module') return { module: { code, helpers, types: declarationsOf(program) } }
  const report = new Report()
  const templates = translate(program, target, report)
  sampled.warnings.push(...report.warnings)
  return { templates }
}
