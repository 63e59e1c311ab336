import { escapeRegExp } from '../project/options.ts'
import { shieldTag } from './foreign-logic.ts'

export type Delimiters = readonly [open: string, close: string]

export interface Span {
  start: number
  end: number
}

interface Syntax {
  /** A regular expression without capturing groups, for the opening or, without `close`, for the whole tag. */
  opening: string
  open?: string
  close?: string
  /** The tag is code or a comment, and may hold markup. In other tags, markup means that the opening was a stray. */
  holdsMarkup?: boolean
  /** Refuses a look-alike by its inside. */
  unless?: RegExp
}

function delimited([open, close]: Delimiters, more: Partial<Syntax> = {}): Syntax {
  return { opening: escapeRegExp(open), open, close, ...more }
}

const BLADE_CALLS = `if|elseif|unless|isset|empty|foreach|forelse|for|while|switch|case|include\\w*|each|extends|section|yield
  |component|slot|push|prepend|stack|can|cannot|auth|guest|env|lang|choice|json|class|style|checked|selected|php|props
  |disabled|readonly|required|error|canany|elsecan\\w*|hasSection|session|inject`
const BLADE_WORDS = `else|empty|break|continue|default|auth|guest|production|once|parent|show|stop|verbatim
  |end(?:error|canany|session|if|unless|isset|empty|foreach|forelse|for|while|switch|section|component|slot|push|prepend|can|cannot|auth|guest|env|production|once|verbatim)`
const compact = (list: string): string => list.replace(/\s/g, '')

/** Where two openings start at one place, the first listed wins. */
const BUILT_IN: readonly Syntax[] = [
  delimited(['{{!--', '--}}'], { opening: '\\{\\{~?!--', holdsMarkup: true }),
  delimited(['{{--', '--}}'], { holdsMarkup: true }),
  delimited(['{{{{', '}}}}']),
  delimited(['{{{', '}}}']),
  delimited(['{{', '}}']),
  delimited(['{%', '%}']),
  // Not the CSS of `@media (…){#id{…}}`.
  delimited(['{#', '#}'], { holdsMarkup: true, unless: /^\S[^{}]*[{}]/ }),
  delimited(['{!!', '!!}']),
  delimited(['{$', '}'], { opening: '\\{\\$(?=[a-zA-Z_])', unless: /\n/ }),
  // In `${{ price }}` and `#{{ id }}`, the sign is only text.
  delimited(['${', '}'], { opening: '\\$\\{(?![{%])' }),
  delimited(['#{', '}'], { opening: '#\\{(?![{%])', unless: /\n/ }),
  delimited(['<%', '%>'], { holdsMarkup: true }),
  delimited(['<?', '?>'], { holdsMarkup: true }),
  delimited(['<#--', '-->'], { holdsMarkup: true }),
  { opening: `</?[#@][a-zA-Z](?:"[^"\\n]*"|'[^'\\n]*'|\\((?:[^()\\n]|\\([^()\\n]*\\))*\\)|[^<>"'(]){0,1000}>` },
  { opening: '\\[/?#(?:if|elseif|else|list|assign|include|macro|sep|items)\\b[^\\]\\n]{0,1000}\\]' },
  { opening: '<<[a-zA-Z_][\\w .-]{0,100}>>' },
  delimited(['*|', '|*'], { unless: /\n/ }),
  delimited(['%%[', ']%%'], { holdsMarkup: true }),
  delimited(['%%=', '=%%'], { holdsMarkup: true }),
  { opening: '%%[a-zA-Z_][\\w .:-]{0,100}%%' },
  delimited(['[%', '%]']),
  delimited(['@php', '@endphp'], { opening: '(?<![\\w@])@php(?=\\s+[^\\s(])', holdsMarkup: true }),
  delimited(['(', ')'], { opening: `(?<![\\w@])@(?:${compact(BLADE_CALLS)}) ?\\(`, holdsMarkup: true }),
  // An app's own directive, known by the PHP variable that it is given.
  delimited(['(', ')'], { opening: '(?<![\\w@])@[a-zA-Z]\\w{0,40}\\((?=!?\\$)', holdsMarkup: true }),
  { opening: `(?<![\\w@/])@(?:${compact(BLADE_WORDS)})(?![\\w.-])` },
]

/** How far a tag with nested brackets is followed. The bound keeps a run of unclosed openings linear. */
const MAX_NESTED_LENGTH = 2000
const BRACKETS: Record<string, string> = { '}': '{', ')': '(', ']': '[' }

