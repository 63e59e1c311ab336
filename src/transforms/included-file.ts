import path from 'node:path'
import { fail } from '../diagnostics/diagnostic.ts'
import type { Origin, SourceFile } from '../diagnostics/origin.ts'
import { limitsOf } from '../project/options.ts'
import { displayPath } from '../project/paths.ts'
import { readSource } from '../project/read-source.ts'
import type { Email } from './email.ts'

/** Reads a file that a tag puts into the email. Data may have named it, so it has to be of the kind that the tag is for. */
export function readIncluded(file: string, extensions: string[], email: Email, at: Origin | undefined): SourceFile {
  if (!extensions.includes(path.extname(file).slice(1).toLowerCase())) {
    fail({
      code: 'unreadable-file',
      message: `${displayPath(email.root, file)} is not a kind of file that this tag can include.`,
      at,
      hint: `Its extension must be one of ${extensions.join(', ')}.`,
    })
  }
  email.dependencies.add(file)
  return readSource(email.root, file, limitsOf(email.config), at)
}
