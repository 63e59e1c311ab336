import type { Finding, Subject } from '../subject.ts'
import { type Feature, lackOf } from '../support.ts'
import { urlsOf } from '../urls.ts'

const format = (slug: string, name: string, extensions: string): Feature & { pattern: RegExp } => ({
  slug: `image-${slug}`,
  name: `The ${name} format`,
  pattern: new RegExp(`^[^?#]*\\.(${extensions})(#|$)`, 'i'),
  caveat: /only works with non Google accounts/i,
  advice: 'Use PNG, JPEG or GIF.',
})

const FORMATS = [
  { slug: 'image-base64', name: 'An image in a data: URL', pattern: /^data:/i, advice: 'Host the image.' },
  format('svg', 'SVG', 'svg'),
  format('webp', 'WebP', 'webp'),
  format('avif', 'AVIF', 'avif'),
  format('heif', 'HEIF', 'hei[cf]'),
  format('tiff', 'TIFF', 'tiff?'),
]

/** A query such as `?format=png` has an image service convert the file. */
const withoutQuery = (url: string): string => (/[?&](f|fm|format|auto)=/.test(url) ? url : url.replace(/\?.*/, ''))

/** Only `src` counts: `srcset` and backgrounds have something to fall back on. */
export function* checkImageSupport(subject: Subject): Generator<Finding> {
  for (const { url, kind, key, element, at } of urlsOf(subject)) {
    const feature = kind === 'image' && key === 'src' && FORMATS.find(({ pattern }) => pattern.test(withoutQuery(url)))
    const lack = feature && lackOf(feature, subject.readersOf(element), subject)
    if (lack) yield { ...lack, code: 'unsupported-image', at: at(), element }
  }
}
