import { createHash } from 'node:crypto'
import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import { fail, inFile } from '../diagnostics/diagnostic.ts'
import type { Report } from '../diagnostics/report.ts'
import { isPlainObject } from '../project/merge.ts'

export const STATE_FOLDER = '.mail'
const MANIFEST_FILE = `${STATE_FOLDER}/manifest.json`
const VERSION = 1

/** File to the SHA-256 of what was written. Paths start at the project root and have forward slashes. */
export type Written = Record<string, string>

/** What builds have written, by environment and output folder, as in `production:dist`. */
export interface Manifest {
  version: number
  outputs: Record<string, Written>
}

export function hashOf(content: string | Buffer): string {
  return createHash('sha256').update(content).digest('hex')
}

export function readManifest(root: string, report: Report): Manifest {
  const empty = { version: VERSION, outputs: {} }
  const at = inFile(MANIFEST_FILE)
  let stored: Partial<Manifest> | null = null
  try {
    stored = JSON.parse(readFileSync(path.join(root, MANIFEST_FILE), 'utf8'))
  } catch (error) {
    if (['ENOENT', 'ENOTDIR'].includes((error as NodeJS.ErrnoException).code ?? '')) return empty
  }
  if (Number(stored?.version) > VERSION) {
    fail({
      code: 'bad-manifest',
      message: 'A newer Mailwright wrote this manifest.',
      at,
      hint: 'Update Mailwright, or delete the file.',
    })
  }
  if (
    stored?.version === VERSION &&
    isPlainObject(stored.outputs) &&
    Object.values(stored.outputs).every(isPlainObject)
  ) {
    return stored as Manifest
  }
  report.warn({
    code: 'bad-manifest',
    message: 'The manifest cannot be read, so files of earlier builds stay where they are.',
    at,
  })
  return empty
}

export function writeManifest(root: string, manifest: Manifest): void {
  const file = path.join(root, MANIFEST_FILE)
  const temporary = `${file}.${process.pid}`
  mkdirSync(path.dirname(file), { recursive: true })
  try {
    writeFileSync(temporary, `${JSON.stringify(manifest, null, 2)}\n`)
    renameSync(temporary, file)
  } finally {
    rmSync(temporary, { force: true })
  }
}
