import { createHash } from 'node:crypto'
import { readFileSync, realpathSync, statSync } from 'node:fs'
import path from 'node:path'
import { detectMimeType } from 'nodemailer/lib/mime-funcs'
import { fail, messageOf } from '../diagnostics/diagnostic.ts'
import { enforce } from '../diagnostics/limits.ts'
import type { Origin } from '../diagnostics/origin.ts'
import type { Report } from '../diagnostics/report.ts'
import type { Config } from '../project/config.ts'
import { isPlainObject } from '../project/merge.ts'
import { limitsOf } from '../project/options.ts'
import { displayPath, isWithin, kindOfPath } from '../project/paths.ts'
import type { Placement, Sources } from '../project/sources.ts'
import { IMAGE_EXTENSIONS, staticPlacesOf, toFilePath } from '../project/static-folders.ts'
import type { TagFinder } from '../syntax/foreign-tags.ts'
import { replaceImageUrls } from './image-urls.ts'
import type { InlineImage } from './message.ts'

export interface ImageContext {
  root: string
  config: Config
  sources: Sources
  email: Placement
  finder: TagFinder
  report: Report
  /** Where a piece of the built email stands in the source. */
  originOf(text: string): Origin
}

const IMAGE = new RegExp(`\\.(${IMAGE_EXTENSIONS})$`, 'i')
const FONT = /\.(woff2?|[ot]tf|eot|css)$/i
/** A drive letter and `file:` are local. */
const NOT_LOCAL = /^(?:(?!file:)[a-z][a-z\d+.-]+:|\/\/|#|$)/i

/** The prefixes in `baseURL`: its own, and those of single tags. */
function basesOf(option: unknown): string[] {
  if (typeof option === 'string') return option ? [option] : []
  return isPlainObject(option) ? Object.values(option).flatMap(basesOf) : []
}

/** Looks where the built email would look, and then beside the source, at the root and in the static folders. */
function findFile(url: string, { root, config, sources, email }: ImageContext): string | undefined {
  const file = toFilePath(url)
  const copiedTo = (folder: string): string[] =>
    sources.assets.filter(({ target }) => target === path.join(folder, file)).map(({ source }) => source)
  const inStaticFolders = staticPlacesOf(file, root, config).map(place => path.join(place.folder, place.file))
  const near = [...copiedTo(path.dirname(email.target)), path.join(path.dirname(email.source), file)]
  const far = [path.join(root, file), ...copiedTo(sources.outputFolder), ...inStaticFolders]
  const candidates = url.startsWith('/') ? [...far, ...near] : [...near, ...far]
  return candidates.find(candidate => isWithin(root, candidate) && kindOfPath(candidate) === 'file')
}

/** A URL may come from data, so it must not reach a secret, by its own path or through a link. */
function objectionTo(file: string, root: string): string | undefined {
  const [realRoot, realFile] = [realpathSync(root), realpathSync(file)]
  if (!isWithin(realRoot, realFile)) return 'is a link to a file outside the project'
  const names = [displayPath(root, file), displayPath(realRoot, realFile)]
  if (names.some(name => /(^|\/)\./.test(name))) return 'is a hidden file'
  return names.every(name => IMAGE.test(name)) && statSync(file).isFile() ? undefined : 'is not an image file'
}

function readImage(file: string, root: string, at: Origin): InlineImage {
  const name = displayPath(root, file)
  try {
    const content = readFileSync(file)
    // Some clients cache by content ID, so it changes with the content.
    const cid = `${createHash('sha256').update(content).digest('hex').slice(0, 20)}@mailwright`
    return { cid, file: name, contentType: detectMimeType(name), content }
  } catch (error) {
    return fail({ code: 'unreadable-file', message: `Cannot read ${name}: ${messageOf(error)}.`, at })
  }
}

/** Points the email's local images at attachments. One that `baseURL` made absolute may not be uploaded yet, so it counts. */
export function attachImages(html: string, context: ImageContext): { html: string; images: InlineImage[] } {
  const { root, config, finder, report, originOf } = context
  const limits = limitsOf(config)
  const bases = basesOf(config.baseURL ?? config.baseUrl).map(base => base.replace(/\/$/, ''))
  const images = new Map<string, InlineImage>()
  const byFile = new Map<string, InlineImage>()
  let bytes = Buffer.byteLength(html)

  const attach = (file: string, url: string): string => {
    let image = byFile.get(file)
    if (!image) {
      bytes += statSync(file).size
      enforce(limits, 'outputSize', bytes, originOf(url))
      image = readImage(file, root, originOf(url))
      byFile.set(file, image)
      if (!images.has(image.cid)) images.set(image.cid, image)
    }
    return `cid:${image.cid}`
  }

  const replaced = replaceImageUrls(html, { finder, limits }, url => {
    const unbased = bases.filter(base => url.startsWith(base)).map(base => url.slice(base.length).replace(/^\//, ''))
    const isLocal = !NOT_LOCAL.test(url) && !finder.find(url).length
    const paths = [...(isLocal ? [url] : []), ...unbased]
    if (!paths.length || FONT.test(toFilePath(url))) return undefined

    const file = paths.map(one => findFile(one, context)).find(Boolean)
    const objection = file ? objectionTo(file, root) : 'is not in the project'
    if (file && !objection) return attach(file, url)
    if (isLocal) {
      report.warn({
        code: 'unattached-image',
        message: `${JSON.stringify(url)} ${objection}, so it is not attached and will not show.`,
        at: originOf(url),
        hint: 'Images are looked for beside the email, at the project root and in the static folders.',
      })
    }
    return undefined
  })
  return { html: replaced, images: [...images.values()] }
}
