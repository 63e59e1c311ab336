import { randomUUID } from 'node:crypto'
import { readFile } from 'node:fs/promises'
import type { IncomingMessage, ServerResponse } from 'node:http'
import path from 'node:path'
import { fileURLToPath } from 'node:url'
import { type Diagnostic, diagnosticsOf } from '../../diagnostics/diagnostic.ts'
import { formatDiagnostic } from '../../diagnostics/format.ts'
import { escapeHtml } from '../../runtime/markup.ts'
import type { Environment } from '../environment.ts'
import type { EmailRequest } from '../protocol.ts'
import type { Session } from '../session.ts'
import { HttpError, respondFile, respondHtml } from './respond.ts'

const APP_FOLDER = fileURLToPath(new URL('../app', import.meta.url))
const APP_POLICY = "default-src 'self'; img-src 'self' data:; style-src 'self' 'unsafe-inline'; frame-ancestors 'none'"

export async function serveApp(response: ServerResponse, session: Session): Promise<void> {
  const page = await readFile(path.join(APP_FOLDER, 'index.html'), 'utf8')
  const links = (await session.describe()).emails.map(file => {
    const href = file.split('/').map(encodeURIComponent).join('/')
    return `<li><a href="/${href}">${escapeHtml(file)}</a></li>`
  })
  const html = page.replace('</noscript>', () => `<ul>${links.join('')}</ul></noscript>`)
  respondHtml(response, 200, html, APP_POLICY)
}

export function serveAppFile(response: ServerResponse, name: string): Promise<void> {
  if (!/^([\w-]+\/)?[\w-]+\.(js|css|svg)$/.test(name)) throw new HttpError(404, 'Not found.')
  return respondFile(response, path.join(APP_FOLDER, name))
}

function errorPage(diagnostics: Diagnostic[]): string {
  const text = diagnostics.map(one => formatDiagnostic(one, (_, part) => part)).join('\n\n')
  return `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width"><title>Error</title></head>
<body style="margin:0;background:#16171b;color:#f0f0f3"><pre role="alert" style="margin:0;padding:32px;border-top:4px solid #e5484d;font:14px/1.6 ui-monospace,Menlo,Consolas,monospace;white-space:pre-wrap">${escapeHtml(text)}</pre></body></html>`
}

interface Bare {
  session: Session
  environment: Environment
  email: EmailRequest
}

/** Serves an email on its own. A browser's visit also gets the script that keeps it live; a program gets only HTML. */
export async function serveBareEmail(request: IncomingMessage, response: ServerResponse, bare: Bare): Promise<void> {
  const { session, environment, email } = bare
  let [status, html] = [200, '']
  try {
    await environment.requireEmail(email.file)
    html = await environment.make('bare', email)
    session.tell([])
  } catch (error) {
    session.tell(diagnosticsOf(error))
    status = 500
    html = errorPage(diagnosticsOf(error))
  }
  if (!request.headers.accept?.includes('text/html')) return respondHtml(response, status, html)
  const nonce = randomUUID()
  const patches = environment.known?.server.hmr !== false
  const script = `<script type="module" nonce="${nonce}" src="/__mail/app/bare.js${patches ? '' : '?reload'}"></script>`
  const policy = `script-src 'nonce-${nonce}'; object-src 'none'; form-action 'none'; frame-ancestors 'self'`
  respondHtml(response, status, html + script, policy)
}
