import { type Diagnostic, formatPlace } from '../diagnostics/diagnostic.ts'

/** What was found in one email file. */
export interface EmailFindings {
  source: string
  /** One for each locale and entry. The label is empty for a file that gives one email. */
  variants: { label: string; findings: readonly Diagnostic[] }[]
}

/** A loop or a collection can make one line wrong in a thousand ways, and one edit mends them all. */
const MAX_PER_PLACE = 10
const NAMES_SHOWN = 3

const placeOf = (finding: Diagnostic): string => `${finding.code} ${formatPlace(finding)}`
const keyOf = (finding: Diagnostic): string => `${placeOf(finding)} ${finding.message}`

function listSome(names: readonly string[]): string {
  const more = names.length > NAMES_SHOWN ? ` and ${names.length - NAMES_SHOWN} more` : ''
  return names.slice(0, NAMES_SHOWN).join(', ') + more
}

function byPlace(a: Diagnostic, b: Diagnostic): number {
  const byFile = (a.file ?? '').localeCompare(b.file ?? '', 'en')
  return byFile || (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0)
}

/** One email's findings, each once, in the order of the files' lines. */
export function withoutRepeats(findings: readonly Diagnostic[]): Diagnostic[] {
  const told = new Map<string, Set<string>>()
  const fresh = findings.filter(finding => {
    const messages = told.get(placeOf(finding)) ?? new Set()
    if (messages.has(finding.message) || messages.size >= MAX_PER_PLACE) return false
    return told.set(placeOf(finding), messages.add(finding.message))
  })
  return fresh.sort(byPlace)
}

/** Tells once what several emails or variants share, and adds to the hint which they are. */
export function gather(emails: readonly EmailFindings[]): Diagnostic[] {
  const told = new Map<string, { finding: Diagnostic; holders: string[] }>()
  for (const { source, variants } of emails) {
    const keys = variants.map(({ findings }) => new Set(findings.map(keyOf)))
    for (const finding of withoutRepeats(variants.flatMap(({ findings }) => findings))) {
      const key = keyOf(finding)
      const labels = variants.filter((_, index) => keys[index]?.has(key)).map(({ label }) => label)
      if (!told.has(key)) told.set(key, { finding, holders: [] })
      told.get(key)?.holders.push(labels.length < variants.length ? `${source} (${listSome(labels)})` : source)
    }
  }
  const findings = [...told.values()].map(({ finding, holders }) => {
    const isPlain = holders.length === 1 && [finding, ...finding.chain].some(({ file }) => file === holders[0])
    if (isPlain || !finding.file) return finding
    return { ...finding, hint: `${finding.hint ?? ''} Found in ${listSome(holders)}.`.trimStart() }
  })
  return findings.sort(byPlace)
}
