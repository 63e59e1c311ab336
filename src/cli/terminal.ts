import type { Diagnostic } from '../diagnostics/diagnostic.ts'
import { formatDiagnostic, type Paint } from '../diagnostics/format.ts'

const STYLES = { red: [31, 39], green: [32, 39], yellow: [33, 39], dim: [2, 22], bold: [1, 22] }

export function painterFor(stream: NodeJS.WriteStream): Paint {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env
  const isColoured = !NO_COLOR && (FORCE_COLOR ? FORCE_COLOR !== '0' : stream.isTTY && TERM !== 'dumb')
  return (style, text) => (isColoured ? `\x1b[${STYLES[style][0]}m${text}\x1b[${STYLES[style][1]}m` : text)
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`
}

/** Errors come last, where the eye lands. */
export function printDiagnostics(diagnostics: readonly Diagnostic[]): void {
  const paint = painterFor(process.stderr)
  for (const severity of ['warning', 'error']) {
    for (const one of diagnostics)
      if (one.severity === severity) process.stderr.write(`${formatDiagnostic(one, paint)}\n\n`)
  }
}

export function printJson(value: unknown): void {
  process.stdout.write(`${JSON.stringify(value, null, 2)}\n`)
}

export interface Progress {
  update(done: number, total: number, name: string): void
  clear(): void
}

const BAR_WIDTH = 24

/** A bar that redraws itself on a terminal, and a line for each step anywhere else. */
export function createProgress(stream: NodeJS.WriteStream): Progress {
  if (!stream.isTTY || process.env.TERM === 'dumb') {
    return { update: (done, total, name) => stream.write(`[${done}/${total}] ${name}\n`), clear: () => undefined }
  }
  const paint = painterFor(stream)
  return {
    update(done, total, name) {
      const filled = Math.round((done / total) * BAR_WIDTH)
      const label = ` ${done}/${total} ${name}`.slice(0, Math.max(0, (stream.columns || 80) - BAR_WIDTH - 1))
      stream.write(
        `\r${paint('green', '█'.repeat(filled))}${paint('dim', '░'.repeat(BAR_WIDTH - filled))}${label}\x1b[K`,
      )
    },
    clear: () => stream.write('\r\x1b[K'),
  }
}
