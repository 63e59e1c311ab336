import { request } from 'node:http'
import { expect, onTestFinished } from 'vitest'
import { startPreview } from '../../dist/preview/index.js'
import { createProject } from '../support/project.js'

/** Waits for a condition, for as long as a busy machine may need. */
export const eventually = read => expect.poll(read, { timeout: 60_000, interval: 20 })

/** A project with its preview running. The caller closes it. */
export async function openPreview(files, options = {}) {
  const project = createProject(files)
  const told = []
  const onDiagnostics = diagnostics => told.push(...diagnostics)
  const preview = await startPreview({ root: project.root, port: 0, onDiagnostics, ...options })
  /** Unlike `fetch`, this sends the path and the headers as they are. */
  const ask = (path, { body, ...init } = {}) =>
    new Promise((resolve, reject) => {
      const sent = request(preview.url, { path, ...init }, async response => {
        const text = Buffer.concat(await response.toArray()).toString()
        resolve({ status: response.statusCode, headers: response.headers, text })
      })
      sent.on('error', reject).end(body)
    })
  const post = (name, value, headers) =>
    ask(`/__mail/api/${name}`, {
      method: 'POST',
      headers: { 'content-type': 'application/json', ...headers },
      body: JSON.stringify(value),
    })
  return {
    ...project,
    ...preview,
    told,
    ask,
    post,
    get: async path => (await ask(path)).text,
    call: async (name, value = {}) => JSON.parse((await post(name, value)).text),
  }
}

/** A preview that lasts for one test. */
export async function previewOf(files, options) {
  const preview = await openPreview(files, options)
  onTestFinished(preview.close)
  return preview
}
