import { readFileSync, statSync } from 'node:fs'
import path from 'node:path'
import type { Config } from '../config.ts'
import { contentGlobs, toList } from '../options.ts'
import { displayPath, kindOfPath } from '../paths.ts'
import { requirePackage } from '../require.ts'
import { baseOf } from '../sources.ts'
import { type Entry, timesOf } from './entries.ts'
import { listFolder, withoutExtension } from './folders.ts'
import type { Reading } from './read.ts'

interface MediaFile {
  file: string
  /** Where the file is in the output folder. */
  url: string
  type: string
}

interface Size {
  url: string
  bytes: number
  width: number | null
  height: number | null
}

const DENSITY = /@[\d.]+x(?=\.\w+$)/
const TYPES = Object.entries({
  image: /\.(?:a?png|jpe?g|gif|webp|avif|svg|bmp|ico|tiff?|heic)$/i,
  video: /\.(?:mp4|m4v|mov|webm|ogv)$/i,
  audio: /\.(?:mp3|m4a|aac|wav|oga|ogg|opus|flac)$/i,
})

/** The folders and files of `build.static`, or else `images/`. A build copies all of the folder that a glob starts in. */
function mediaPlacesOf(config: Config): { source: string; destination: string }[] {
  const statics = toList(config.build?.static)
  if (!statics.length) return [{ source: 'images', destination: 'images' }]
  return statics.flatMap(({ source, destination = '' }) =>
    contentGlobs({ build: { content: toList(source) } })
      .filter(glob => !glob.startsWith('!'))
      .map(glob => ({ source: baseOf(glob), destination })),
  )
}

function findMedia({ root, config, paths }: Reading): MediaFile[] {
  const byUrl = new Map<string, MediaFile>()
  for (const { source, destination } of mediaPlacesOf(config)) {
    const place = path.resolve(root, source)
    paths.add(place)
    const isFile = kindOfPath(place) === 'file'
    for (const name of isFile ? [path.basename(place)] : listFolder(root, place, { recursive: true })) {
      const file = isFile ? place : path.join(place, name)
      const type = TYPES.find(([, pattern]) => pattern.test(name))?.[0]
      const url = path.posix.join(destination.replaceAll('\\', '/'), name)
      if (!type || name.includes('node_modules/') || kindOfPath(file) !== 'file') continue
      paths.add(file).add(path.dirname(file))
      byUrl.set(url, { file, url, type })
    }
  }
  return [...byUrl.values()]
}

function sizeOf({ file, url, type }: MediaFile): Size {
  const unmeasured = { url, bytes: statSync(file).size, width: null, height: null }
  if (type !== 'image') return unmeasured
  const { imageSize } = requirePackage('image-size') as typeof import('image-size')
  try {
    const { width, height, orientation = 1 } = imageSize(readFileSync(file))
    // From 5 up, the camera was held on its side.
    return orientation > 4 ? { ...unmeasured, width: height, height: width } : { ...unmeasured, width, height }
  } catch {
    // One damaged image must not stop the emails that use the others.
    return unmeasured
  }
}

export function readMedia(reading: Reading): Entry[] {
  const files = findMedia(reading).map(media => ({
    ...media,
    size: sizeOf(media),
    plainUrl: media.url.replace(DENSITY, ''),
  }))
  return files.map(({ file, url, type, size }) => {
    const denser = files.filter(other => other.plainUrl === url && other.url !== url)
    const value = {
      type,
      name: withoutExtension(path.basename(file)),
      path: displayPath(reading.root, file),
      ...size,
      altText: '',
      caption: '',
      sizes: type === 'image' ? [size, ...denser.map(other => other.size)] : [],
      videoSizes: type === 'video' ? [size] : [],
      duration: null,
    }
    return { value, hidden: { _id: url, ...timesOf(file) } }
  })
}
