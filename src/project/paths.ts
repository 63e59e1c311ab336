import { statSync } from 'node:fs'
import path from 'node:path'

export function toPosix(file: string): string {
  return file.split(path.sep).join('/')
}

/** How a file is named in messages and results. */
export function displayPath(root: string, file: string): string {
  return toPosix(path.relative(root, path.resolve(root, file)))
}

/** Whether `file` is `folder` or lies under it. */
export function isWithin(folder: string, file: string): boolean {
  const relative = path.relative(folder, file)
  return relative !== '..' && !relative.startsWith(`..${path.sep}`) && !path.isAbsolute(relative)
}

export function kindOfPath(file: string): 'file' | 'folder' | undefined {
  try {
    return statSync(file).isDirectory() ? 'folder' : 'file'
  } catch {
    return undefined
  }
}
