const ESCAPES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#039;' }

const NEEDS_ESCAPE = /[&<>"']/

/** Written as a loop, since this is most of what a compiled email does. */
export function escapeHtml(text: string): string {
  if (!NEEDS_ESCAPE.test(text)) return text
  let html = ''
  let passed = 0
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index)
    if (code !== 38 && code !== 60 && code !== 62 && code !== 34 && code !== 39) continue
    html += text.slice(passed, index) + ESCAPES[text.charAt(index)]
    passed = index + 1
  }
  return html + text.slice(passed)
}

/** HTML that a filter such as `safe` has made, and that is not escaped again. */
export class Safe {
  readonly html: string

  constructor(html: string) {
    this.html = html
  }

  toString(): string {
    return this.html
  }

  toJSON(): string {
    return this.html
  }
}
