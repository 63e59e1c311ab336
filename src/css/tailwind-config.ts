import { createRequire } from 'node:module'
import path from 'node:path'
import { compileFunction } from 'node:vm'
import { DEFAULT_LIMITS } from '../diagnostics/limits.ts'
import { readSource } from '../project/read-source.ts'
import { requirePackage, resolvePackage } from '../project/require.ts'

type TailwindConfig = Record<string, unknown>

/** The slowest way. It reads every file afresh, and lends our Tailwind to a project that has none. */
function transpile(file: string, text: string): TailwindConfig {
  const { createJiti } = requirePackage('jiti') as typeof import('jiti')
  const alias = { tailwindcss: path.dirname(resolvePackage('tailwindcss/package.json')) }
  const jiti = createJiti(file, { fsCache: false, moduleCache: false, tryNative: false, alias })
  const module = jiti.evalModule(text, { filename: file, forceTranspile: true }) as TailwindConfig
  return (module.default ?? module) as TailwindConfig
}

/** Loads a Tailwind 3 config in the quickest way that works. `files` are it and the project's files that it imports. */
export function loadConfig(root: string, file: string, files: readonly string[]): TailwindConfig {
  const { text } = readSource(root, file, DEFAULT_LIMITS)
  const require = createRequire(file)
  // Node would hand out what it loaded before the file changed.
  const stale = files.filter(one => one in require.cache)
  for (const one of stale) delete require.cache[one]
  if (stale.length) return transpile(file, text)

  // Most configs are CommonJS, even in an ES package.
  const asCommonJs = (): TailwindConfig => {
    const module = { exports: {} }
    const run = compileFunction(text, ['module', 'exports', 'require', '__filename', '__dirname'], { filename: file })
    run(module, module.exports, require, file, path.dirname(file))
    return module.exports
  }
  const asTailwindDoes = (): TailwindConfig => requirePackage('tailwindcss/lib/lib/load-config.js').loadConfig(file)
  for (const load of [asCommonJs, asTailwindDoes]) {
    try {
      return load()
    } catch {
      // The last way fails too if the config is at fault, and says why.
    }
  }
  return transpile(file, text)
}