/** `indexOf` for positions that only grow: each stretch of the text is searched once for each needle. */
function createSearch(text: string): (needle: string, from: number) => number {
  const found = new Map<string, number>()
  return (needle, from) => {
    let index = found.get(needle)
    if (index === undefined || (index !== -1 && index < from)) {
      index = text.indexOf(needle, from)
      found.set(needle, index)
    }
    return index
  }
}

/** Finds the closing of `{{ f({ a: { b: '}}' } }) }}`, past brackets and strings. */
function balancedClose(text: string, from: number, close: string): number {
  const closing = close.charAt(0)
  const opening = BRACKETS[closing]
  let depth = 0
  let quote = ''
  for (let index = from; index < Math.min(text.length, from + MAX_NESTED_LENGTH); index++) {
    const char = text[index]
    if (quote) {
      if (char === '\\') index++
      else if (char === quote) quote = ''
      else if (char === '\n' || (char === '>' && text[index - 1] === '"')) return -1
    } else if (depth === 0 && text.startsWith(close, index)) return index
    else if (char === '"' || char === "'") quote = char
    else if (char === opening) depth++
    else if (char === closing && --depth < 0) return -1
  }
  return -1
}

function holdsTags(inside: string): boolean {
  const tag = /<\/[a-z]|<[a-z][^<>]*\/>/i
  return tag.test(inside) && tag.test(inside.replace(/"[^"\n]*"|'[^'\n]*'|`[^`]*`/g, ''))
}

/** Finds the tags of template languages in text, in time linear in its length. */
export class TagFinder {
  readonly #syntaxes: Syntax[]
  readonly #openings: RegExp

  constructor(more: readonly Delimiters[] = []) {
    const isNew = ([open, close]: Delimiters): boolean => !BUILT_IN.some(s => s.open === open && s.close === close)
    const added = more.filter(isNew).sort((a, b) => b[0].length - a[0].length)
    this.#syntaxes = [...added.map(pair => delimited(pair)), ...BUILT_IN]
    this.#openings = new RegExp(this.#syntaxes.map(({ opening }) => `(${opening})`).join('|'), 'g')
  }

  find(text: string): Span[] {
    const spans: Span[] = []
    const openings = this.#openings
    let search: ReturnType<typeof createSearch> | undefined
    openings.lastIndex = 0
    for (let match = openings.exec(text); match; match = openings.exec(text)) {
      search ??= createSearch(text)
      const start = match.index
      const syntax = this.#syntaxes[match.findIndex((group, index) => index > 0 && group !== undefined) - 1] as Syntax
      const end = endOfTag(text, openings.lastIndex, syntax, search)
      if (end !== -1) spans.push({ start, end })
      openings.lastIndex = end === -1 ? start + 1 : end
    }
    return spans
  }

  /** Maps the tags in `text`, and the text between them. */
  map(
    text: string,
    mapTag: (tag: string, offset: number) => string,
    mapText = (plain: string): string => plain,
  ): string {
    let result = ''
    let passed = 0
    for (const { start, end } of this.find(text)) {
      result += mapText(text.slice(passed, start)) + mapTag(text.slice(start, end), start)
      passed = end
    }
    return result + mapText(text.slice(passed))
  }

  shield(text: string): string {
    return this.map(text, shieldTag)
  }
}

function endOfTag(text: string, from: number, syntax: Syntax, search: ReturnType<typeof createSearch>): number {
  const { open, close, holdsMarkup, unless } = syntax
  if (open === undefined || close === undefined) return from
  let closeAt = search(close, from)
  if (closeAt === -1) return -1

  const reopenAt = open === close ? -1 : search(open, from)
  const isReopened = reopenAt !== -1 && reopenAt < closeAt
  const bracket = BRACKETS[close.charAt(0)]
  const mayNest = bracket && (isReopened || /[{(["']/.test(text.slice(from, closeAt)))
  const balanced = mayNest && closeAt - from < MAX_NESTED_LENGTH ? balancedClose(text, from, close) : -1
  if (balanced !== -1) closeAt = balanced
  // `<%` or `<?` in a string of the code opens nothing.
  else if (isReopened && !(holdsMarkup && /["']/.test(text.charAt(reopenAt - 1)))) return -1

  const inside = text.slice(from, closeAt)
  if (unless?.test(inside) || (!holdsMarkup && holdsTags(inside))) return -1
  return closeAt + close.length
}
