import { readdirSync } from 'node:fs'
import path from 'node:path'
import { fail, inFile, messageOf } from '../../diagnostics/diagnostic.ts'
import { displayPath, kindOfPath, toPosix } from '../paths.ts'
import { isStrayFile } from './names.ts'

/** The names in a folder, with forward slashes, `2` before `10`. A folder that does not exist is empty. */
export function listFolder(root: string, folder: string, { recursive = false } = {}): string[] {
  if (kindOfPath(folder) !== 'folder') return []
  try {
    const names = readdirSync(folder, { recursive, encoding: 'utf8' }).map(toPosix)
    return names.filter(name => !isStrayFile(name)).sort(new Intl.Collator('en', { numeric: true }).compare)
  } catch (error) {
    const name = displayPath(root, folder)
    return fail({ code: 'unreadable-file', message: `Cannot read ${name}: ${messageOf(error)}.`, at: inFile(name) })
  }
}

export function withoutExtension(name: string): string {
  return name.slice(0, name.length - path.extname(name).length)
}
