import path from 'node:path'

/** What an email may load or link to, from anywhere in the project. */
const WEB_ASSETS: Record<string, string> = {
  '.apng': 'image/apng',
  '.avif': 'image/avif',
  '.bmp': 'image/bmp',
  '.css': 'text/css; charset=utf-8',
  '.gif': 'image/gif',
  '.ico': 'image/x-icon',
  '.jpeg': 'image/jpeg',
  '.jpg': 'image/jpeg',
  '.mp3': 'audio/mpeg',
  '.mp4': 'video/mp4',
  '.otf': 'font/otf',
  '.png': 'image/png',
  '.svg': 'image/svg+xml',
  '.ttf': 'font/ttf',
  '.webm': 'video/webm',
  '.webp': 'image/webp',
  '.woff': 'font/woff',
  '.woff2': 'font/woff2',
}

const OTHERS: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.ics': 'text/calendar; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.json': 'application/json; charset=utf-8',
  '.pdf': 'application/pdf',
  '.txt': 'text/plain; charset=utf-8',
}

const extensionOf = (file: string): string => path.extname(file).toLowerCase()

export function isWebAsset(file: string): boolean {
  return extensionOf(file) in WEB_ASSETS
}

export function contentTypeOf(file: string): string {
  return WEB_ASSETS[extensionOf(file)] ?? OTHERS[extensionOf(file)] ?? 'application/octet-stream'
}
