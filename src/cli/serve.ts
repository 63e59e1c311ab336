import { spawn } from 'node:child_process'
import { fail } from '../diagnostics/diagnostic.ts'
import { startPreview } from '../preview/index.ts'
import type { Invocation } from './command.ts'
import { painterFor, printDiagnostics } from './terminal.ts'

function portOf(flag: unknown): number | undefined {
  if (typeof flag !== 'string') return undefined
  if (/^\d+$/.test(flag) && Number(flag) <= 65_535) return Number(flag)
  return fail({ code: 'bad-argument', message: `--port takes a number from 0 to 65535, not "${flag}".` })
}

function openInBrowser(url: string): void {
  const openers: Record<string, string> = { darwin: 'open', win32: 'explorer' }
  const opener = process.env.BROWSER || (openers[process.platform] ?? 'xdg-open')
  spawn(opener, [url], { stdio: 'ignore', detached: true })
    .on('error', () => process.stderr.write(`Could not start a browser with ${opener}. Open ${url} yourself.\n`))
    .unref()
}

export async function run({ positionals: [env, extra], flags }: Invocation): Promise<number> {
  if (extra !== undefined) {
    fail({ code: 'bad-argument', message: `"mail serve" takes one environment, and "${extra}" is one word too many.` })
  }
  const preview = await startPreview({
    root: process.cwd(),
    env,
    configFile: typeof flags.config === 'string' ? flags.config : undefined,
    port: portOf(flags.port),
    host: typeof flags.host === 'string' ? flags.host : undefined,
    onDiagnostics: printDiagnostics,
  })
  const stopped = new Promise(resolve => {
    process.once('SIGINT', resolve)
    process.once('SIGTERM', resolve)
  })
  const paint = painterFor(process.stdout)
  const lines = [`${paint('green', 'Previewing')} ${env ?? 'local'} at ${paint('bold', preview.url)}`]
  if (preview.isExposed) lines.push(paint('yellow', 'Anyone who can reach this address can read and send your emails.'))
  process.stdout.write(`\n${lines.join('\n')}\n${paint('dim', 'Press Ctrl+C to stop.')}\n\n`)
  if (flags.open) openInBrowser(preview.url)

  await stopped
  await preview.close()
  return 0
}
