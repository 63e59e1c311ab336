import { Safe } from '../markup.ts'
import { applyEdits, changeLetters, joinText, replaceMatches, visibleText } from './edit.ts'
import { asNumber, asText } from './values.ts'

export function append(value: unknown, suffix: unknown): string | Safe {
  return joinText([value, suffix])
}

export function prepend(value: unknown, prefix: unknown): string | Safe {
  return joinText([prefix, value])
}

export function upcase(value: unknown): string | Safe {
  return changeLetters(value, text => text.toUpperCase())
}

export function downcase(value: unknown): string | Safe {
  return changeLetters(value, text => text.toLowerCase())
}

export function capitalize(value: unknown): string | Safe {
  // The indentation of markup is not part of what is read.
  const first = value instanceof Safe ? /\p{L}(?<=^\s*\p{L})/gu : /^\p{L}/gu
  return replaceMatches(downcase(value), first, upcase)
}

export function titleCase(value: unknown): string | Safe {
  return replaceMatches(downcase(value), /(?<=^| )\p{L}/gu, upcase)
}

function strippedClass(characters: unknown): string {
  return characters ? `[${asText(characters).replace(/[\\\]^-]/g, '\\$&')}]` : '\\s'
}

export function lstrip(value: unknown, characters?: unknown): string | Safe {
  return replaceMatches(value, new RegExp(`^${strippedClass(characters)}+`, 'gu'))
}

export function rstrip(value: unknown, characters?: unknown): string | Safe {
  const stripped = strippedClass(characters)
  // The lookbehind tries each run once, which keeps long runs of spaces from taking quadratic time.
  return replaceMatches(value, new RegExp(`(?<!${stripped})${stripped}+$`, 'gu'))
}

export function strip(value: unknown, characters?: unknown): string | Safe {
  return rstrip(lstrip(value, characters), characters)
}

export function stripNewlines(value: unknown): string | Safe {
  return replaceMatches(value, /\r?\n/g)
}

export function normalizeWhitespace(value: unknown): string | Safe {
  return replaceMatches(value, /\s+/g, () => ' ')
}

export function squish(value: unknown): string | Safe {
  return strip(normalizeWhitespace(value))
}

export function center(value: unknown, width?: unknown): string | Safe {
  const spaces = Math.max(0, (asNumber(width) || 80) - visibleText(value).length)
  return joinText([' '.repeat(Math.floor(spaces / 2)), value, ' '.repeat(Math.ceil(spaces / 2))])
}

export function indent(value: unknown, width?: unknown, indentsFirst?: unknown): string | Safe {
  const spaces = ' '.repeat(asNumber(width) || 4)
  const indented = replaceMatches(value, /\n/g, () => `\n${spaces}`)
  return indentsFirst && asText(value) ? prepend(indented, spaces) : indented
}

/** The ending counts towards the length. Nunjucks' `truncate(9, true, '…')` gives its ending last. */
export function truncate(value: unknown, length: unknown = 50, ...rest: unknown[]): unknown {
  const ending = rest.find(argument => typeof argument !== 'boolean') ?? '...'
  const characters = [...visibleText(value)]
  if (characters.length <= Math.max(0, asNumber(length))) return value
  const kept = characters.slice(0, Math.max(0, asNumber(length) - [...visibleText(ending)].length))
  return applyEdits(value, [[kept.join('').length, Infinity, ending]])
}

export function truncateWords(value: unknown, count: unknown = 15, ending: unknown = '...'): unknown {
  const text = visibleText(value)
  const lastWord = [...text.matchAll(/\S+/g)][Math.max(1, Math.floor(asNumber(count))) - 1]
  const end = lastWord ? lastWord.index + lastWord[0].length : text.length
  if (end === text.length) return value
  const kept = normalizeWhitespace(lstrip(value))
  const cut = text.slice(0, end).trimStart().replace(/\s+/g, ' ').length
  return applyEdits(kept, [[cut, Infinity, ending]])
}

/** Counts runs of letters and digits, as Nunjucks does for ASCII. */
export function wordCount(value: unknown): number {
  return visibleText(value).match(/[\p{L}\p{M}\p{N}_]+/gu)?.length ?? 0
}

/** Counts what stands between spaces. With a mode (`cjk` or `auto`), each Chinese, Japanese or Korean character counts. */
export function numberOfWords(value: unknown, mode?: unknown): number {
  const text = visibleText(value)
  const spaced = mode ? text.replace(/[\u3040-\u30ff\u3400-\u9fff\uac00-\ud7af\uf900-\ufaff]/g, ' $& ') : text
  return spaced.match(/\S+/g)?.length ?? 0
}
