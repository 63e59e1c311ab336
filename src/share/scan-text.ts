import { isBuiltin } from 'node:module'
import path from 'node:path'
import type { Origin } from '../diagnostics/origin.ts'
import { IMAGE_EXTENSIONS, staticPlacesOf, toFilePath } from '../project/static-folders.ts'
import { decodeAttribute } from '../syntax/entities.ts'
import { type Collector, filesAt, type Kind } from './references.ts'

const ASSET_END = new RegExp(`\\.(?:${IMAGE_EXTENSIONS}|woff2?|[ot]tf)(?![\\w/])`, 'gi')
const MAX_PATH_LENGTH = 300
const CSS_IMPORT = /@(?:import|require)\s+(?:url\(\s*)?(?:"([^"\n]+)"|'([^'\n]+)'|([^\s;)]+))/gi
const MODULE = /\b(?:require\s*\(|import\s*\(?|from)\s*(["'`])([^"'`\n]+)\1/g
const REMOTE = /^(?:[a-z][a-z\d+.-]+:|\/\/)/i
const CSS_ENDINGS = ['', '.css', '.styl', '/index.css', '/index.styl']
const MODULE_ENDINGS = ['', '.js', '.cjs', '.mjs', '.json', '/index.js']

const folderOf = ({ file }: Origin, { root }: Collector): string => path.dirname(path.resolve(root, file.path))

function firstAt(folder: string, written: string, endings: string[]): string[] {
  return endings.map(ending => filesAt(folder, written + ending)).find(files => files.length) ?? []
}

function addOrWarn(files: string[], written: string, kind: Kind, at: Origin, collector: Collector): void {
  for (const file of files) collector.add(file, kind, at)
  if (files.length) return
  if (!/^[./]|^[^/]*\.(css|styl)$/.test(written)) collector.addPackage(written)
  else
    collector.report.warn({
      code: 'unreadable-file',
      message: `${written} is not found, so it is not in the bundle.`,
      at,
    })
}

function findAssets(url: string, at: Origin, collector: Collector): string[] {
  const { root, config } = collector
  const file = toFilePath(decodeAttribute(url))
  const places = [
    { folder: folderOf(at, collector), file },
    { folder: root, file },
    ...staticPlacesOf(file, root, config),
    { folder: path.join(root, 'emails'), file },
  ]
  return places.map(place => filesAt(place.folder, place.file)).find(files => files.length) ?? []
}

/**
 * An image's path can stand in any attribute, in a default, in a script or in a Tailwind class. So this looks at each
 * file extension, and tries the longest text before it first, since a name may have spaces.
 */
export function scanAssets(origin: Origin, collector: Collector): void {
  const { text } = origin.file
  for (const { 0: extension, index } of text.matchAll(ASSET_END)) {
    const before = text.slice(Math.max(0, index - MAX_PATH_LENGTH), index)
    const stem = /[^\n"'`<>=]*$/.exec(before)?.[0] ?? ''
    const starts = [0, ...[...stem.matchAll(/[\s(,[]+/g)].map(match => match.index + match[0].length)]
    for (const url of starts.map(start => stem.slice(start) + extension)) {
      if (REMOTE.test(url) && !/[\s,]/.test(url)) break
      const at = { ...origin, offset: index + extension.length - url.length }
      const files = findAssets(url, at, collector)
      for (const file of files) collector.add(file, 'asset', at)
      if (files.length) break
    }
  }
}

export function scanCss(css: string, at: Origin, collector: Collector): void {
  for (const match of css.replace(/\/\*[\s\S]*?\*\//g, '').matchAll(CSS_IMPORT)) {
    const written = match[1] ?? match[2] ?? match[3] ?? ''
    if (REMOTE.test(written) || /^(tailwindcss|mailwright)(\/|$)/.test(written)) continue
    // Which of the two counts depends on how the CSS comes into an email.
    const files = [folderOf(at, collector), collector.root].flatMap(folder => firstAt(folder, written, CSS_ENDINGS))
    addOrWarn(files, written, 'stylesheet', at, collector)
  }
}

export function scanScript(code: string, at: Origin, collector: Collector): void {
  for (const { 0: statement, 2: written = '' } of code.replace(/^\s*\/\/.*/gm, '').matchAll(MODULE)) {
    const isProse = !statement.startsWith('require') && !/^[.@\w][\w./@-]*$/.test(written)
    if (isBuiltin(written) || isProse) continue
    const files = written.startsWith('.') ? firstAt(folderOf(at, collector), written, MODULE_ENDINGS) : []
    addOrWarn(files, written, /\.json$/i.test(files[0] ?? '') ? 'text' : 'script', at, collector)
  }
}
