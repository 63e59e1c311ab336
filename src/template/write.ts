import { fail, messageOf } from '../diagnostics/diagnostic.ts'
import type { Origin } from '../diagnostics/origin.ts'
import { TypedDate } from '../project/front-matter.ts'
import { inScript } from '../runtime/input.ts'
import { escapeHtml, Safe } from '../runtime/markup.ts'
import { shieldTag } from '../syntax/foreign-logic.ts'
import { mapOutsideTokens, unshield } from '../syntax/shield.ts'
import { type Frame, originAt, type Spellings } from './frame.ts'
import { isHole } from './input/term.ts'
import { evaluate, type Foreign, type Interpolation, Missing, type Part } from './parts.ts'

/** Where a value lands, which decides how it is escaped. */
export type Place = 'text' | 'attribute' | 'style' | 'script'

const SUSPICIOUS = /undefined|(?<![A-Za-z\d+/]{8})NaN|\[object (?:Object|Promise)\]/
const TAG_LIKE = /<[a-z/!]/i

function isStructured(value: unknown): value is object {
  return typeof value === 'object' && !(value instanceof TypedDate) && !(value instanceof Safe)
}

export function textOf(value: unknown): string {
  if (typeof value === 'function') return textOf(value() ?? '')
  if (!isStructured(value) || isHole(value) || 'then' in value) return String(value)
  const json = JSON.stringify(value)
  // A date is its text, without the quotes that JSON puts around it.
  return json.startsWith('"') ? JSON.parse(json) : json
}

/** A script does not decode entities. Maizzle writes them there all the same, and its projects may count on that. */
const isScriptString = (place: Place, { run }: Frame): boolean => place === 'script' && !run.dialect.spelling.isLenient

function escaperFor(place: Place, isJson: boolean, frame: Frame): (text: string) => string {
  if (place === 'style') return text => text.replaceAll('<', '\\3c ')
  if (!isJson && isScriptString(place, frame)) return text => inScript(text, '')
  if (!isJson || place === 'attribute') return escapeHtml
  if (place === 'script') return json => json.replaceAll('<', '\\u003c')
  return json => json.replace(/[&<>]/g, escapeHtml)
}

function spellingsOf(value: unknown, frame: Frame): Spellings | undefined {
  return frame.spellings?.get(value) ?? frame.run.matterSpellings.get(value)
}

function writeHoles(value: unknown, isRaw: boolean, frame: Frame, place: Place): string | undefined {
  const { holes, at } = frame.run
  if (!holes?.holdsHoles(value)) return undefined
  return holes.print(value, isRaw, at as Origin, (part, staysRaw) =>
    staysRaw ? writeRaw(part, frame) : writeEscaped(part, frame, place),
  )
}

/** A value as `{{ }}` prints it. A foreign tag inside is shielded, and escaped unless the author wrote it. */
export function writeEscaped(value: unknown, frame: Frame, place: Place): string {
  const spelt = place === 'style' || isScriptString(place, frame) ? undefined : spellingsOf(value, frame)?.escaped
  if (spelt !== undefined) return spelt
  const { dialect, authoredTags, bound } = frame.run
  if (value instanceof Safe && place !== 'style') return dialect.finder.shield(value.html)
  const escapeText = escaperFor(place, isStructured(value), frame)
  const write = (text: string): string =>
    dialect.finder.map(text, tag => shieldTag(authoredTags.has(tag) ? tag : escapeText(tag)), escapeText)
  return writeHoles(value, false, frame, place) ?? bound?.mark(value, write) ?? write(textOf(value))
}

/** A value as `{{{ }}}` prints it. Data that `{{ }}` put into a prop stays escaped, even inside a longer string. */
export function writeRaw(value: unknown, frame: Frame): string {
  const spelt = spellingsOf(value, frame)?.markup ?? writeHoles(value, true, frame, 'text')
  if (spelt !== undefined) return spelt
  let html = frame.run.dialect.finder.shield(textOf(value))
  if (!TAG_LIKE.test(html)) return html
  for (const [text, { markup }] of [...(frame.spellings ?? []), ...frame.run.matterSpellings]) {
    if (typeof text !== 'string' || !TAG_LIKE.test(text)) continue
    html = html.replaceAll(frame.run.dialect.finder.shield(text), () => markup)
  }
  return html
}

