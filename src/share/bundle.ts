import { isUtf8 } from 'node:buffer'
import { fail, inFile, messageOf } from '../diagnostics/diagnostic.ts'
import type { SourceFile } from '../diagnostics/origin.ts'
import { isPlainObject } from '../project/merge.ts'
import { foldName, objectionToPath } from './paths.ts'

const FORMAT = 'mailwright-component'
const VERSION = 1

/** A component with all that it uses. Paths start at the project root and have forward slashes. */
export interface Bundle {
  name: string
  /** The file of each component that is found by its name. */
  components: Map<string, string>
  /** The npm packages that the files refer to. */
  packages: string[]
  files: Map<string, Buffer>
}

/** Text stays text, so that a bundle can be read before it is trusted. */
export function formatBundle({ name, components, packages, files }: Bundle): string {
  const entries = [...files].map(([path, bytes]) =>
    isUtf8(bytes) && !bytes.includes(0) ? { path, text: bytes.toString() } : { path, base64: bytes.toString('base64') },
  )
  const record = {
    format: FORMAT,
    version: VERSION,
    name,
    components: Object.fromEntries(components),
    packages,
    files: entries,
  }
  return `${JSON.stringify(record, null, 2)}\n`
}

type Refuse = (message: string, hint?: string) => never

const isName = (value: unknown): value is string => typeof value === 'string' && /^[^\p{C}]+$/u.test(value)

function bytesOf({ text, base64 }: Record<string, unknown>): Buffer | undefined {
  if (typeof text === 'string') return base64 === undefined ? Buffer.from(text) : undefined
  if (typeof base64 !== 'string') return undefined
  // Node skips what is not Base64, which would give a damaged image without a word.
  const bytes = Buffer.from(base64, 'base64')
  return bytes.toString('base64') === base64 ? bytes : undefined
}

function readFiles(entries: unknown, refuse: Refuse): Map<string, Buffer> {
  if (!Array.isArray(entries) || !entries.length) refuse('The bundle has no files.')
  const files = new Map<string, Buffer>()
  const folded = new Set<string>()
  for (const entry of entries) {
    if (!isPlainObject(entry) || typeof entry.path !== 'string') refuse('A file in the bundle has no path.')
    const quoted = JSON.stringify(entry.path)
    const objection = objectionToPath(entry.path)
    if (objection) refuse(`The bundle would write ${quoted}, which ${objection}.`, 'Nothing was imported.')
    if (folded.has(foldName(entry.path))) refuse(`The bundle holds ${quoted} twice.`)
    folded.add(foldName(entry.path))
    files.set(entry.path, bytesOf(entry) ?? refuse(`The content of ${quoted} in the bundle is damaged.`))
  }
  for (const name of folded) {
    const folders = [...name.matchAll(/\//g)].map(({ index }) => name.slice(0, index))
    const clash = folders.find(folder => folded.has(folder))
    if (clash) refuse(`The bundle holds "${clash}" both as a file and as a folder.`)
  }
  return files
}

export function parseBundle({ path, text }: SourceFile): Bundle {
  const refuse: Refuse = (message, hint = 'Make it again with "mail component export".') =>
    fail({ code: 'bad-bundle', message, at: inFile(path), hint })
  const record = parseJson(text, refuse)
  if (!isPlainObject(record) || record.format !== FORMAT) refuse('The file is not a component bundle.')
  if (record.version !== VERSION) {
    refuse(
      `The bundle has format version ${JSON.stringify(record.version)}, and this Mailwright reads version ${VERSION}.`,
      'Update Mailwright.',
    )
  }
  const files = readFiles(record.files, refuse)
  const { name, components = {}, packages = [] } = record
  if (!isName(name)) refuse('The bundle has no name.')
  if (!Array.isArray(packages) || !packages.every(isName)) refuse("The bundle's list of packages is damaged.")
  const named = isPlainObject(components) ? Object.entries(components as Record<string, string>) : undefined
  if (!named?.every(([key, file]) => isName(key) && files.has(file)))
    refuse('The bundle lacks the file of one of its components.')
  return { name, components: new Map(named), packages, files }
}

function parseJson(text: string, refuse: Refuse): unknown {
  try {
    return JSON.parse(text)
  } catch (error) {
    return refuse(`The file is not a component bundle, or is cut short: ${messageOf(error).replace(/\p{C}+/gu, ' ')}.`)
  }
}
