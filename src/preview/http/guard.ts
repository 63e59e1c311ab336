import type { IncomingMessage } from 'node:http'
import { isIP } from 'node:net'
import { hostname } from 'node:os'

const withoutBrackets = (host: string): string => host.replace(/^\[(.*)\]$/, '$1').toLowerCase()

export function isLoopback(host: string): boolean {
  return /^(localhost|127(\.\d{1,3}){3}|::1)$/.test(withoutBrackets(host))
}

/** A site that points its own name at this machine must not be taken for it. An address cannot be pointed. */
function isOwnHost(header: string, boundTo: string): boolean {
  const host = withoutBrackets(header.replace(/:\d+$/, ''))
  if (isLoopback(host) || host === withoutBrackets(boundTo)) return true
  const machine = hostname().toLowerCase()
  return !isLoopback(boundTo) && (isIP(host) !== 0 || host === machine || host === `${machine}.local`)
}

/** Why a request is refused, if it is. */
export function refusalOf({ method, headers }: IncomingMessage, boundTo: string): string | undefined {
  const { host = '', origin } = headers
  if (!isOwnHost(host, boundTo)) return 'The preview does not answer to this host name. See --host.'
  const site = headers['sec-fetch-site'] ?? 'none'
  const isForeign = (origin !== undefined && origin !== `http://${host}`) || !['same-origin', 'none'].includes(site)
  const isVisit = (method === 'GET' || method === 'HEAD') && headers['sec-fetch-mode'] === 'navigate'
  return isForeign && !isVisit ? 'The preview takes no requests from other sites.' : undefined
}
