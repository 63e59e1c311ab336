import { escapeHtml, Safe } from './markup.ts'

/** A value that an email cannot do without. `name` is how the template names it. */
export function required<T>(value: T, name: string): NonNullable<T> {
  if (value === undefined || value === null) throw new TypeError(`${name} is missing.`)
  return value
}

export function requiredList(value: unknown, name: string): unknown[] {
  if (!Array.isArray(required(value, name))) throw new TypeError(`${name} must be a list.`)
  return value as unknown[]
}

export function requiredChoice(value: unknown, choices: unknown[], name: string): unknown {
  const found = choices.find(choice => String(choice) === String(required(value, name)))
  if (found === undefined) throw new TypeError(`${name} must be one of ${choices.join(', ')}.`)
  return found
}

export function inputText(value: unknown, name: string): string {
  if (typeof value === 'string') return value
  if (Number.isNaN(required(value, name))) throw new TypeError(`${name} is not a number.`)
  if (typeof value !== 'object' || value instanceof Safe) return String(value)
  const json = JSON.stringify(value)
  return json.startsWith('"') ? JSON.parse(json) : json
}

export function inHtml(value: unknown, name: string): string {
  if (typeof value === 'string') return escapeHtml(value)
  return value instanceof Safe ? value.html : escapeHtml(inputText(value, name))
}

export function inAttribute(value: unknown, name: string): string {
  return value instanceof Safe ? escapeHtml(withoutMarkup(value.html)) : inHtml(value, name)
}

export function inComment(value: unknown, name: string): string {
  return inAttribute(value, name).replace(/-(?=-|$)/g, '&#45;')
}

export function withoutMarkup(html: string): string {
  const characters: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', nbsp: ' ' }
  return html
    .replace(/<(br|\/p|\/li|\/tr|\/div|\/h\d)\b[^>]*>\n?/gi, '\n')
    .replace(/<[^>]*>/g, '')
    .replace(/&(?:#(\d{1,5})|(\w+));/g, (entity, code, word) =>
      code ? String.fromCharCode(code) : (characters[word] ?? entity),
    )
}

export function inPlainText(value: unknown, name: string): string {
  return value instanceof Safe ? withoutMarkup(value.html) : inputText(value, name)
}

export function fromHtml(value: unknown, name: string): string {
  return withoutMarkup(inputText(value, name))
}

export function inPlainUrl(value: unknown, name: string): string {
  return withoutScript(inPlainText(value, name))
}

export function onOneLine(subject: string): string {
  return subject.replace(/\s*[\n-\r\x85\u2028\u2029]\s*/g, ' ').trim()
}

export function inUrlQuery(value: unknown, name: string): string {
  // Half of a surrogate pair has no encoding.
  const text = inPlainText(value, name).replace(/\p{Cs}/gu, '\uFFFD')
  return encodeURIComponent(text).replace(/[!'()*]/g, char => `%${char.charCodeAt(0).toString(16).toUpperCase()}`)
}

/** A colon is encoded, so that two values cannot spell a scheme between them. */
export function inUrlPath(value: unknown, name: string): string {
  return inUrlQuery(value, name).replace(/%(2F|40|2B|2C|3D)/g, decodeURIComponent)
}

export function inUrlHost(value: unknown, name: string): string {
  return inUrlPath(value, name).replaceAll('%3A', ':')
}

export function inUrl(value: unknown, name: string): string {
  return withoutScript(inAttribute(value, name))
}

/** A whole URL, where a quote, a bracket or a space would end it. */
export function inUrlList(value: unknown, name: string): string {
  return withoutScript(inPlainText(value, name)).replace(/["'()<>\\\s]/g, char => inUrlQuery(char, name))
}

/** A URL that would run code becomes `#`. Browsers skip spaces and control characters in a scheme. */
export function withoutScript(url: string): string {
  const runs = /^(javascript:|vbscript:|data:(?!image\/(png|gif|jpeg|webp)))/i
  return !url.startsWith('http') && runs.test(url.replace(/[^!-~]/g, '')) ? '#' : url
}

/** Colours, sizes and font names pass. Whatever else could end the value, or load something, is escaped. */
export function inCss(value: unknown, name: string): string {
  const text = inPlainText(value, name)
  const rest = text.replace(/\b(rgb|hsl)a?\([\w\s%.,/-]*\)|'[\w -]*'|"[\w -]*"/g, '')
  const special = /[^\w #%.,+/\xA0-\uFFFF-]/g
  return rest.search(special) === -1 ? text : text.replace(special, char => `\\${char.charCodeAt(0).toString(16)} `)
}

/** An object is JSON, and any other value is the inside of a string. */
export function inScript(value: unknown, name: string): string {
  const text = inPlainText(value, name)
  const json = typeof value === 'object' && /^[[{]/.test(text) ? text : JSON.stringify(text).slice(1, -1)
  return json.replace(/[<>'`\u2028\u2029]/g, char => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`)
}
