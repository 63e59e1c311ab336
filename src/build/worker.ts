// The entry point of a worker thread. See workers.ts.
import { readFileSync } from 'node:fs'
import { setFlagsFromString } from 'node:v8'
import { parentPort, workerData } from 'node:worker_threads'
import { ProjectCompiler } from '../compiler.ts'
import { Cache } from '../project/cache.ts'
import { isWithin } from '../project/paths.ts'
import { BUILT_IN_FOLDERS } from '../template/find-component.ts'
import { Producer } from './produce.ts'
import { type Assignment, type Delivery, take } from './workers.ts'

/** The ways in which a template can keep state, or do more than give markup. */
const REACHES_OUT = /\brequire\b|<script\s[^>]*\bbuild\b|script\(build|\bconsole\.|\bglobalThis\b|\.prototype\b/i

const { root, config, emails, outputFolder, target, taken, stopsOptimiser } = workerData as Assignment
const verdicts = new Cache<string, boolean>()

function reachesOut(file: string): boolean {
  if (
    !/\.(html?|pug|js)$/i.test(file) ||
    /tailwind\.config/.test(file) ||
    BUILT_IN_FOLDERS.some(folder => isWithin(folder, file))
  )
    return false
  return verdicts.get(file, () => {
    const text = readFileSync(file, 'latin1').replaceAll('\0', '')
    return (file.endsWith('.js') || /script|^\s*-/im.test(text)) && REACHES_OUT.test(text)
  })
}

async function work(): Promise<void> {
  const compiler = new ProjectCompiler(config, root)
  const sources = emails.map(({ source }) => source)
  if ([...sources, ...compiler.componentFiles(['js'])].some(reachesOut)) return
  // The flag holds for all threads. Set any earlier, it would void the cached code of Node's own modules.
  if (stopsOptimiser) setFlagsFromString('--no-opt')
  compiler.expect(sources)
  const producer = new Producer(compiler, outputFolder, target)

  for (const [index, email] of [...emails.entries()].reverse()) {
    if (!take(taken, index)) continue
    const products = await producer.produce(email).catch(() => undefined)
    const isSafe = !products?.some(({ dependencies }) => [...dependencies].some(reachesOut))
    parentPort?.postMessage({ index, products: isSafe ? products : undefined } satisfies Delivery)
    if (!isSafe) return
  }
}

await work()
