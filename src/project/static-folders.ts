import path from 'node:path'
import type { Config } from './config.ts'
import { contentGlobs, toList } from './options.ts'
import { kindOfPath } from './paths.ts'
import { baseOf } from './sources.ts'

/** For use in a regular expression. */
export const IMAGE_EXTENSIONS = 'a?png|jpe?g|gif|webp|avif|svg|bmp|ico|tiff?'

function decoded(text: string): string {
  try {
    return decodeURIComponent(text)
  } catch {
    return text
  }
}

/** A URL as a relative path with forward slashes. */
export function toFilePath(url: string): string {
  return decoded(url.replace(/[?#].*/s, ''))
    .replaceAll('\\', '/')
    .replace(/^\/+/, '')
}

/** Where a file may be in the static folders, if it is named as in the output folder or as in the folder itself. */
export function staticPlacesOf(file: string, root: string, { build }: Config): { folder: string; file: string }[] {
  return toList(build?.static).flatMap(({ source, destination = '' }) => {
    const copied = path.posix.relative(path.posix.join('/', destination), path.posix.join('/', file))
    const names = [copied, file].filter(name => !name.startsWith('..'))
    return contentGlobs({ build: { content: toList(source) } })
      .filter(glob => !glob.startsWith('!'))
      .map(glob => path.resolve(root, baseOf(glob)))
      .map(base => (kindOfPath(base) === 'file' ? path.dirname(base) : base))
      .flatMap(folder => names.map(name => ({ folder, file: name })))
  })
}
