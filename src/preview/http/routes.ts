import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http'
import path from 'node:path'
import { MailError, messageOf } from '../../diagnostics/diagnostic.ts'
import { isWithin } from '../../project/paths.ts'
import type { Change } from '../protocol.ts'
import type { Session } from '../session.ts'
import { answerCall } from './api.ts'
import { isWebAsset } from './content-types.ts'
import { refusalOf } from './guard.ts'
import { serveApp, serveAppFile, serveBareEmail } from './pages.ts'
import { HttpError, respondFile, respondHtml, respondJson, respondText } from './respond.ts'
import { findStaticFile } from './static-files.ts'

function parseUrl(text: string): { pathname: string; query: URLSearchParams } {
  try {
    const url = new URL(text.replace(/^\/+/, '/'), 'http://localhost')
    return { pathname: decodeURIComponent(url.pathname), query: url.searchParams }
  } catch {
    throw new HttpError(400, 'The URL is malformed.')
  }
}

function streamChanges(response: ServerResponse, { listeners }: Session): void {
  const listener = (change: Change): unknown => response.write(`data: ${JSON.stringify(change)}\n\n`)
  response.writeHead(200, { 'content-type': 'text/event-stream', 'cache-control': 'no-store' }).write('retry: 500\n\n')
  listeners.add(listener)
  response.on('close', () => listeners.delete(listener))
}

async function serveProjectPath(request: IncomingMessage, response: ServerResponse, session: Session): Promise<void> {
  const { pathname, query } = parseUrl(request.url ?? '/')
  const { root, configFile } = session.options
  const file = pathname.slice(1)
  const environment = session.environment(query.get('env') ?? undefined)
  if (!isWithin(root, path.resolve(root, file))) throw new HttpError(404, 'Not found.')
  // While the config is broken nobody knows what the emails are, and its error is the best answer.
  const isEmail = await environment.hasEmail(file).catch(() => !isWebAsset(file))
  const email = { file, locale: query.get('locale') ?? undefined, entry: query.get('entry') ?? undefined }
  if (isEmail) return serveBareEmail(request, response, { session, environment, email })

  const from = request.headers.referer && path.posix.dirname(parseUrl(request.headers.referer).pathname)
  const found = findStaticFile(pathname, from, { root, configFile, sources: environment.known })
  if (!found) throw new HttpError(404, `${pathname} is neither an email nor a static file of this project.`)
  return respondFile(response, found)
}

/** The examples of a component may name images that this project does not have. */
function serveSpecimenImage(response: ServerResponse, name: string, session: Session): Promise<void> {
  const found = findStaticFile(name, undefined, { ...session.options, sources: session.environment().known })
  return found ? respondFile(response, found) : serveAppFile(response, 'placeholder.svg')
}

async function route(request: IncomingMessage, response: ServerResponse, session: Session): Promise<void> {
  const { pathname } = parseUrl(request.url ?? '/')
  const [, area, name = ''] = /^\/__mail\/(\w+)\/?(.*)$/.exec(pathname) ?? []
  const methods = area === 'api' ? ['POST'] : ['GET', 'HEAD']
  if (!methods.includes(request.method ?? '')) throw new HttpError(405, `Use ${methods[0]}.`)

  if (pathname === '/') return serveApp(response, session)
  if (area === 'api') return respondJson(response, await answerCall(name, request, session))
  if (area === 'app') return serveAppFile(response, name)
  if (area === 'events') return streamChanges(response, session)
  if (area === 'frame') return respondHtml(response, 200, '<!doctype html>')
  if (area === 'specimen') return serveSpecimenImage(response, name, session)
  return serveProjectPath(request, response, session)
}

export function createHandler(session: Session, host: string): RequestListener {
  return async (request, response) => {
    try {
      const refusal = refusalOf(request, host)
      if (refusal) throw new HttpError(403, refusal)
      await route(request, response, session)
    } catch (error) {
      const status = error instanceof HttpError ? error.status : error instanceof MailError ? 404 : 500
      if (response.headersSent) response.destroy()
      else respondText(response, status, messageOf(error))
    }
  }
}
