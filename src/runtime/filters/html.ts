import { escapeHtml, Safe } from '../markup.ts'
import { asHtml, asUnescaped, cellsOf, decodeEntities, replaceMatches } from './edit.ts'
import { squish, strip } from './text.ts'
import { asNumber, asText } from './values.ts'

export function markSafe(value: unknown): Safe {
  return new Safe(asText(value))
}

export function escapeMarkup(value: unknown): Safe {
  return new Safe(asHtml(value))
}

export function forceEscape(value: unknown): Safe {
  return new Safe(escapeHtml(asText(value)))
}

export function escapeOnlyOnce(value: unknown): Safe {
  if (value instanceof Safe) return value
  return new Safe(asText(value).replace(/[<>"']|&(?!(?:[a-z][a-z\d]*|#\d+|#x[\da-f]+);)/gi, escapeHtml))
}

/** The result is text, never markup. */
export function unescapeMarkup(value: unknown): string {
  return decodeEntities(asText(value))
}

export function newlineToBr(value: unknown): string | Safe {
  return replaceMatches(escapeMarkup(value), /\r?\n/g, () => new Safe('<br />\n'))
}

/** What is left of HTML is still HTML: its entities are kept, so that `&amp;` is not escaped twice. */
export function stripHtml(value: unknown): Safe {
  const cells = cellsOf(asText(value)).filter(cell => cell.text)
  return escapeOnlyOnce(cells.map(cell => cell.html).join(''))
}

export function stripTags(value: unknown, keepsLines?: unknown): string | Safe {
  if (!keepsLines) return squish(stripHtml(value))
  const lines = asText(strip(stripHtml(value))).replace(/^ +| +$/gm, '')
  const tidy = lines.replace(/ +/g, ' ').replaceAll('\r\n', '\n')
  return new Safe(tidy.replace(/\n{3,}/g, '\n\n'))
}

function linkTarget(word: string): string | undefined {
  if (/^https?:\/\/./.test(word)) return word
  if (/^[\w.!#$%&'*+/=?^`{|}~-]+@[a-z\d-]+(\.[a-z\d-]+)+$/i.test(word)) return `mailto:${word}`
  return /^www\.|^[\w.-]+\.(?:org|net|com)(?:[:/]|$)/.test(word) ? `http://${word}` : undefined
}

function linkWords(html: string, length: number, attributes: string): string {
  return html.replace(/\S+/g, written => {
    const text = decodeEntities(written)
    const [, before = '', word = '', after = ''] = /^([(<"']*)(.*?)([.,;:!?)>"']{0,4})$/s.exec(text) ?? []
    const target = linkTarget(word)
    if (!target) return written
    const [label, extra] = target.startsWith('mailto:') ? [word, ''] : [word.slice(0, length), attributes]
    return `${escapeHtml(before)}<a href="${escapeHtml(target)}"${extra}>${escapeHtml(label)}</a>${escapeHtml(after)}`
  })
}

export function urlize(value: unknown, length?: unknown, isNofollow?: unknown): Safe {
  let html = ''
  let run = ''
  let isInLink = false
  for (const cell of [...cellsOf(asHtml(value)), { html: '', text: '' }]) {
    if (cell.text) {
      run += cell.html
      continue
    }
    html += isInLink ? run : linkWords(run, asNumber(length) || Infinity, isNofollow ? ' rel="nofollow"' : '')
    html += cell.html
    run = ''
    if (/^<\/?a[\s>]/i.test(cell.html)) isInLink = !cell.html.startsWith('</')
  }
  return new Safe(html)
}

export function slugify(value: unknown, mode?: unknown, keepsCase?: unknown): string {
  const separators: Record<string, RegExp> = {
    none: /^$/g,
    raw: /\s+/g,
    ascii: /[^A-Za-z\d]+/g,
    pretty: /[^\p{M}\p{L}\p{Nd}._~!$&'()+,;=@]+/gu,
  }
  const text = mode === 'latin' ? withoutAccents(asUnescaped(value)) : asUnescaped(value)
  const dashed = text.replace(separators[asText(mode)] ?? /[^\p{M}\p{L}\p{Nd}]+/gu, '-')
  const slug = mode === 'none' ? text : dashed.replace(/^-|-$/g, '')
  return keepsCase ? slug : slug.toLowerCase()
}

function withoutAccents(text: string): string {
  const spelled: Record<string, string> = { æ: 'ae', ð: 'd', ø: 'o', ß: 'ss', œ: 'oe', þ: 'th', ł: 'l' }
  const bare = text.normalize('NFD').replace(/[\u0300-\u036f]/g, '')
  return bare.normalize().replace(/[æðøßœþł]/giu, letter => {
    const lower = letter.toLowerCase()
    return lower === letter ? asText(spelled[lower]) : asText(spelled[lower]).toUpperCase()
  })
}
