import { createRequire } from 'node:module'
import path from 'node:path'
import { fail } from '../diagnostics/diagnostic.ts'
import type { Origin } from '../diagnostics/origin.ts'

/** Loads a package that few projects need, and that is therefore theirs to install. */
export function requireOptional(name: string, root: string, at: Origin): ReturnType<NodeJS.Require> {
  for (const require of [createRequire(path.join(root, 'package.json')), createRequire(import.meta.url)]) {
    try {
      require.resolve(name)
    } catch {
      continue
    }
    return require(name)
  }
  return fail({
    code: 'missing-package',
    message: `This needs the package "${name}".`,
    at,
    hint: `Run "npm install --save-dev ${name}".`,
  })
}
