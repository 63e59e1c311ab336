import { readFileSync } from 'node:fs'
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
  const isNative = /\.[cm]?js$/.test(path) && !/[\0\uFFFD]/.test(readFileSync(path, 'utf8'))
  if (isNative) {
    try {
      // The query makes Node read a file again once its text has changed.
      return await import(`${pathToFileURL(path).href}?${fingerprint(source.text)}`)
    } catch (error) {
      if (!isLoaderFailure(error)) throw error
    }
  }
  const { createJiti } = await import('jiti')
  const jiti = createJiti(path, { fsCache: false, moduleCache: false, alias: { ...SELF, ...aliases } })
  return jiti.evalModule(source.text, { filename: path, async: true, forceTranspile: true })
}

function fingerprint(text: string): number {
  let hash = 0
  for (let index = 0; index < text.length; index++) hash = (Math.imul(hash, 31) + text.charCodeAt(index)) >>> 0
  return hash
}
