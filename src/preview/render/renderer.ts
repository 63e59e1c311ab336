import type { ProjectRequest } from '../../compat/open-project.ts'
import { fail, MailError } from '../../diagnostics/diagnostic.ts'
import { type Engine, startEngine } from './engine.ts'
import type { ArgumentOf, Job, Reply, ResultOf, Task } from './jobs.ts'

/** How long a job may go on once a file has been saved, since the save may be the cure for an endless loop. */
const GRACE_SECONDS = 3

/** Renders one environment, and replaces its engine when that is out of date, stuck or dead. */
export class Renderer {
  readonly #request: ProjectRequest
  readonly #limitSeconds: number
  readonly #changed = new Set<string>()
  #engine: Engine | undefined
  #isOutdated = false
  #isClosed = false
  #queue: Promise<unknown> = Promise.resolve()
  #hurry: (() => void) | undefined

  constructor(request: ProjectRequest, limitSeconds = 30) {
    this.#limitSeconds = limitSeconds
    this.#request = request
  }

  run<Name extends Task>(task: Name, argument: ArgumentOf<Name>): Promise<ResultOf<Name>> {
    const turn = this.#queue.then(() => this.#attempt(task, argument))
    this.#queue = turn.catch(() => undefined)
    return turn as Promise<ResultOf<Name>>
  }

  /** Takes note of a file that the compiler reads itself. */
  forget(file: string): void {
    this.#changed.add(file)
    this.#hurry?.()
  }

  /** Has the project's code loaded anew for the next job. */
  restart(): void {
    this.#isOutdated = true
    this.#hurry?.()
  }

  async close(): Promise<void> {
    this.#isClosed = true
    await this.#engine?.stop()
  }

  async #attempt(task: Task, argument: unknown, grace = GRACE_SECONDS): Promise<unknown> {
    if (this.#isClosed) fail({ code: 'server-failed', message: 'The preview has stopped.' })
    if (this.#isOutdated || !this.#engine?.isAlive) {
      void this.#engine?.stop()
      this.#engine = startEngine(this.#request)
      this.#isOutdated = false
    }
    const changed = [...this.#changed]
    this.#changed.clear()
    const reply = await this.#within(this.#engine, { task, argument, changed }, grace)
    if (typeof reply === 'object') {
      if ('diagnostics' in reply) throw new MailError(reply.diagnostics)
      return reply.result
    }
    void this.#engine.stop()
    this.#isOutdated = true
    // A job that is merely slow must get through, however often files change.
    if (reply === 'overtaken') return this.#attempt(task, argument, grace * 2)
    return fail({
      code: 'server-failed',
      message: `The project's code was stopped after ${this.#limitSeconds} seconds.`,
      hint: 'Look for an endless loop in a script or an expression, or for a hook that never returns.',
    })
  }

  async #within(engine: Engine, job: Job, grace: number): Promise<Reply | 'overtaken' | 'stuck'> {
    const timers: NodeJS.Timeout[] = []
    const givenUp = new Promise<'overtaken' | 'stuck'>(resolve => {
      timers.push(setTimeout(resolve, this.#limitSeconds * 1000, 'stuck').unref())
      this.#hurry = () => timers.push(setTimeout(resolve, grace * 1000, 'overtaken').unref())
    })
    try {
      return await Promise.race([engine.run(job), givenUp])
    } finally {
      this.#hurry = undefined
      for (const timer of timers) clearTimeout(timer)
    }
  }
}
