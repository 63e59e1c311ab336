import { Worker } from 'node:worker_threads'
import type { ProjectRequest } from '../../compat/open-project.ts'
import { diagnose, messageOf } from '../../diagnostics/diagnostic.ts'
import { isPlainObject } from '../../project/merge.ts'
import { originOfError } from '../../project/user-code.ts'
import { createJobRunner, type Job, type Reply } from './jobs.ts'

/** Where the project's code runs. */
export interface Engine {
  readonly isAlive: boolean
  run(job: Job): Promise<Reply>
  stop(): Promise<void>
}

/** With a larger allowance, V8 lets a day's garbage pile up to many times what is in use. */
const HEAP = { maxOldGenerationSizeMb: 1000, maxYoungGenerationSizeMb: 24 }

/** Node never forgets an imported module, but a thread takes its modules with it, and its endless loops too. */
class ThreadEngine implements Engine {
  isAlive = true
  readonly #worker: Worker
  #answer: ((reply: Reply) => void) | undefined

  constructor(request: ProjectRequest) {
    // A thread inherits Node's flags, and with `--input-type` among them it refuses to start from a file.
    const entry = `import(${JSON.stringify(new URL('./worker.js', import.meta.url))})`
    this.#worker = new Worker(entry, { eval: true, workerData: request, resourceLimits: HEAP })
    this.#worker.on('message', reply => this.#answer?.(reply))
    this.#worker.on('error', error => this.#die(`crashed: ${messageOf(error)}`, originOfError(error, request.root)))
    this.#worker.on('exit', code => this.#die(`ended the process, with exit code ${code}.`))
  }

  run(job: Job): Promise<Reply> {
    return new Promise(resolve => {
      this.#answer = resolve
      this.#worker.postMessage(job)
    })
  }

  async stop(): Promise<void> {
    this.isAlive = false
    await this.#worker.terminate()
  }

  #die(how: string, at?: ReturnType<typeof originOfError>): void {
    this.isAlive = false
    const message = `The config, a hook or a script ${how}`
    this.#answer?.({ diagnostics: [diagnose('error', { code: 'server-failed', message, at })] })
  }
}

function isData(value: unknown, seen = new Set<unknown>()): boolean {
  if (Object(value) !== value) return typeof value !== 'symbol'
  if (seen.has(value) || value instanceof RegExp || value instanceof Date) return true
  seen.add(value)
  return (Array.isArray(value) || isPlainObject(value)) && Object.values(value).every(item => isData(item, seen))
}

export function startEngine(request: ProjectRequest): Engine {
  if (isData(request.overrides)) return new ThreadEngine(request)
  // Functions cannot be sent to a thread.
  return { isAlive: true, run: createJobRunner(request), stop: async () => undefined }
}
