import { existsSync, readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { messageOf } from '../diagnostics/diagnostic.ts'
import type { SourceFile } from '../diagnostics/origin.ts'

/** Package name to the file that stands in for it where the project has not installed it. */
export type Aliases = Record<string, string>

const SELF: Aliases = { mailwright: fileURLToPath(new URL('../index.js', import.meta.url)) }

/** Failures that say more about the module's format or Node's resolver than about its code. */
function isLoaderFailure(error: unknown): boolean {
  return (
    error instanceof SyntaxError ||
    /^(ERR_(MODULE_NOT_FOUND|UNKNOWN_FILE_EXTENSION|REQUIRE_ESM|UNSUPPORTED_DIR|IMPORT_A)|MODULE_NOT_FOUND)/.test(
      String((error as NodeJS.ErrnoException | undefined)?.code),
    ) ||
    /is not defined in ES module scope/.test(messageOf(error))
  )
}

/**
 * Imports a config module. Node itself is quickest; jiti takes what Node refuses (TypeScript, `module.exports` in an
 * ES package, UTF-16), and knows the line of a syntax error, which Node does not tell.
 */
export async function importModule(path: string, source: SourceFile, aliases: Aliases = {}): Promise<unknown> {
  const require = createRequire(path)
  const standIns = Object.entries({ ...SELF, ...aliases }).filter(([name]) => !isInstalled(name, require))
  const code = source.text.replace(/\/\*\*\s[\s\S]*?\*\//g, '')
  // A hook may ask for the package long after the file has loaded, when it is too late to change loaders.
  const needsStandIn = standIns.some(([name]) => new RegExp(`(require|import)\\(\\s*["']${name}["']`).test(code))
  const isNative = /\.[cm]?js$/.test(path) && !needsStandIn && !/[\0\uFFFD]/.test(readFileSync(path, 'utf8'))
  if (isNative) {
    try {
      // Node reads a file again only under a new URL, and a CommonJS file only once it has left this cache as well.
      delete require.cache[require.resolve(path)]
      return await import(`${pathToFileURL(path).href}?${fingerprint(source.text + process.env.NODE_ENV)}`)
    } catch (error) {
      if (!isLoaderFailure(error)) throw error
    }
  }
  const { createJiti } = await import('jiti')
  const jiti = createJiti(path, { fsCache: false, moduleCache: false, alias: Object.fromEntries(standIns) })
  return jiti.evalModule(source.text, { filename: path, async: true, forceTranspile: true })
}

function isInstalled(name: string, require: NodeJS.Require): boolean {
  return (require.resolve.paths(name) ?? []).some(folder => existsSync(join(folder, name, 'package.json')))
}

function fingerprint(text: string): number {
  let hash = 0
  for (let index = 0; index < text.length; index++) hash = (Math.imul(hash, 31) + text.charCodeAt(index)) >>> 0
  return hash
}
