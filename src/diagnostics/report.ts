import { type Diagnostic, diagnose, fail, type Problem } from './diagnostic.ts'

/** Each warning costs a scan of its file, and nobody reads more of one kind than this. */
const MAX_WARNINGS_PER_CODE = 20

/** Collects the warnings of one email, or of one build. */
export class Report {
  readonly warnings: Diagnostic[] = []
  lenient = false
  readonly #seen = new Map<string, Set<string>>()

  warn(problem: Problem): void {
    const seen = this.#seen.get(problem.code) ?? new Set()
    const key = `${problem.at?.file.path}:${problem.at?.offset ?? problem.message}`
    if (seen.has(key) || seen.size >= MAX_WARNINGS_PER_CODE) return
    this.#seen.set(problem.code, seen.add(key))
    this.warnings.push(diagnose('warning', problem))
  }

  /** A mistake that the build can go on after: an error, or a warning in a lenient project. */
  mistake(problem: Problem): void {
    if (!this.lenient) fail(problem)
    this.warn(problem)
  }
}
