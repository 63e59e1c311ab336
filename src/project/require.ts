import { createRequire } from 'node:module'

/** Loads a package at the moment it is needed. A CommonJS package also loads faster this way than through `import`. */
export const requirePackage: NodeJS.Require = createRequire(import.meta.url)
