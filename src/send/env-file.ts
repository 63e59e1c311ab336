import path from 'node:path'
import { fail, inFile, MailError } from '../diagnostics/diagnostic.ts'
import { DEFAULT_LIMITS } from '../diagnostics/limits.ts'
import { kindOfPath } from '../project/paths.ts'
import { readSource } from '../project/read-source.ts'

const FILE = '.env'
/** A quoted value may span lines, so every variable is matched, lest a line inside one pass for another. */
const ASSIGNMENT =
  /^[^\S\n]*(?:export[^\S\n]+)?([\w.-]+)[^\S\n]*[=:][^\S\n]*(?:(["'`])((?:\\.|(?!\2)[^\\])*)\2[^\S\n]*(?:#.*)?$|(.*))/gm

function readText(root: string): string {
  try {
    return readSource(root, FILE, DEFAULT_LIMITS).text
  } catch (error) {
    if (!(error instanceof MailError)) throw error
    // The lines around a fault are secrets.
    throw new MailError(error.diagnostics.map(one => ({ ...one, frame: undefined })))
  }
}

/** One variable of the project's `.env`. Unlike `util.parseEnv`, this does not cut a password at its `#`. */
export function readEnvFile(root: string, name: string): string | undefined {
  // A Python project may have a folder of this name.
  if (kindOfPath(path.join(root, FILE)) !== 'file') return undefined
  const text = readText(root)
  const assignment = [...text.matchAll(ASSIGNMENT)].findLast(match => match[1] === name)
  if (assignment) return (assignment[3] ?? assignment[4]?.replace(/(^|\s)#.*/, ''))?.trim()

  if (new RegExp(`^[^#=\\n]*\\b${name}\\b`, 'im').test(text.replace(ASSIGNMENT, (_, key) => key))) {
    fail({
      code: 'bad-transport',
      message: `The line that names ${name} is not an assignment to it.`,
      at: inFile(FILE),
      hint: `Write ${name}=value, in capitals, at the start of a line.`,
    })
  }
  return undefined
}
