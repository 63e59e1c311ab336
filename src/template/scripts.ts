import { createRequire } from 'node:module'
import path from 'node:path'
import { MailError, messageOf, type Problem } from '../diagnostics/diagnostic.ts'
import { offsetAt, type SourceFile } from '../diagnostics/origin.ts'
import { type Frame, originAt, type PlacedScript } from './frame.ts'
import { createScope, type Sandbox, type Scope, type Script } from './sandbox.ts'

const SCRIPT_NAME = 'template-script'

export function compileScript(code: string, file: SourceFile, offset: number, sandbox: Sandbox): PlacedScript {
  let run: Script
  try {
    run = sandbox.script(code, SCRIPT_NAME)
  } catch (error) {
    run = () => {
      throw error
    }
  }
  return { run, file, offset }
}

function problemOf(error: unknown, { file, offset }: PlacedScript, frame: Frame): Problem {
  const stack = String((error as Error | undefined)?.stack)
  const [, line = 1, column] = new RegExp(`${SCRIPT_NAME}:(\\d+)(?::(\\d+))?`).exec(stack) ?? []
  // A syntax error has its column only as a caret under a copy of the line.
  const caret = /^ *\^/m.exec(stack)?.[0].length ?? 1
  const within = offsetAt(file.text.slice(offset), { line: Number(line), column: Number(column ?? caret) })
  return {
    code: 'script-failed',
    message: `A script failed: ${messageOf(error)}`,
    at: originAt(frame, file, offset + within),
  }
}

/** Runs scripts in turn, and gives all that they export. */
export function runScripts(scripts: readonly PlacedScript[], variables: Scope, frame: Frame): Scope {
  const exported: Scope = {}
  for (const script of scripts) {
    const module = { exports: {} }
    const require = (id: string): unknown => createRequire(path.resolve(frame.run.root, script.file.path))(id)
    try {
      script.run(createScope({ console, require, module, exports: module.exports }, variables))
      Object.assign(exported, module.exports)
    } catch (error) {
      if (error instanceof MailError) throw error
      frame.run.report.mistake(problemOf(error, script, frame))
    }
  }
  return exported
}
