/**
 * A token stands for text that no stage may read or change, and carries that text inside itself:
 *
 *     U+FDD0  key  kind  text as hex  U+FDD1
 *
 * So it needs no table, equal tags give equal tokens, and it is a plain word to HTML, CSS and URL parsers.
 * The two ends are Unicode noncharacters. The key is random, so data cannot forge a token.
 */
const KEY = Math.random().toString(16).slice(2, 14).padEnd(12, '0')
const START = '\uFDD0'
const END = '\uFDD1'
const HEAD_LENGTH = START.length + KEY.length

const KINDS = {
  /** Another language's tag that prints something. */
  value: 'v',
  /** Another language's statement: a branch, a loop, an assignment, a comment. */
  logic: 'l',
  /** A tag in a template that may be an expression of ours. None outlives expansion. */
  expression: 'x',
  /** Our own markup, put out of a formatter's reach. */
  held: 'h',
  /** Escaped text from an email's input, whose last escaping depends on where it lands. None outlives expansion. */
  input: 'i',
} as const

export type TokenKind = keyof typeof KINDS

const pattern = (kinds: string): string => `${START}${KEY}[${kinds}][0-9a-f]*${END}`
const ANY = new RegExp(pattern('vlxhi'), 'g')
const ANY_CAPTURED = new RegExp(`(${pattern('vlxhi')})`)
const HELD = new RegExp(pattern('h'), 'g')

export function createToken(kind: TokenKind, text: string): string {
  return START + KEY + KINDS[kind] + Buffer.from(text).toString('hex') + END
}

export function tokenText(token: string): string {
  return Buffer.from(token.slice(HEAD_LENGTH + 1, -1), 'hex').toString()
}

export function isKind(token: string, kind: TokenKind): boolean {
  return token[HEAD_LENGTH] === KINDS[kind]
}

export function hasToken(text: string, kind?: TokenKind): boolean {
  return text.includes(kind ? START + KEY + KINDS[kind] : START)
}

export function startsWithToken(text: string): boolean {
  return text.startsWith(START)
}

/** Plain text at the even indexes, tokens at the odd ones. */
export function splitTokens(text: string): string[] {
  return hasToken(text) ? text.split(ANY_CAPTURED) : [text]
}

export function replaceTokens(text: string, replace: (token: string, offset: number) => string): string {
  return hasToken(text) ? text.replace(ANY, replace) : text
}

export function mapOutsideTokens(text: string, map: (plain: string) => string): string {
  if (!hasToken(text)) return map(text)
  return splitTokens(text)
    .map((piece, index) => (index % 2 ? piece : map(piece)))
    .join('')
}

export function releaseHeld(text: string): string {
  return text.replace(HELD, token => releaseHeld(tokenText(token)))
}

export function unshield(text: string): string {
  return replaceTokens(text, token => unshield(tokenText(token)))
}

/** Whether unshielded text still has a piece of a token, which means that something cut or rewrote one. */
export function hasTokenRemains(text: string): boolean {
  return text.includes(KEY)
}

/** Lets a library that changes case or percent-encodes work on text with tokens, and mends them afterwards. */
export function mendTokens(text: string): string {
  if (!text.toLowerCase().includes(KEY)) return text
  const bent = new RegExp(`(?:${START}|%EF%B7%90)(${KEY}[vlxh][0-9a-f]*)(?:${END}|%EF%B7%91)`, 'gi')
  return text.replace(bent, (_, body: string) => START + body.toLowerCase() + END)
}
