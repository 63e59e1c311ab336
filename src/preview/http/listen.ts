import { once } from 'node:events'
import { createServer, type RequestListener, type Server } from 'node:http'
import { type AddressInfo, isIPv6 } from 'node:net'
import { fail, messageOf } from '../../diagnostics/diagnostic.ts'

interface Address {
  host: string
  port: number
  retries: number
}

const MAX_PORT = 65_535

const isBusy = (error: unknown): boolean => (error as NodeJS.ErrnoException).code === 'EADDRINUSE'
const portOf = (server: Server): number => (server.address() as AddressInfo).port

async function open(handler: RequestListener, host: string, port: number): Promise<Server> {
  const server = createServer(handler).listen(port, host)
  await once(server, 'listening')
  return server
}

function shut(server: Server): Promise<unknown> {
  return new Promise(resolve => server.close(resolve).closeAllConnections())
}

/** `localhost` is two addresses, and a browser may pick either, so another program must hold neither. */
async function openAll(handler: RequestListener, host: string, port: number): Promise<[Server, ...Server[]]> {
  if (host !== 'localhost') return [await open(handler, host, port)]
  const first = await open(handler, '127.0.0.1', port)
  try {
    return [first, await open(handler, '::1', portOf(first))]
  } catch (error) {
    if (!isBusy(error)) return [first]
    await shut(first)
    throw error
  }
}

function urlOf(host: string, port: number): string {
  if (host === '0.0.0.0' || host === '::') return `http://localhost:${port}`
  return `http://${isIPv6(host) ? `[${host}]` : host}:${port}`
}

/** Listens on the port, or on the first free one after it. */
export async function listen(handler: RequestListener, { host, retries, ...address }: Address) {
  const first = Number(address.port)
  if (!Number.isInteger(first) || first < 0 || first > MAX_PORT) {
    fail({ code: 'bad-config', message: `server.port must be a number from 0 to ${MAX_PORT}, not "${address.port}".` })
  }
  const last = Math.min(first + Math.max(0, Number(retries) || 0), MAX_PORT)
  for (let port = first; port <= last; port++) {
    try {
      const servers = await openAll(handler, host, first && port)
      return { url: urlOf(host, portOf(servers[0])), close: () => Promise.all(servers.map(shut)) }
    } catch (error) {
      if (isBusy(error)) continue
      fail({ code: 'server-failed', message: `Cannot listen on ${host}, port ${port}: ${messageOf(error)}` })
    }
  }
  return fail({
    code: 'server-failed',
    message: first === last ? `Port ${first} is in use.` : `Ports ${first} to ${last} are all in use.`,
    hint: 'Pick another with --port.',
  })
}
