import { compileFunction } from 'node:vm'
import { type Diagnostic, diagnose } from '../diagnostics/diagnostic.ts'
import type { Outcome, Request } from '../pipeline.ts'
import { flatten } from '../template/input/segments.ts'
import { nameOf } from '../template/input/terms.ts'
import { type JavaScript, toJavaScript } from './javascript.ts'
import { type Program, readProgram } from './program.ts'
import type { RuntimeSource } from './runtime-source.ts'
import { type SendableEmail, verify } from './verify.ts'

export { RuntimeSource } from './runtime-source.ts'

export interface Compiled extends JavaScript {
  program: Program
  render(input: unknown): SendableEmail
}

/** A sample such as `/reset?token=1` shows that the author expects the value to bring its own query. */
function queriesInPaths({ html }: Program): Diagnostic[] {
  return flatten(html).flatMap(segment => {
    if (
      typeof segment === 'string' ||
      segment.kind !== 'print' ||
      !/^inUrl(Host|Path)$/.test(segment.landing?.writer ?? '')
    )
      return []
    if (!/\?.*=|\/.*#/.test(String(segment.term.sample))) return []
    return diagnose('warning', {
      code: 'send-time-value',
      message: `${nameOf(segment.term)} stands in the path of a URL, where its "?" or "#" is percent-encoded.`,
      at: segment.at,
      hint: 'Pass the whole URL, or write the query in the email.',
    })
  })
}

/**
 * Compiles an email for send time, and checks the result. `run` runs the pipeline on it, and `sampled` is what that gave
 * with the sample.
 */
export async function compileForSending(
  run: (request: Request) => Promise<Outcome>,
  sampled: Outcome,
  runtime: RuntimeSource,
): Promise<Compiled> {
  const outcome =
    sampled.hasInput || sampled.text === undefined
      ? await run({ keepsHoles: sampled.hasInput, wantsText: true })
      : sampled
  // Branches that the sample does not take have their own warnings, but no size of their own.
  const isNew = ({ code, file, line }: Outcome['warnings'][number]): boolean =>
    code !== 'gmail-clipping' &&
    !sampled.warnings.some(one => one.code === code && one.file === file && one.line === line)
  sampled.warnings.push(...outcome.warnings.filter(isNew))

  const program = readProgram(outcome)
  sampled.warnings.push(...queriesInPaths(program))
  const { code, helpers } = toJavaScript(program, runtime.names)
  const render = compileFunction(`'use strict';\n${runtime.codeFor(helpers)}\nreturn ${code}`)()
  if (sampled.hasInput) await verify(render, sampled, input => run({ input }))
  return { program, code, helpers, render }
}
