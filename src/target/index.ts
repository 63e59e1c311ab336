import { compileFunction } from 'node:vm'
import type { Outcome, Request } from '../pipeline.ts'
import { type JavaScript, toJavaScript } from './javascript.ts'
import { type Program, readProgram } from './program.ts'
import type { RuntimeSource } from './runtime-source.ts'
import { type SendableEmail, verify } from './verify.ts'

export { RuntimeSource } from './runtime-source.ts'

export interface Compiled extends JavaScript {
  program: Program
  render(input: unknown): SendableEmail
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
  const { code, helpers } = toJavaScript(program, runtime.names)
  const render = compileFunction(`'use strict';\n${runtime.codeFor(helpers)}\nreturn ${code}`)()
  if (sampled.hasInput) await verify(render, sampled, input => run({ input }))
  return { program, code, helpers, render }
}
