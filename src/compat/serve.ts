import type { Diagnostic } from '../diagnostics/diagnostic.ts'
import { formatDiagnostic } from '../diagnostics/format.ts'
import type { ProjectRequest } from './open-project.ts'

export interface Served {
  url: string
  close(): Promise<void>
}

function print(diagnostics: Diagnostic[]): void {
  for (const one of diagnostics) console.error(`${formatDiagnostic(one, (_style, text) => text)}\n`)
}

/** Scripts call Maizzle's `serve` in place of its command, so it talks to the terminal as a command does. */
export async function serveProject(request: ProjectRequest): Promise<Served> {
  const { startPreview } = await import('../preview/index.ts')
  const { url, close } = await startPreview({ ...request, onDiagnostics: print })
  console.log(`Previewing at ${url}`)
  return { url, close }
}
