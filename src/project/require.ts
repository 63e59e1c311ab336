import { existsSync } from 'node:fs'
import { createRequire } from 'node:module'
import { Cache } from './cache.ts'

const require = createRequire(import.meta.url)
// Node caches modules too, but looks a package's exports up again on every call.
const loaded = new Cache<string, unknown>()

/** The package carries the parts of these that it uses (scripts/vendor.mjs). A plain compile has them installed. */
function locate(name: string): string {
  const isBundled = /^(lodash|dayjs)(\/|$)/.test(name) && existsSync(new URL('../vendor', import.meta.url))
  return isBundled ? `../vendor/${name.replace(/\.js$/, '')}.cjs` : name
}

/** Loads a package at the moment it is needed. A CommonJS package also loads faster this way than through `import`. */
export function requirePackage(name: string): ReturnType<NodeJS.Require> {
  return loaded.get(name, () => require(locate(name)))
}

export function resolvePackage(name: string): string {
  return require.resolve(name)
}
