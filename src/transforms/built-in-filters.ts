import { mapOutsideTokens } from '../syntax/shield.ts'

export type Filter = (html: string, argument: string) => string

/** Changes the text between foreign tags. */
const betweenTags =
  (filter: Filter): Filter =>
  (html, argument) =>
    mapOutsideTokens(html, plain => filter(plain, argument))

const changeCase = (change: (text: string) => string): Filter =>
  betweenTags(html => html.replace(/&#?\w+;|[^&]+/g, piece => (piece.startsWith('&') ? piece : change(piece))))

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&#34;', "'": '&#39;' }
const CHARACTERS: Record<string, string> = {
  amp: '&',
  lt: '<',
  gt: '>',
  quot: '"',
  '#34': '"',
  '#39': "'",
  '#039': "'",
}
const escapeText = (text: string): string => text.replace(/[&<>"']/g, char => ENTITIES[char] as string)
const unescapeText = (html: string): string =>
  html.replace(/&(amp|lt|gt|quot|#34|#0?39);/g, (_, name) => CHARACTERS[name] as string)

/** What a reader sees as one character each. */
const characters = (html: string): string[] => html.match(/&#?\w+;|[\s\S]/gu) ?? []

const arithmetic =
  (operate: (value: number, operand: number) => number): Filter =>
  (html, argument) =>
    html.trim() ? String(operate(Number.parseFloat(html), Number.parseFloat(argument))) : html

function truncate(units: string[], separator: string, argument: string): string {
  const [count = '', tail] = argument.split(/,(.*)/s)
  const length = Number.parseInt(count, 10)
  return units.length > length ? units.slice(0, length).join(separator) + (tail || '...') : units.join(separator)
}

function splitReplacement(argument: string): [string, string] {
  const [search = '', replacement = ''] = argument.split('|')
  return [search, replacement]
}

function replaceFirst(html: string, search: string, replacement: string): string {
  let isDone = false
  return mapOutsideTokens(html, plain => {
    if (isDone || !plain.includes(search)) return plain
    isDone = true
    return plain.replace(search, replacement)
  })
}

/** These work on text that holds foreign tags, and leave the tags alone. */
export const TEXT_FILTERS: Readonly<Record<string, Filter>> = {
  append: (html, argument) => html + argument,
  prepend: (html, argument) => argument + html,
  uppercase: changeCase(text => text.toUpperCase()),
  lowercase: changeCase(text => text.toLowerCase()),
  capitalize: html => html.replace(/^\s*\p{L}/u, first => first.toUpperCase()),
  trim: html => html.trim(),
  lstrip: html => html.trimStart(),
  rstrip: html => html.trimEnd(),
  'strip-newlines': html => html.replaceAll('\n', ''),
  'newline-to-br': html => html.replaceAll('\n', '<br>'),
  escape: escapeText,
  'escape-once': html => escapeText(unescapeText(html)),
  unescape: unescapeText,
  remove: betweenTags((html, pattern) => html.replace(new RegExp(pattern, 'g'), '')),
  replace: betweenTags((html, argument) => {
    const [pattern, replacement] = splitReplacement(argument)
    return html.replace(new RegExp(pattern, 'g'), replacement)
  }),
  'remove-first': (html, search) => replaceFirst(html, search, ''),
  'replace-first': (html, argument) => replaceFirst(html, ...splitReplacement(argument)),
  'url-encode': betweenTags(html => encodeURIComponent(html).replaceAll('%20', '+')),
  'url-decode': betweenTags(html => decodeURIComponent(html.replaceAll('+', ' ')).replace(/[<>]/g, escapeText)),
}

/** These count or calculate, which cannot be done before another language has filled in its tags. */
export const MEASURING_FILTERS: Readonly<Record<string, Filter>> = {
  plus: arithmetic((a, b) => a + b),
  minus: arithmetic((a, b) => a - b),
  multiply: arithmetic((a, b) => a * b),
  times: arithmetic((a, b) => a * b),
  'divide-by': arithmetic((a, b) => a / b),
  modulo: arithmetic((a, b) => a % b),
  ceil: arithmetic(Math.ceil),
  floor: arithmetic(Math.floor),
  round: arithmetic(Math.round),
  size: html => String(characters(html).length),
  slice: (html, argument) => {
    const [start, end] = argument.split(',')
    return characters(html)
      .slice(Number(start), end ? Number(end) : undefined)
      .join('')
  },
  truncate: (html, argument) => truncate(characters(html), '', argument),
  'truncate-words': (html, argument) => truncate(html.split(' '), ' ', argument),
}
