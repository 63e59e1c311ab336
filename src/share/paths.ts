import { lstatSync, realpathSync } from 'node:fs'
import { createRequire } from 'node:module'
import path from 'node:path'
import { displayPath, isWithin, kindOfPath } from '../project/paths.ts'

/** Windows drops a last dot or space, reads `a:b` as a drive or a stream, and knows `.git` as `GIT~1`. */
const NOT_PORTABLE = /[\p{C}\\:*?"<>|]|[. ]$|~\d+(\.\w{0,3})?$|^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/iu
const ROOT_CONFIG = /^(([^/]*\.)?config(\.[^/]*)?\.([cm]?[jt]s|json|ya?ml)|[jt]sconfig[^/]*\.json)$/
const CONFIG =
  /(^|\/)([^/]+\.config(\.[^/]*)?\.[cm]?[jt]s|package(-lock)?\.json|npm-shrinkwrap\.json|yarn\.lock|pnpm-[^/]*\.yaml)$/

/** Names that are one file on macOS or Windows fold to the same text. */
export function foldName(name: string): string {
  return name.normalize('NFKC').toUpperCase().toLowerCase()
}

/** Why a bundle may not hold a file of this path. The rule is the same on every system. */
export function objectionToPath(name: string): string | undefined {
  const folded = foldName(name)
  const segments = folded.split('/')
  if (/^([\\/]|[a-z]:)/.test(folded) || folded.split(/[\\/]/).includes('..')) return 'leaves the project'
  if (segments.some(segment => segment.startsWith('.'))) return 'is a hidden file or lies in a hidden folder'
  if (segments.some(segment => !segment || NOT_PORTABLE.test(segment))) return 'is not a valid path on every system'
  if (segments.includes('node_modules')) return 'lies in node_modules'
  return ROOT_CONFIG.test(folded) || CONFIG.test(folded) ? 'is a config file' : undefined
}

/** The path with its links followed, as far as it exists. Undefined if a link leads nowhere. */
function followLinks(file: string): string | undefined {
  try {
    lstatSync(file)
  } catch {
    const parent = path.dirname(file) === file ? undefined : followLinks(path.dirname(file))
    return parent && path.join(parent, path.basename(file))
  }
  try {
    return realpathSync.native(file)
  } catch {
    return undefined
  }
}

/** The same rule for the place that a path of this project really leads to. */
export function objectionToPlace(root: string, name: string): string | undefined {
  const objection = objectionToPath(name)
  if (objection) return objection
  const [realRoot, real] = [realpathSync.native(root), followLinks(path.join(root, name))]
  if (!real) return 'goes through a broken link'
  if (!isWithin(realRoot, real)) return 'goes through a link that leaves the project'
  const realName = displayPath(realRoot, real)
  return objectionToPath(realName) && `goes through a link to ${realName || 'the project root'}`
}

export function isInstalled(packageName: string, root: string): boolean {
  const folders = createRequire(path.join(root, 'config.js')).resolve.paths(packageName) ?? []
  return folders.some(folder => kindOfPath(path.join(folder, packageName)))
}
