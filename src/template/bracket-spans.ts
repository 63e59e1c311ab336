import type { ShieldedSpan } from '../syntax/scan.ts'
import { createToken } from '../syntax/shield.ts'

const LANDMARK =
  /<(\/?)(?::define|lib)[\s>]|<!--(?!\s*\[if\s)|\[\[(?:(?!\[\[|<\/(?::define|lib)).){1,1000}?\]\](?!\])/gis
const EMPTY_TAG = /^(?:"[^"]*"|'[^']*'|[^"'>])*\/>/
const MAX_TAG_LENGTH = 5000

/** Adds the `[[ ]]` that stand in a `<:define>` or a `<lib>` to a file's spans. Of two that overlap, the outer stays. */
export function withBracketSpans(text: string, spans: ShieldedSpan[]): ShieldedSpan[] {
  if (!/<(:define|lib)[\s>]/i.test(text)) return spans
  const all = [...spans]
  let depth = 0
  let commentEnd = 0
  let emptyTagEnd = 0
  for (const { 0: found, 1: slash, index } of text.matchAll(LANDMARK)) {
    if (found.startsWith('<') && index < commentEnd) continue
    if (found === '<!--') commentEnd = text.indexOf('-->', index + 2) + 1 || text.length
    else if (slash) depth = Math.max(0, depth - 1)
    else if (slash === '') {
      const emptyTag = EMPTY_TAG.exec(text.slice(index, index + MAX_TAG_LENGTH))?.[0]
      if (emptyTag) emptyTagEnd = index + emptyTag.length
      else depth++
    } else if (depth > 0 || index < emptyTagEnd) {
      const token = createToken('expression', `${index}:${found}`)
      all.push({ start: index, end: index + found.length, token, isLogic: false })
    }
  }
  let passed = 0
  return all
    .sort((a, b) => a.start - b.start)
    .filter(({ start, end }) => {
      if (start < passed) return false
      passed = end
      return true
    })
}
