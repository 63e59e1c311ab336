import { type Diagnostic, formatPlace } from '../diagnostics/diagnostic.ts'

/** A loop or a collection can make one line wrong in a thousand ways, and one edit mends them all. */
const MAX_PER_PLACE = 10
const EMAILS_NAMED = 3

const emailOf = ({ chain, file }: Diagnostic): string => chain.at(-1)?.file ?? file ?? ''

function withOtherEmails(finding: Diagnostic, emails: ReadonlySet<string>): Diagnostic {
  const others = [...emails].slice(1)
  if (!others.length) return finding
  const more = others.length > EMAILS_NAMED ? ` and ${others.length - EMAILS_NAMED} more` : ''
  const note = `Also in ${others.slice(0, EMAILS_NAMED).join(', ')}${more}.`
  return { ...finding, hint: finding.hint ? `${finding.hint} ${note}` : note }
}

function byPlace(a: Diagnostic, b: Diagnostic): number {
  const byFile = (a.file ?? '').localeCompare(b.file ?? '', 'en')
  return byFile || (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0)
}

/** Tells each finding once, however many uses, emails and variants have it, in the order of the files' lines. */
export function withoutRepeats(findings: readonly Diagnostic[]): Diagnostic[] {
  const told = new Map<string, { finding: Diagnostic; emails: Set<string> }>()
  const counts = new Map<string, number>()
  for (const finding of findings) {
    const place = `${finding.code} ${formatPlace(finding)}`
    const [key, email] = [`${place} ${finding.message}`, emailOf(finding)]
    if (told.get(key)?.emails.add(email)) continue
    const count = counts.get(`${place} ${email}`) ?? 0
    counts.set(`${place} ${email}`, count + 1)
    if (count < MAX_PER_PLACE) told.set(key, { finding, emails: new Set([email]) })
  }
  return [...told.values()].map(({ finding, emails }) => withOtherEmails(finding, emails)).sort(byPlace)
}
