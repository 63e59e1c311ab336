import { messageOf } from '../diagnostics/diagnostic.ts'
import type { Origin } from '../diagnostics/origin.ts'
import { formatSize } from '../diagnostics/size.ts'
import { decode, readSource } from '../project/read-source.ts'
import { getAttribute } from '../syntax/attributes.ts'
import { decodeAttribute } from '../syntax/entities.ts'
import { unshield } from '../syntax/shield.ts'
import { appendAll, type Element } from '../syntax/tree.ts'
import { expandInside, type Run, type Step, type Unit } from './frame.ts'
import { compileStartTag } from './markup.ts'
import { Pending } from './pending.ts'
import { createScope } from './sandbox.ts'

const DEFAULT_TIMEOUT_MS = 10_000

export function compileFetch(element: Element, unit: Unit): Step {
  const start = compileStartTag(element, unit)
  const body = unit.compile(element.content, unit)
  return (frame, out) => {
    const { responses, config } = frame.run
    const tag = start(frame)
    const at = tag.origin as Origin
    const url = decodeAttribute(unshield(getAttribute(tag, config.fetch?.attribute ?? 'url') ?? ''))
    if (url && !responses.has(url))
      throw new Pending(async () => responses.set(url, await loadResponse(url, at, frame.run)))
    const response = responses.get(url)
    const variables = { ...config.fetch?.expressions?.locals, ...(response !== undefined && { response }) }
    const scope = createScope(variables, frame.scope)
    tag.content = expandInside(body, { ...frame, scope }, at)
    appendAll(out, url && !config.fetch?.preserveTag ? tag.content : [tag])
  }
}

async function download(url: string, { config, limits }: Run): Promise<string> {
  const {
    ofetch = {},
    timeout = ofetch.timeout ?? DEFAULT_TIMEOUT_MS,
    maxSize = limits.sourceSize,
  } = config.fetch ?? {}
  const target = new URL(url)
  for (const [name, value] of Object.entries(ofetch.query ?? ofetch.params ?? {}))
    target.searchParams.set(name, String(value))
  const isJson = typeof ofetch.body === 'object'
  const response = await fetch(target, {
    method: ofetch.method,
    headers: { ...(isJson && { 'content-type': 'application/json' }), ...ofetch.headers },
    body: isJson ? JSON.stringify(ofetch.body) : ofetch.body,
    signal: AbortSignal.timeout(timeout),
  })
  if (!response.ok) throw new Error(`the server answered ${response.status}`)
  const chunks: Uint8Array[] = []
  let size = 0
  for await (const chunk of response.body ?? []) {
    size += chunk.length
    if (size > maxSize) throw new Error(`the response is larger than fetch.maxSize, ${formatSize(maxSize)}`)
    chunks.push(chunk)
  }
  return decode(Buffer.concat(chunks), url)
}

/** JSON if it is JSON, and else text; undefined where a lenient project goes on without it. */
async function loadResponse(url: string, at: Origin, run: Run): Promise<unknown> {
  try {
    const isRemote = /^https?:\/\//i.test(url)
    const text = isRemote ? await download(url, run) : readSource(run.root, url, run.limits).text
    return /\.json$/i.test(url) || /^\s*[[{]/.test(text) ? JSON.parse(text) : text
  } catch (error) {
    const { name, cause } = error as Error
    const reason = name === 'TimeoutError' ? 'no answer came within fetch.timeout' : messageOf(cause ?? error)
    run.report.mistake({ code: 'fetch-failed', message: `Cannot fetch ${url}: ${reason}`, at })
    return undefined
  }
}
