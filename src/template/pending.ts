import { MailError } from '../diagnostics/diagnostic.ts'
import type { Report } from '../diagnostics/report.ts'

/** Expansion is synchronous. What has to wait for something throws this, and is run again once that is there. */
export class Pending {
  readonly settle: () => Promise<unknown>

  constructor(settle: () => Promise<unknown>) {
    this.settle = settle
  }
}

/** Whether something thrown through a template's own code is ours, and has to go on. */
export function passesThrough(thrown: unknown): boolean {
  return thrown instanceof MailError || thrown instanceof Pending
}

/** Runs `attempt` until it waits for nothing more. The warnings of an attempt that is given up do not count. */
export async function untilSettled<T>(report: Report, attempt: () => T): Promise<T> {
  for (;;) {
    const warningCount = report.warnings.length
    try {
      return attempt()
    } catch (thrown) {
      if (!(thrown instanceof Pending)) throw thrown
      report.warnings.length = warningCount
      await thrown.settle()
    }
  }
}
