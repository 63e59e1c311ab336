import { isUtf8 } from 'node:buffer'
import { readFileSync, statSync } from 'node:fs'
import path from 'node:path'
import { fail, inFile, messageOf } from '../diagnostics/diagnostic.ts'
import { enforce, type Limits } from '../diagnostics/limits.ts'
import type { Origin, SourceFile } from '../diagnostics/origin.ts'
import { displayPath } from './paths.ts'

/** Bytes 0x80 to 0x9F. Node 20's own decoder reads this code page as Latin-1. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ'
const WESTERN_CHARSET = /^(utf-?(8|16.*)|us-ascii|windows-1252|cp1252|iso-8859-1|latin-?1)$/i
const UTF8_SEQUENCE = /[\xC2-\xC5][\x80-\xBF]|\xE2[\x80-\x86][\x80-\xBF]|\xF0\x9F[\x80-\xBF]{2}/
/**
 * What Cyrillic, Greek and CJK code pages have and Western text has not: unassigned bytes, four accented letters or
 * signs in a row (quotes and no-break spaces aside), and two kana.
 */
const NOT_WESTERN =
  /[\x81\x8D\x8F\x90\x9D]|(?!(.)\1{3})[\xA1-\xAA\xAC-\xBA\xBC-\xFF]{4}|(?:\x82[\x9F-\xF1]|\x83[\x40-\x96]){2}/
const DECLARED_CHARSET =
  /(<meta\s[^<>]{0,200}charset\s*=\s*["']?|^@charset\s*["']|^<\?xml[^<>]{0,50}encoding=["'])([\w-]+)/gi
const SAVE_AS_UTF8 = 'Save the file as UTF-8.'

function utf16Order(bytes: Buffer): 'utf-16le' | 'utf-16be' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le'
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be'
  // Without a mark, the ASCII that every such file starts with gives it away.
  if (bytes[0] && bytes[1] === 0) return 'utf-16le'
  if (bytes[0] === 0 && bytes[1]) return 'utf-16be'
  return undefined
}

function decodeCodePage(bytes: Buffer, path: string): string {
  const latin = bytes.toString('latin1')
  const refuse = (message: string, text: string, offset: number): never =>
    fail({ code: 'ambiguous-encoding', message, at: { file: { path, text }, offset }, hint: SAVE_AS_UTF8 })

  const [declared] = latin.matchAll(DECLARED_CHARSET)
  if (declared?.[2] && !WESTERN_CHARSET.test(declared[2])) {
    refuse(`The file is not UTF-8, and declares the charset ${declared[2]}.`, latin, declared.index)
  }
  if (latin.startsWith('\xEF\xBB\xBF') || UTF8_SEQUENCE.test(latin)) {
    const text = bytes.toString('utf8')
    refuse('The file mixes UTF-8 with another encoding.', text, text.indexOf('\uFFFD'))
  }
  const foreign = NOT_WESTERN.exec(latin)
  if (foreign) refuse('The file is neither UTF-8 nor Windows-1252.', latin, foreign.index)
  return latin.replace(/[\x80-\x9F]/g, char => WINDOWS_1252.charAt(char.charCodeAt(0) - 0x80))
}

/** Drops a byte-order mark and gives every line a plain `\n`. */
export function normalizeText(text: string): string {
  return text.replace(/^\uFEFF+/, '').replace(/\r+\n|\r/g, '\n')
}

export function decode(bytes: Buffer, path: string): string {
  const order = utf16Order(bytes)
  const text = order
    ? new TextDecoder(order).decode(bytes)
    : isUtf8(bytes)
      ? bytes.toString('utf8')
      : decodeCodePage(bytes, path)
  if (text.includes('\0') || (order && bytes.length % 2)) {
    fail({
      code: 'ambiguous-encoding',
      message: 'The file is not text in UTF-8, UTF-16 or Windows-1252.',
      at: text.includes('\0') ? { file: { path, text }, offset: text.indexOf('\0') } : inFile(path),
      hint: SAVE_AS_UTF8,
    })
  }
  // Every output is UTF-8, so a charset that was true of the file would garble the email.
  const wasConverted = order || !isUtf8(bytes)
  return normalizeText(wasConverted ? text.replace(DECLARED_CHARSET, '$1utf-8') : text)
}

/** The one way in for every text file of a project. `wantedAt` is the place that asks for the file. */
export function readSource(root: string, file: string, limits: Limits, wantedAt?: Origin): SourceFile {
  const absolute = path.resolve(root, file)
  const name = displayPath(root, file)
  const attempt = <T>(read: () => T): T => {
    try {
      return read()
    } catch (error) {
      const reason = (error as NodeJS.ErrnoException).code === 'ENOENT' ? 'it does not exist' : messageOf(error)
      return fail({ code: 'unreadable-file', message: `Cannot read ${name}: ${reason}.`, at: wantedAt ?? inFile(name) })
    }
  }
  const { size } = attempt(() => statSync(absolute))
  enforce(limits, 'sourceSize', size, inFile(name))
  const bytes = attempt(() => readFileSync(absolute))
  return { path: name, text: decode(bytes, name) }
}
