import { readdirSync, realpathSync } from 'node:fs'
import path from 'node:path'
import { displayPath, isWithin, kindOfPath } from '../../project/paths.ts'
import type { Sources } from '../../project/sources.ts'
import { isConfigName } from '../config-inputs.ts'
import { isWebAsset } from './content-types.ts'

interface Site {
  root: string
  configFile: string | undefined
  sources: Sources | undefined
}

const isHidden = (segment: string): boolean => segment.startsWith('.') || segment === 'node_modules'

/** Judged by where the file really is, so that a link leads nowhere new. */
function mayServe(file: string, { root, configFile, sources }: Site): boolean {
  if (kindOfPath(file) !== 'file') return false
  const [realRoot, real] = [realpathSync.native(root), realpathSync.native(file)]
  if (!isWithin(realRoot, real) || displayPath(realRoot, real).split('/').some(isHidden)) return false
  if (isWebAsset(real)) return true
  const name = path.basename(real)
  const isSetting = isConfigName(name) || /^package(-lock)?\.json$/.test(name)
  if (isSetting || (configFile && real === path.resolve(realRoot, configFile))) return false
  return !!sources?.assets.some(({ source }) => source === file)
}

/** Where a path may be meant to start: the project, the output folder, and each folder of the project. */
function* placesOf(relative: string, { root, sources }: Site): Generator<string> {
  yield path.join(root, relative)
  if (sources) {
    const target = path.join(sources.outputFolder, relative)
    yield* sources.assets.filter(asset => asset.target === target).map(({ source }) => source)
    const folders = [...sources.emails, ...sources.assets].map(({ source }) => path.dirname(source))
    for (const folder of new Set(folders)) yield path.join(folder, relative)
  }
  for (const name of readdirSync(root)) if (!name.startsWith('build_')) yield path.join(root, name, relative)
}

/**
 * Finds the file for a URL's path. `from` is the folder of the email that asks. A browser resolves `images/a.png` in
 * `emails/b.html` to `/emails/images/a.png`, so the folders of emails may be left off the front.
 */
export function findStaticFile(pathname: string, from: string | undefined, site: Site): string | undefined {
  const segments = pathname.split('/').filter(Boolean)
  if (segments.some(segment => isHidden(segment) || /[\\:\0]/.test(segment))) return undefined
  const beside = from === undefined ? undefined : path.join(site.root, from, ...segments)
  if (beside && mayServe(beside, site)) return beside
  for (let start = 0; start < segments.length; start++) {
    const skipped = path.join(site.root, ...segments.slice(0, start))
    if (start && !site.sources?.emails.some(({ source }) => isWithin(skipped, source))) break
    for (const file of placesOf(segments.slice(start).join('/'), site)) if (mayServe(file, site)) return file
  }
  return undefined
}
