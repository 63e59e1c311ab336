import { fail } from './diagnostic.ts'
import type { Origin } from './origin.ts'
import { formatSize } from './size.ts'

export interface Limits {
  /** Bytes in one source file. Default: 10 MB. */
  sourceSize: number
  /** Levels of nested tags and components. Default: 500. */
  depth: number
  /** Turns of all loops in one email. Default: 1,000,000. */
  loopCount: number
  /** Tags in one file or one email. Default: 200,000. */
  elements: number
  /** Bytes in one built email. Default: 25 MB. */
  outputSize: number
}

export const DEFAULT_LIMITS: Readonly<Limits> = {
  sourceSize: 10 * 1024 ** 2,
  depth: 500,
  loopCount: 1_000_000,
  elements: 200_000,
  outputSize: 25 * 1024 ** 2,
}

const COMPLAINTS: Record<keyof Limits, (limit: number) => string> = {
  sourceSize: limit => `The file is larger than the limit of ${formatSize(limit)}.`,
  depth: limit => `Tags are nested deeper than the limit of ${limit} levels.`,
  loopCount: limit => `Loops turn more often than the limit of ${limit} times.`,
  elements: limit => `There are more tags than the limit of ${limit}.`,
  outputSize: limit => `The email grows past the size limit of ${formatSize(limit)}.`,
}

export function enforce(limits: Limits, name: keyof Limits, amount: number, at: Origin | undefined): void {
  if (amount <= limits[name]) return
  fail({
    code: 'limit-exceeded',
    message: COMPLAINTS[name](limits[name]),
    at,
    hint: `If that is intended, raise limits.${name} in the config.`,
  })
}
