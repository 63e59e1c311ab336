import { unshield } from '../syntax/shield.ts'

/** The longest line that SMTP carries, in bytes. */
export const SMTP_LINE_LIMIT = 998

export function hasLongLine(text: string, limit: number): boolean {
  return text.split('\n').some(line => line.length * 3 > limit && Buffer.byteLength(line) > limit)
}

const TAG = `<\\/?[a-zA-Z](?:="[^"]*"|='[^']*'|[^<>=]|=(?!["']))*>`
const COMMENT = '<!--(?:-?>|[\\s\\S]*?(?:-->|$))'
const MARKUP = new RegExp(
  `(<style\\b[^<>]*>)([\\s\\S]*?)(?=</style|$)|<!(?:--)?\\s{0,9}(?:<!)?\\[[^<\\]]*\\]|<![a-z][^<>]*>|(${TAG})|(${COMMENT})`,
  'gi',
)
const CSS_STRING = `"(?:\\\\.|[^"\\\\])*"|'(?:\\\\.|[^'\\\\])*'|&quot;.*?&quot;|url\\([^)]*\\)?|\\\\.|&#?\\w+;`
const CSS_BREAK = new RegExp(`${CSS_STRING}|[;{},]| `, 'g')

/** Marks a place for a line break. If a space follows, the break replaces it. */
const BREAK = '\uFDD2'

const markText = (text: string): string => text.replaceAll(' ', `${BREAK} `)

function markComment(comment: string): string {
  const hasText = comment.length > '<!---->'.length && comment.endsWith('-->')
  return hasText ? `${markText(comment.slice(0, -3))}${BREAK}-->` : markText(comment)
}

function markCss(css: string): string {
  return css.replace(CSS_BREAK, piece => (piece === ' ' ? `${BREAK} ` : piece.length === 1 ? piece + BREAK : piece))
}

function markTag(tag: string): string {
  const marked = tag.replace(
    /(?<![^\s"'])([^\s="']+)=(["'])([\s\S]*?)\2| /g,
    (piece, name?: string, quote = '', value = '') => {
      if (!name) return BREAK + piece
      const inside = /^style$/i.test(name)
        ? markCss(value)
        : /^(class|srcset|sizes)$/i.test(name)
          ? markText(value)
          : value
      return `${name}=${quote}${inside}${quote}`
    },
  )
  return marked.replace(/(?<!\/)>$/, `${BREAK}>`)
}

function markBreaks(html: string): string {
  let marked = ''
  let passed = 0
  for (const { 0: markup, 1: styleTag, 2: css = '', 3: tag, 4: comment, index } of html.matchAll(MARKUP)) {
    marked += markText(html.slice(passed, index))
    if (styleTag) marked += markTag(styleTag) + markCss(css)
    else if (tag) marked += markTag(tag)
    else marked += comment ? markComment(comment) : markup
    passed = index + markup.length
  }
  return marked + markText(html.slice(passed))
}

/**
 * Breaks long lines where it changes nothing: at a space in text or CSS, between attributes, or before a tag's `>`.
 * Text whose spaces are shown must be in tokens. Foreign tags count at their real length.
 */
export function wrapLines(html: string, limit: number): string {
  const parts: string[] = []
  let column = 0
  for (const segment of markBreaks(html).split(BREAK)) {
    const lines = unshield(segment).split('\n')
    const breaks = column > 0 && column + Buffer.byteLength(lines[0] as string) > limit
    const dropsSpace = breaks && segment.startsWith(' ')
    parts.push(breaks ? `\n${segment.slice(dropsSpace ? 1 : 0)}` : segment)
    const lastLine = Buffer.byteLength(lines.at(-1) as string)
    column = lines.length > 1 ? lastLine : (breaks ? -Number(dropsSpace) : column) + lastLine
  }
  return parts.join('')
}
