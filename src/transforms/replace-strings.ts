import { fail, messageOf } from '../diagnostics/diagnostic.ts'
import type { Origin } from '../diagnostics/origin.ts'
import { print } from '../syntax/print.ts'
import { unshield } from '../syntax/shield.ts'
import { type Email, reparse } from './email.ts'

export function toPattern(source: string, at?: Origin): RegExp {
  try {
    return new RegExp(source, 'gi')
  } catch (error) {
    return fail({ code: 'bad-config', message: `replaceStrings: ${messageOf(error)}`, at })
  }
}

function fillIn(replacement: unknown, match: RegExpExecArray): string {
  if (typeof replacement === 'function') return String(replacement(...match, match.index, match.input))
  return String(replacement).replace(/\$(?:(\d\d?)|<(\w+)>|([$&]))/g, (written, index, name, sign) => {
    if (sign) return sign === '$' ? '$' : match[0]
    if (name) return match.groups?.[name] ?? ''
    return Number(index) > 0 && Number(index) < match.length ? (match[Number(index)] ?? '') : written
  })
}

/** Runs all rules in one pass over the HTML, so that none sees what another has written. */
export function replaceStrings(email: Email): void {
  const rules = Object.entries(email.config.replaceStrings || {})
  if (!rules.length) return
  const html = unshield(print(email.tree))
  const searches = rules.map(([source, replacement]) => {
    const pattern = toPattern(source, { file: email.file })
    return { pattern, replacement, match: pattern.exec(html) }
  })

  let result = ''
  let passed = 0
  for (;;) {
    const [first] = searches.filter(({ match }) => match).sort((a, b) => (a.match?.index ?? 0) - (b.match?.index ?? 0))
    if (!first?.match) break
    const { match, replacement } = first
    result += html.slice(passed, match.index) + fillIn(replacement, match)
    passed = match.index + match[0].length
    const from = Math.max(passed, match.index + 1)
    for (const search of searches.filter(one => one.match && one.match.index < from)) {
      search.pattern.lastIndex = from
      search.match = search.pattern.exec(html)
    }
  }
  email.tree = reparse(result + html.slice(passed), email)
}
