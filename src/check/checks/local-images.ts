import { readdirSync } from 'node:fs'
import path from 'node:path'
import { nearest } from '../../diagnostics/suggest.ts'
import { contentGlobs } from '../../project/options.ts'
import { kindOfPath } from '../../project/paths.ts'
import { baseOf } from '../../project/sources.ts'
import { staticPlacesOf, toFilePath } from '../../project/static-folders.ts'
import { decodeAttribute } from '../../syntax/entities.ts'
import type { Finding, Subject } from '../subject.ts'
import { quote } from '../text.ts'
import { isRelative, knownPartOf, urlsOf } from '../urls.ts'

const fromTopOf = (relative: string): string => path.posix.normalize(relative).replace(/^(\.{0,2}\/)+/, '')

/** Where a relative URL's file may be: beside the email, at the project root, or in a static folder. */
function placesOf(url: string, { root, file, config }: Subject): string[] {
  const relative = toFilePath(url)
  const fromTop = fromTopOf(relative)
  const emailFolders = contentGlobs(config).map(glob => path.resolve(root, baseOf(glob)))
  return [
    path.join(path.resolve(root, path.dirname(file.path)), relative),
    path.join(root, fromTop),
    ...staticPlacesOf(fromTop, root, config).map(place => path.join(place.folder, place.file)),
    ...(url.startsWith('/') ? emailFolders.map(folder => path.join(folder, fromTop)) : []),
  ]
}

function hintFor(places: readonly string[]): string {
  const folders = places.map(place => path.dirname(place)).filter(folder => kindOfPath(folder) === 'folder')
  const suggestion = nearest(
    path.basename(places[0] as string),
    folders.flatMap(folder => readdirSync(folder)),
    2,
  )
  return suggestion
    ? `Did you mean ${suggestion}?`
    : 'It is looked for beside the email, at the project root and in the build.static folders.'
}

export function* checkLocalImages(subject: Subject): Generator<Finding> {
  const { written, isDraft, outcome } = subject
  const emitted = new Set([...outcome.files].map(file => fromTopOf(file.path)))
  for (const { url, kind, element, key, at } of urlsOf(subject)) {
    if (kind !== 'image') continue
    const isHosted = !isRelative(url)
    const source = isHosted && key === 'src' ? decodeAttribute(written.attributeOf(element, key)?.value ?? '') : url
    if (!isRelative(source)) continue
    const isOnDisk = knownPartOf(source).isWhole && !emitted.has(fromTopOf(toFilePath(source)))
    const places = isOnDisk ? placesOf(source, subject) : []
    const isMissing = places.length > 0 && !places.some(place => kindOfPath(place) === 'file')
    // Behind a baseURL, a file can live on the server alone. It is missed only if its folder is in the project.
    const isExpected = (): boolean =>
      !isHosted || (/\w\//.test(source) && places.some(place => kindOfPath(path.dirname(place))))
    if (isMissing && isExpected()) {
      const severity = isHosted ? 'warning' : 'error'
      const message = `The image ${quote(source)} is not in the project.`
      yield { severity, code: 'missing-image', message, at: at(), element, hint: hintFor(places) }
    } else if (!isHosted && !isDraft) {
      yield {
        severity: 'warning',
        code: 'relative-image',
        message: `The image ${quote(url)} is relative, so an inbox cannot load it.`,
        at: at(),
        element,
        hint: 'Host it, and set baseURL in the production config.',
      }
    }
  }
}