export function foreignText({ parts, wrapped }: Foreign, frame: Frame): string {
  if (wrapped && wrapped.name !== 'site' && wrapped.name in frame.scope) {
    frame.run.report.warn({
      code: 'unresolved-expression',
      message: 'This expression runs over several lines, so it stays in the email as written.',
      at: originAt(frame, wrapped.file, wrapped.offset),
      hint: 'Put it on one line, or write "@" before it if it is for another template language.',
    })
  }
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

const ENCODED_TAG = /%7B%7B|%7B%25|\*%7C|%3C%25/i

/** Filters spare another language's tag in a prop. JavaScript's own methods cannot know of it. */
function warnIfDamaged(text: string, part: Interpolation, frame: Frame): void {
  const { authoredTags, dialect, report } = frame.run
  const forms = [...(ENCODED_TAG.test(text) ? authoredTags : [])].map(tag => [tag, encodeURIComponent(tag)] as const)
  let damaged = forms.find(([, encoded]) => text.includes(encoded))?.[0]
  dialect.finder.map(text, tag => {
    if (!authoredTags.has(tag)) damaged ??= [...authoredTags].find(one => one.toLowerCase() === tag.toLowerCase())
    return tag
  })
  if (!damaged) return
  report.warn({
    code: 'damaged-foreign-tag',
    message: `"${part.source}" holds a changed copy of ${damaged}, which another template language fills in later.`,
    at: originAt(frame, part.file, part.offset),
    hint: "Change the value with that language's own means.",
  })
}

const isAbsence = (error: unknown): boolean =>
  error === undefined || /^Cannot read properties of/.test(messageOf(error))

/** What stands in for an interpolation without a value: as a rule, itself. */
export function missingText(part: Interpolation, missing: Missing, frame: Frame): string {
  if (frame.run.bound?.lacks(part.source, frame.scope)) {
    fail({
      code: 'send-time-value',
      message: `${part.source} ${isAbsence(missing.error) ? 'is missing' : `failed (${messageOf(missing.error)})`}.`,
      at: originAt(frame, part.file, part.offset),
      hint: 'Add it to the input, or put it under an <if>.',
    })
  }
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

/** Prose straight from the data may well hold the word "undefined". */
function isProse({ source }: Interpolation, value: unknown): boolean {
  return typeof value === 'string' && /^(?!attr\.|data\.)\w+\.[\w.]+$/.test(source) && /\w \w+ \w/.test(value)
}

export function writeValue(part: Interpolation, value: unknown, frame: Frame, place: Place): string {
  if (value instanceof Missing) {
    const text = missingText(part, value, frame)
    return text && frame.run.expressions.missingLocal === undefined
      ? shieldTag(text)
      : frame.run.dialect.finder.shield(text)
  }
  const isJson = place === 'script' && /\|\s*(json|jsonify|dump|inspect)(\(.*\))?$/.test(part.source)
  const html = part.isRaw || isJson ? writeRaw(value, frame) : writeEscaped(value, frame, place)
  if (typeof value === 'string' && frame.run.authoredTags.size) warnIfDamaged(value, part, frame)
  if (SUSPICIOUS.test(html) && !isProse(part, value)) warnIfSuspicious(html, part, frame)
  return html
}

/** Keeps data inside the CSS string or value that it is written into. */
export function confineToCssValue(css: string, before: string): string {
  const value = /\{[^{}]*:([^;{}]*)$/.exec(before.slice(-200))?.[1]
  if (value === undefined) return css
  const isInString = /["']/.test(value.replace(/"[^"]*"|'[^']*'/g, ''))
  const special = isInString ? /["'\n]|\\(?!3c )/g : /[{}]/g
  return mapOutsideTokens(css, plain => plain.replace(special, char => `\\${char.charCodeAt(0).toString(16)} `))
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
