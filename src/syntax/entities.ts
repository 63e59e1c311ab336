import { requirePackage } from '../project/require.ts'

const decoder = (): typeof import('entities/decode') => requirePackage('entities/decode')

const ESCAPES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#039;' }
const toEntity = (char: string): string => ESCAPES[char] as string

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, toEntity)
}

/** Escapes markup, but leaves the entities that it already has. */
export function escapeOnce(html: string): string {
  return html.replace(/[<>"']|&(?!#?\w+;)/g, toEntity)
}

export function decodeText(html: string): string {
  return html.includes('&') ? decoder().decodeHTML(html) : html
}

export function decodeAttribute(html: string): string {
  return html.includes('&') ? decoder().decodeHTMLAttribute(html) : html
}
