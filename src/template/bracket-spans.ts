import type { ShieldedSpan } from '../syntax/scan.ts'
import { createToken } from '../syntax/shield.ts'

const LANDMARK = /<(\/?)(?::define|lib)[\s>]|\[\[(?:(?!\[\[).){1,1000}?\]\](?!\])/gi

/** Adds the `[[ ]]` that stand in a `<:define>` or a `<lib>` to a file's spans. Of two that overlap, the outer stays. */
export function withBracketSpans(text: string, spans: ShieldedSpan[]): ShieldedSpan[] {
  if (!/<(:define|lib)[\s>]/i.test(text)) return spans
  const all = [...spans]
  let depth = 0
  for (const { 0: found, 1: slash, index } of text.matchAll(LANDMARK)) {
    if (slash !== undefined) depth += slash ? -1 : 1
    else if (depth > 0) {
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
