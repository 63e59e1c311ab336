import type { Code } from './codes.ts'
import { codeFrame, type Origin, positionAt } from './origin.ts'

export interface Place {
  /** Relative to the project root, with forward slashes. */
  file: string
  line?: number
  column?: number
}

/** An error or a warning, in the one shape that the terminal, `--json` and the API share. */
export interface Diagnostic extends Partial<Place> {
  severity: 'error' | 'warning'
  code: Code
  message: string
  /** The source lines around the place. */
  frame?: string
  /** The component tags that led here, innermost first. */
  chain: Place[]
  hint?: string
}

/** What the code that finds a fault knows about it. */
export interface Problem {
  code: Code
  message: string
  at?: Origin
  hint?: string
}

export function formatPlace({ file, line, column }: Partial<Place>): string {
  return [file, line, column].filter(part => part !== undefined).join(':')
}

/** Thrown for every failure that a user can mend. */
export class MailError extends Error {
  override readonly name = 'MailError'
  readonly diagnostics: Diagnostic[]

  constructor(diagnostics: Diagnostic[]) {
    super(
      diagnostics
        .filter(({ severity }) => severity === 'error')
        .map(error => (error.file ? `${formatPlace(error)}: ${error.message}` : error.message))
        .join('\n'),
    )
    this.diagnostics = diagnostics
  }
}

function placeOf({ file, offset }: Origin): Place {
  if (offset === undefined) return { file: file.path }
  const { line, column } = positionAt(file.text, offset)
  return { file: file.path, line: Math.max(1, line + (file.lineShift ?? 0)), column }
}

export function diagnose(severity: Diagnostic['severity'], { code, message, at, hint }: Problem): Diagnostic {
  const chain: Place[] = []
  for (let use = at?.usedAt; use; use = use.usedAt) chain.push(placeOf(use))
  const frame = at?.offset === undefined ? undefined : codeFrame(at.file, positionAt(at.file.text, at.offset))
  return { severity, code, message, ...(at && placeOf(at)), frame, chain, hint }
}

export function fail(problem: Problem): never {
  throw new MailError([diagnose('error', problem)])
}

export function inFile(path: string): Origin {
  return { file: { path, text: '' } }
}

/** Errors from templates belong to another realm, where `instanceof Error` is false. */
export function messageOf(error: unknown): string {
  return String((error as Error | undefined)?.message ?? error)
}

export function diagnosticsOf(error: unknown, file?: string): Diagnostic[] {
  if (error instanceof MailError) return error.diagnostics
  return [
    diagnose('error', {
      code: 'internal-error',
      message: messageOf(error),
      at: file === undefined ? undefined : inFile(file),
      hint: 'This is a fault in Mailwright. Please report it with the email that causes it.',
    }),
  ]
}
