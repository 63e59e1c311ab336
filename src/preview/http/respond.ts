import { readFile } from 'node:fs/promises'
import type { OutgoingHttpHeaders, ServerResponse } from 'node:http'
import { contentTypeOf } from './content-types.ts'

/** Nothing in a response may run, unless its route gives a policy of its own. */
const DEFAULT_HEADERS = {
  'cache-control': 'no-store',
  'content-security-policy': "script-src 'none'; object-src 'none'; form-action 'none'; frame-ancestors 'self'",
  'referrer-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
}

/** A request that cannot be served as it was made. */
export class HttpError extends Error {
  readonly status: number

  constructor(status: number, message: string) {
    super(message)
    this.status = status
  }
}

export function respond(response: ServerResponse, status: number, body: string | Buffer, headers: OutgoingHttpHeaders) {
  response.writeHead(status, { ...DEFAULT_HEADERS, 'content-length': Buffer.byteLength(body), ...headers }).end(body)
}

export function respondText(response: ServerResponse, status: number, text: string): void {
  respond(response, status, `${text}\n`, { 'content-type': contentTypeOf('a.txt') })
}

export function respondJson(response: ServerResponse, value: unknown): void {
  respond(response, 200, JSON.stringify(value), { 'content-type': contentTypeOf('a.json') })
}

export function respondHtml(response: ServerResponse, status: number, html: string, policy?: string): void {
  const headers = { 'content-type': contentTypeOf('a.html'), ...(policy && { 'content-security-policy': policy }) }
  respond(response, status, html, headers)
}

export async function respondFile(response: ServerResponse, file: string): Promise<void> {
  const bytes = await readFile(file).catch(() => Promise.reject(new HttpError(404, 'Not found.')))
  respond(response, 200, bytes, { 'content-type': contentTypeOf(file) })
}
