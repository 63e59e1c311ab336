import { messageOf } from '../diagnostics/diagnostic.ts'
import { TypedDate } from '../project/front-matter.ts'
import { Safe } from '../runtime/markup.ts'
import { escapeHtml } from '../syntax/entities.ts'
import { shieldTag } from '../syntax/foreign-logic.ts'
import { mapOutsideTokens, unshield } from '../syntax/shield.ts'
import { type Frame, originAt, type Spellings } from './frame.ts'
import { evaluate, type Foreign, type Interpolation, Missing, type Part } from './parts.ts'

/** Where a value lands, which decides how it is escaped. */
export type Place = 'text' | 'attribute' | 'style' | 'script'

const SUSPICIOUS = /\bundefined(?:px|\b)|\bNaN|\[object (?:Object|Promise)\]/
const TAG_LIKE = /<[a-z/!]/i

function isStructured(value: unknown): value is object {
  return typeof value === 'object' && !(value instanceof TypedDate) && !(value instanceof Safe)
}

export function textOf(value: unknown): string {
  if (typeof value === 'function') return textOf(value() ?? '')
  if (!isStructured(value) || 'then' in value) return String(value)
  return JSON.stringify(value)
}

function escaperFor(place: Place, isJson: boolean): (text: string) => string {
  if (place === 'style') return text => text.replaceAll('<', '\\3c ')
  if (!isJson || place === 'attribute') return escapeHtml
  if (place === 'script') return json => json.replaceAll('<', '\\u003c')
  return json => json.replace(/[&<>]/g, escapeHtml)
}

function spellingsOf(value: unknown, frame: Frame): Spellings | undefined {
  return frame.spellings?.get(value) ?? frame.run.matterSpellings.get(value)
}

/** A value as `{{ }}` prints it. A foreign tag inside is shielded, and escaped unless the author wrote it. */
export function writeEscaped(value: unknown, frame: Frame, place: Place): string {
  const spelt = place === 'style' ? undefined : spellingsOf(value, frame)?.escaped
  if (spelt !== undefined) return spelt
  const { dialect, authoredTags } = frame.run
  if (value instanceof Safe && place !== 'style') return dialect.finder.shield(value.html)
  const escapeText = escaperFor(place, isStructured(value))
  return dialect.finder.map(textOf(value), tag => shieldTag(authoredTags.has(tag) ? tag : escapeText(tag)), escapeText)
}

/** A value as `{{{ }}}` prints it. Data that `{{ }}` put into a prop stays escaped, even inside a longer string. */
export function writeRaw(value: unknown, frame: Frame): string {
  const spelt = spellingsOf(value, frame)?.markup
  if (spelt !== undefined) return spelt
  let html = frame.run.dialect.finder.shield(textOf(value))
  if (!TAG_LIKE.test(html)) return html
  for (const [text, { markup }] of [...(frame.spellings ?? []), ...frame.run.matterSpellings]) {
    if (typeof text !== 'string' || !TAG_LIKE.test(text)) continue
    html = html.replaceAll(frame.run.dialect.finder.shield(text), () => markup)
  }
  return html
}

export function foreignText({ parts }: Foreign, frame: Frame): string {
  return unshield(interpolate(parts, frame, 'text'))
}

function warnIfSuspicious(html: string, part: Interpolation, frame: Frame): void {
  const suspicious = SUSPICIOUS.exec(html)?.[0]
  if (!suspicious) return
  frame.run.report.warn({
    code: 'suspicious-value',
    message: `"${part.source}" puts "${suspicious}" into the email.`,
    at: originAt(frame, part.file, part.offset),
    hint: 'A value that it is made from is missing, or of another type.',
  })
}

/** What stands in for an interpolation without a value: as a rule, itself. */
export function missingText(part: Interpolation, missing: Missing, frame: Frame): string {
  if (missing.isOptional) return ''
  const missingLocal = part.isAlwaysOurs ? '' : (frame.run.expressions.missingLocal ?? '{local}')
  const written = foreignText(part.written, frame)
  if (part.isAlwaysOurs || (missing.looksOurs && missingLocal === '{local}')) {
    const reason = missing.error === undefined ? 'has no value' : `failed (${messageOf(missing.error)})`
    frame.run.report.warn({
      code: 'unresolved-expression',
      message: `${written} ${reason}, so it ${part.isAlwaysOurs ? 'prints nothing' : 'stays in the email as written'}.`,
      at: originAt(frame, part.file, part.offset),
      hint: part.isAlwaysOurs
        ? 'Pass it, or give it a default on the <:define> or <lib>.'
        : `Give it a fallback with "??", or write "@" before it if it is for another template language.`,
    })
  }
  warnIfSuspicious(String(missingLocal), part, frame)
  return String(missingLocal).replace('{local}', () => written)
}

export function writeValue(part: Interpolation, value: unknown, frame: Frame, place: Place): string {
  if (value instanceof Missing) {
    const text = missingText(part, value, frame)
    return text && frame.run.expressions.missingLocal === undefined
      ? shieldTag(text)
      : frame.run.dialect.finder.shield(text)
  }
  const html = part.isRaw ? writeRaw(value, frame) : writeEscaped(value, frame, place)
  // Prose straight from the data may well hold the word "undefined".
  const isProse = typeof value === 'string' && /^(page|input)\.[\w.]+$/.test(part.source) && /\w \w+ \w/.test(value)
  if (!isProse) warnIfSuspicious(html, part, frame)
  return html
}

/** Keeps data inside the CSS value that it is written into. */
export function confineToCssValue(css: string, before: string): string {
  if (!/\{[^{}]*:[^;{}]*$/.test(before.slice(-200))) return css
  return mapOutsideTokens(css, plain => plain.replace(/[{}]/g, brace => `\\${brace.charCodeAt(0).toString(16)} `))
}

export function interpolate(parts: readonly Part[], frame: Frame, place: Place): string {
  let html = ''
  for (const part of parts) {
    if (typeof part === 'string') html += part
    else if (part.kind === 'foreign') html += shieldTag(foreignText(part, frame))
    else {
      const written = writeValue(part, evaluate(part, frame), frame, place)
      html += place === 'style' && !part.isRaw ? confineToCssValue(written, html) : written
    }
  }
  return html
}
