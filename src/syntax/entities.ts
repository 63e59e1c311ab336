import { requirePackage } from '../project/require.ts'
import { escapeHtml } from '../runtime/markup.ts'

const decoder = (): typeof import('entities/decode') => requirePackage('entities/decode')

/** Escapes markup, but leaves the entities that it already has. */
export function escapeOnce(html: string): string {
  return html.replace(/[<>"']|&(?!#?\w+;)/g, escapeHtml)
}

export function decodeText(html: string): string {
  return html.includes('&') ? decoder().decodeHTML(html) : html
}

export function decodeAttribute(html: string): string {
  return html.includes('&') ? decoder().decodeHTMLAttribute(html) : html
}
