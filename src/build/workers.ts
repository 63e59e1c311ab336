import { availableParallelism } from 'node:os'
import { Worker } from 'node:worker_threads'
import type { Target } from '../project/config/language.ts'
import type { Config } from '../project/config.ts'
import { isPlainObject } from '../project/merge.ts'
import type { Placement } from '../project/sources.ts'
import type { Product } from './produce.ts'

/** Each worker loads Tailwind and warms up on its own, which about this many emails repay. */
const EMAILS_PER_THREAD = 75
/** Below this, V8's optimiser costs more than it gains, if it has to share a core with a worker. */
const EMAILS_TO_OPTIMISE_FOR = 1000
/** Each also takes about 100 MB. */
const MAX_THREADS = 3

export interface Assignment {
  root: string
  config: Config
  emails: Placement[]
  outputFolder: string
  target: Target | undefined
  /** For each email, whether some thread has taken it. */
  taken: Int32Array
  stopsOptimiser: boolean
}

export interface WorkerOptions {
  /** Threads, the main one included. Default: as many as the build repays. */
  workers?: number
  /** The process ends with the build, so V8 may be tuned for it. */
  ownsProcess?: boolean
}

/** Without products, the email is left to the main thread. */
export interface Delivery {
  index: number
  products?: Product[]
}

export const take = (taken: Int32Array, index: number): boolean => Atomics.exchange(taken, index, 1) === 0

/** Functions may keep state, and no instance of a class survives the way to a worker. */
function isData(value: unknown, depth = 0): boolean {
  if (Array.isArray(value) || isPlainObject(value))
    return depth < 50 && Object.values(value).every(item => isData(item, depth + 1))
  return (
    value === null || value instanceof RegExp || ['string', 'number', 'boolean', 'undefined'].includes(typeof value)
  )
}

/**
 * Threads that render emails from the end of the list, while the main thread works from its start and writes all in
 * order. Whatever could come out differently, such as an error or a script with state, is left to the main thread.
 */
export class Workers {
  readonly #taken: Int32Array
  readonly #threads: Worker[]
  readonly #deliveries = new Map<number, Delivery>()
  #running: number
  #wake: (() => void) | undefined

  /** Undefined where the build is better, or safer, without. */
  static async start(
    assignment: Omit<Assignment, 'taken' | 'stopsOptimiser'>,
    { workers: wanted, ownsProcess = false }: WorkerOptions,
  ): Promise<Workers | undefined> {
    const { emails, config } = assignment
    const threads =
      wanted ?? Math.min(availableParallelism(), MAX_THREADS, Math.floor(emails.length / EMAILS_PER_THREAD))
    if (Math.min(threads, emails.length) < 2 || !isData(config)) return undefined
    const stopsOptimiser = ownsProcess && threads >= availableParallelism() && emails.length < EMAILS_TO_OPTIMISE_FOR
    const workers = new Workers(
      { ...assignment, stopsOptimiser, taken: new Int32Array(new SharedArrayBuffer(4 * emails.length)) },
      threads - 1,
    )
    // Who asks for threads gets them, however small the build.
    if (wanted) await workers.#until(() => workers.#deliveries.size > 0)
    return workers
  }

  constructor(assignment: Assignment, count: number) {
    this.#taken = assignment.taken
    this.#running = count
    this.#threads = Array.from({ length: count }, () =>
      new Worker(new URL('./worker.js', import.meta.url), { workerData: assignment })
        .on('message', (delivery: Delivery) => {
          this.#deliveries.set(delivery.index, delivery)
          this.#wake?.()
        })
        // The main thread then does the work, and meets the same fault if it is the project's.
        .on('error', () => undefined)
        .on('exit', () => {
          this.#running--
          this.#wake?.()
        }),
    )
  }

  /** What a worker has made of an email. Undefined if the main thread has to render it. */
  async productsOf(index: number): Promise<Product[] | undefined> {
    if (take(this.#taken, index)) return undefined
    await this.#until(() => this.#deliveries.has(index))
    const { products } = this.#deliveries.get(index) ?? {}
    this.#deliveries.delete(index)
    return products
  }

  stop(): void {
    for (const thread of this.#threads) void thread.terminate()
  }

  async #until(isDone: () => boolean): Promise<void> {
    while (!isDone() && this.#running) {
      await new Promise<void>(resolve => {
        this.#wake = resolve
      })
    }
  }
}
