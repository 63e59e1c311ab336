import { CHECK_CODES } from '../diagnostics/check-codes.ts'
import { CODES } from '../diagnostics/codes.ts'
import { type Diagnostic, diagnose, type Place } from '../diagnostics/diagnostic.ts'
import { type Origin, offsetAt, type SourceFile } from '../diagnostics/origin.ts'
import { nearest } from '../diagnostics/suggest.ts'
import { escapeRegExp } from '../project/options.ts'
import { VOID_TAGS } from '../syntax/tree.ts'
import { chainOf } from './locate.ts'
import { splitList } from './options.ts'
import type { Finding, Subject } from './subject.ts'

/** A stretch of a file in which some codes, or all if there are none, are not reported. */
interface Silence {
  file: SourceFile
  codes: string[]
  start: number
  end: number
  /** Where its comment is. */
  offset: number
}

const KNOWN_CODES: readonly string[] = [...CHECK_CODES, ...CODES]
/** `<!-- mail-check-ignore code, code: a reason -->`, or the same in a CSS comment. */
const COMMENT = /(<!--|\/\*)\s*mail-check-ignore(-file)?(?=\s|:|-->|\*\/)([\s\S]*?)(?:-->|\*\/)/g
const TAG_REST = `(?:"[^"]*"|'[^']*'|[^>"'])*>`

/** The end of the next element, or of the next conditional comment. */
function endOfElement(text: string, from: number): number {
  const starts = new RegExp(`<!--\\s*\\[if\\s[\\s\\S]*?-->|<!--[\\s\\S]*?-->|<(:?[a-z][^\\s/>]*)${TAG_REST}`, 'gi')
  starts.lastIndex = from
  let start = starts.exec(text)
  while (start && /^<!--(?!\s*\[if\s)/.test(start[0])) start = starts.exec(text)
  const name = start?.[1]
  if (!start) return text.length
  if (!name || VOID_TAGS.has(name.toLowerCase())) return starts.lastIndex

  const tags = new RegExp(`<(/?)${escapeRegExp(name)}(?=[\\s/>])${TAG_REST}`, 'gi')
  tags.lastIndex = start.index
  let depth = 0
  for (const { 0: tag, 1: isEnd, index } of text.matchAll(tags)) {
    if (!tag.endsWith('/>')) depth += isEnd ? -1 : 1
    if (depth === 0) return index + tag.length
  }
  return starts.lastIndex
}

/** The end of the next declaration or rule. */
function endOfStatement(text: string, from: number): number {
  let depth = 0
  for (const { 0: sign, index } of text.slice(from).matchAll(/\([^()]*\)|[{};]/g)) {
    if (sign === '{') depth++
    else if ((sign === '}' && --depth <= 0) || (sign === ';' && depth === 0)) return from + index
  }
  return text.length
}

function silencesIn(file: SourceFile): Silence[] {
  return [...file.text.matchAll(COMMENT)].map(({ 0: comment, 1: opening, 2: isWhole, 3: rest = '', index }) => {
    const silence = { file, codes: splitList(rest.split(':')[0] as string), offset: index }
    if (isWhole) return { ...silence, start: -Infinity, end: Infinity }
    const start = index + comment.length
    return { ...silence, start, end: (opening === '<!--' ? endOfElement : endOfStatement)(file.text, start) }
  })
}

function unknownCodes(codes: readonly string[], locate: (code: string) => Origin | undefined): Finding[] {
  return codes
    .filter(code => !KNOWN_CODES.includes(code))
    .map(code => {
      const suggestion = nearest(code, KNOWN_CODES)
      return {
        severity: 'warning',
        code: 'unknown-ignore-code',
        message: `"${code}" is not the code of a finding, so it silences nothing.`,
        at: locate(code),
        hint: suggestion ? `Did you mean ${suggestion}?` : 'A code stands in brackets, as in warning[missing-alt].',
      }
    })
}

/** Drops what the config and the comments silence. It reads the source files, so the build may remove the comments. */
export class Silencer {
  readonly #file: SourceFile
  readonly #ignored: string[]
  readonly #silences: Silence[]

  constructor({ options, file, sources }: Subject) {
    this.#file = file
    this.#ignored = options.ignore
    this.#silences = sources().flatMap(silencesIn)
  }

  /** The warnings and findings that are left, and one for each code that was misspelt. */
  sift(warnings: readonly Diagnostic[], findings: readonly Finding[]): Diagnostic[] {
    const kept = warnings.filter(warning => !this.#covers(warning))
    const seen = new Set<string>()
    for (const finding of [...findings, ...this.#misspellings()]) {
      const { severity, code, message, at, element } = finding
      // Working out lines costs a scan of the file, which the turns of a loop need not repeat.
      const places = [...chainOf(at), ...chainOf(element?.origin)].map(({ file, offset }) => `${file.path}:${offset}`)
      const key = `${code} ${message} ${places}`
      if (seen.has(key) || this.#ignored.includes(code)) continue
      seen.add(key)
      const diagnostic = diagnose(severity, finding)
      const atElement = this.#silences.length && element && diagnose(severity, { ...finding, at: element.origin })
      if (!this.#covers(diagnostic) && !(atElement && this.#covers(atElement))) kept.push(diagnostic)
    }
    return kept
  }

  #misspellings(): Finding[] {
    const inFrontMatter = (code: string): Origin | undefined => {
      const offset = this.#file.text.indexOf(code)
      return offset === -1 ? undefined : { file: this.#file, offset }
    }
    return [
      ...unknownCodes(this.#ignored, inFrontMatter),
      ...this.#silences.flatMap(({ codes, file, offset }) => unknownCodes(codes, () => ({ file, offset }))),
    ]
  }

  #covers(diagnostic: Diagnostic): boolean {
    const isInside = ({ file, start, end }: Silence, { line, column = 1, ...place }: Partial<Place>): boolean => {
      if (place.file !== file.path) return false
      const offset = line === undefined ? -1 : offsetAt(file.text, { line, column })
      return start <= offset && offset < end
    }
    const { code, chain } = diagnostic
    const silences = this.#silences.filter(({ codes }) => !codes.length || codes.includes(code))
    return (
      this.#ignored.includes(code) ||
      silences.some(silence => [diagnostic, ...chain].some(place => isInside(silence, place)))
    )
  }
}
