import type { Diagnostic } from '../diagnostics/diagnostic.ts'
import { escapeRegExp } from '../project/options.ts'

const MASK = '***'
const LOGIN_IN_URL = /(\bsmtps?:\/\/)\S*@/gi
const SECRET_IN_CODE = /(\b(?:pass|password|\w*(?:secret|token|key))["']?\s*[:=]\s*(["'`])).*?(?<!\\)\2/gi
/** A shorter one would match ordinary words and numbers, so it is masked only where it stands alone. */
const SHORTEST_INSIDE_WORDS = 6

/** The forms in which a server might echo a login. */
export function secretsOf(auth: Record<string, unknown> = {}): string[] {
  const base64 = (text: string): string => Buffer.from(text).toString('base64')
  const values = Object.entries(auth).flatMap(([key, value]) =>
    value && typeof value === 'string' && /pass|secret|token|key/i.test(key) ? value : [],
  )
  return values.flatMap(value => [base64(`\0${auth.user}\0${value}`), base64(value), encodeURIComponent(value), value])
}

export function withoutSecrets(text: string, secrets: readonly string[] = []): string {
  let result = text.replace(LOGIN_IN_URL, `$1${MASK}@`)
  for (const secret of secrets) {
    const pattern = escapeRegExp(secret)
    const isShort = secret.length < SHORTEST_INSIDE_WORDS
    result = result.replace(new RegExp(isShort ? `(?<!\\w)${pattern}(?!\\w)` : pattern, 'g'), MASK)
  }
  return result
}

/** A code frame may show a config's transport, and a message a URL that was typed in the wrong place. */
export function maskDiagnostic(diagnostic: Diagnostic): Diagnostic {
  const { message, frame } = diagnostic
  return {
    ...diagnostic,
    message: withoutSecrets(message),
    frame: frame && withoutSecrets(frame).replace(SECRET_IN_CODE, `$1${MASK}$2`),
  }
}
