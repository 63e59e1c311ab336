import { fileURLToPath } from 'node:url'
import type { Code } from '../diagnostics/codes.ts'
import { fail, MailError, messageOf } from '../diagnostics/diagnostic.ts'
import { DEFAULT_LIMITS } from '../diagnostics/limits.ts'
import { type Origin, offsetAt } from '../diagnostics/origin.ts'
import { escapeRegExp } from './options.ts'
import { isWithin, kindOfPath } from './paths.ts'
import { readSource } from './read-source.ts'

const OWN_CODE = fileURLToPath(new URL('..', import.meta.url))
const STACK_PLACE = /(file:\/\/\/[^\n]*?|(?:\b[A-Za-z]:)?[\\/][^\n(]*?):(\d+)(?::(\d+))?\)?\s*$/gm

/** The innermost place in the project's own JavaScript that an error passed through. */
export function originOfError(error: unknown, root: string): Origin | undefined {
  for (const [, place = '', line, column] of String((error as Error | undefined)?.stack).matchAll(STACK_PLACE)) {
    const path = place.startsWith('file:') ? fileURLToPath(place) : place
    if (!isWithin(root, path) || isWithin(OWN_CODE, path) || /node_modules/.test(path.slice(root.length))) continue
    if (kindOfPath(path) !== 'file') continue
    const file = readSource(root, path, DEFAULT_LIMITS)
    // A file that had to be transpiled has the lines of its translation in the stack.
    const wanted = /^Cannot find (?:module|package) '([^']+)'/.exec(messageOf(error))?.[1]
    const named = wanted ? file.text.search(new RegExp(`["']${escapeRegExp(wanted)}["']`)) : -1
    if (named !== -1) return { file, offset: named }
    return { file, offset: offsetAt(file.text, { line: Number(line), column: Number(column ?? 1) || 1 }) }
  }
  return undefined
}

interface UserCode {
  code: Code
  /** How a message names the code, as in "The afterRender hook". */
  name: string
  root: string
  /** What it was working on. */
  at?: Origin
}

/** Runs a hook, plugin or filter, and turns what it throws into a diagnostic. */
export async function runUserCode<T>({ code, name, root, at }: UserCode, run: () => T): Promise<Awaited<T>> {
  try {
    return await run()
  } catch (error) {
    if (error instanceof MailError) throw error
    const thrownAt = originOfError(error, root)
    return fail({
      code,
      message: `${name} failed: ${messageOf(error)}`,
      at: thrownAt ? { ...thrownAt, usedAt: at } : at,
    })
  }
}
