import type { Config } from '../project/config.ts'
import { optionsOf } from '../project/options.ts'

export type Rename = (className: string) => string

const REPLACEMENTS: Readonly<Record<string, string>> = {
  ...Object.fromEntries([...':/\\"\'*+;^~$`'].map(char => [char, '-'])),
  ...Object.fromEntries([...'.,#'].map(char => [char, '_'])),
  ...Object.fromEntries([...'[]()'].map(char => [char, ''])),
  '%': 'pc',
  '!': 'i-',
  '&': 'and-',
  '<': 'lt-',
  '=': 'eq-',
  '>': 'gt-',
  '|': 'or-',
  '@': 'at-',
  '?': 'q-',
}

/** Gmail drops a style block with an escaped character in a class name, so such names are respelt. */
export function renamerOf(config: Config): Rename | undefined {
  if (config.css?.safe === false) return undefined
  const replacements = { ...REPLACEMENTS, ...optionsOf(config.css?.safe)?.replacements }
  return name => name.replace(/[^\w\s{}-]/g, char => replacements[char] ?? char)
}

function unescapeName(name: string): string {
  return name.replace(
    /\\(?:([0-9a-f]{1,6})\s?|(.))/gi,
    (_, hex, char) => char ?? String.fromCodePoint(Number.parseInt(hex, 16)),
  )
}

function escapeName(name: string): string {
  return name.replace(/[^\w\u0080-\uFFFF-]/g, '\\$&').replace(/^(-?)(\d)/, '$1\\3$2 ')
}

/** A string, an attribute test or an escape, all passed over; or a class. */
const SELECTOR_PIECE = /\[(?:"[^"]*"|'[^']*'|\\.|[^\]])*\]|\\.|\.((?:\\[0-9a-f]{1,6}\s?|\\.|[\w\u0080-\uFFFF-])+)/gi

export function renameInSelector(selector: string, rename: Rename): string {
  if (!selector.includes('\\')) return selector
  return selector.replace(SELECTOR_PIECE, (piece, name?: string) =>
    name?.includes('\\') ? `.${escapeName(rename(unescapeName(name)))}` : piece,
  )
}
