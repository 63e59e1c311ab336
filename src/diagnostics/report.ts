import { type Diagnostic, diagnose, fail, type Problem } from './diagnostic.ts'

/** Each warning costs a scan of its file, and nobody reads more of one kind than this. */
const MAX_WARNINGS_PER_CODE = 20

/** Collects the warnings of one email, or of one build. */
export class Report {
  readonly warnings: Diagnostic[] = []
  lenient = false
  readonly #keys = new WeakMap<Diagnostic, string>()

  warn(problem: Problem): void {
    const key = `${problem.at?.file.path}:${problem.at?.offset ?? problem.message}`
    const alike = this.warnings.filter(({ code }) => code === problem.code)
    if (alike.length >= MAX_WARNINGS_PER_CODE || alike.some(one => this.#keys.get(one) === key)) return
    const warning = diagnose('warning', problem)
    this.#keys.set(warning, key)
    this.warnings.push(warning)
  }

  /** A mistake that the build can go on after: an error, or a warning in a lenient project. */
  mistake(problem: Problem): void {
    if (!this.lenient) fail(problem)
    this.warn(problem)
  }
}
