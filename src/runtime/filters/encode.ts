import { asUnescaped } from './edit.ts'
import { asNumber, entriesOf, isRecord } from './values.ts'

/** Nunjucks' form: `%20` for a space, and a query string for an object or a list of pairs. */
export function urlEncodeComponent(value: unknown): string {
  if (!isRecord(value) && !Array.isArray(value)) return encodeURIComponent(asUnescaped(value))
  const pairs: unknown[][] = Array.isArray(value) ? value : entriesOf(value)
  return pairs.map(pair => pair.map(part => encodeURIComponent(asUnescaped(part))).join('=')).join('&')
}

export function urlEncode(value: unknown): string {
  return encodeURIComponent(asUnescaped(value)).replaceAll('%20', '+')
}

export function urlDecode(value: unknown): string {
  return asUnescaped(value)
    .replaceAll('+', ' ')
    .replace(/(?:%[\da-f]{2})+/gi, decodeURIComponent)
}

export function cgiEscape(value: unknown): string {
  return urlEncode(value).replace(/[!'()*]/g, char => `%${char.charCodeAt(0).toString(16).toUpperCase()}`)
}

export function uriEscape(value: unknown): string {
  return encodeURI(asUnescaped(value)).replace(/%5[BD]/g, decodeURIComponent)
}

export function base64Encode(value: unknown): string {
  return btoa(Array.from(new TextEncoder().encode(asUnescaped(value)), byte => String.fromCharCode(byte)).join(''))
}

export function base64Decode(value: unknown): string {
  return new TextDecoder().decode(Uint8Array.from(atob(asUnescaped(value)), char => char.charCodeAt(0)))
}

export function base64UrlEncode(value: unknown): string {
  return base64Encode(value).replaceAll('+', '-').replaceAll('/', '_')
}

export function base64UrlDecode(value: unknown): string {
  return base64Decode(asUnescaped(value).replaceAll('-', '+').replaceAll('_', '/'))
}

/** `<` is written as an escape, so that data cannot end the script that the JSON stands in. */
export function toJson(value: unknown, indentation?: unknown): string | undefined {
  const space = typeof indentation === 'string' ? indentation : asNumber(indentation)
  return JSON.stringify(value, null, space)?.replaceAll('<', '\\u003c')
}
