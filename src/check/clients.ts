import { fileURLToPath } from 'node:url'
import { fail, type Problem } from '../diagnostics/diagnostic.ts'
import { nearest } from '../diagnostics/suggest.ts'
import { escapeRegExp } from '../project/options.ts'
import { requirePackage } from '../project/require.ts'
import { splitList } from './options.ts'

/** A family and a platform, as in `outlook.windows`. */
export type Client = string

/** Test results by version: `y`, `n`, `a` (partly) or `u` (unknown), then footnotes such as `#2`. */
type Results = Record<string, string>

interface FeatureData {
  slug: string
  stats: Record<string, Record<string, Results>>
  notes_by_num: Record<string, string> | null
}

interface SupportData {
  nicenames: Record<'family' | 'platform', Record<string, string>>
  data: FeatureData[]
}

const DEFAULT_CLIENTS = splitList(`apple-mail.ios apple-mail.macos gmail.desktop-webmail gmail.ios gmail.android
  outlook.windows outlook.macos outlook.outlook-com outlook.ios outlook.android yahoo.desktop-webmail`)

// Compiling copies the caniemail package's data here.
const DATA_FILE = fileURLToPath(new URL('caniemail.json', import.meta.url))
const supportData = (): SupportData => requirePackage(DATA_FILE)

const familyOf = (client: Client): string => client.split('.')[0] as string
const platformOf = (client: Client): string => client.split('.')[1] as string

export const isGmail = (client: Client): boolean => familyOf(client) === 'gmail'
/** These render with Word, and read `[if mso]` comments. */
export const isWordBased = (client: Client): boolean => client.startsWith('outlook.windows')

function allClients(): Client[] {
  const clients = supportData().data.flatMap(({ stats }) =>
    Object.entries(stats).flatMap(([family, platforms]) => Object.keys(platforms).map(name => `${family}.${name}`)),
  )
  return [...new Set(clients)]
}

/** The clients that names such as `gmail`, `outlook.windows` and `*.ios` stand for. */
export function chooseClients(lists: readonly string[], code: Problem['code'], at?: Problem['at']): Client[] {
  const names = lists.flatMap(splitList)
  if (!names.length) return DEFAULT_CLIENTS
  const known = allClients()
  const chosen = names.flatMap(name => {
    const pattern = new RegExp(`^${name.split('*').map(escapeRegExp).join('.*')}(\\.|$)`, 'i')
    const matching = known.filter(client => pattern.test(client))
    if (matching.length) return matching
    const families = [...new Set(known.map(familyOf))]
    const suggestion = nearest(name, [...families, ...known])
    const relatives = known.filter(client => familyOf(client) === familyOf(name))
    const choices = (relatives.length ? relatives : families).join(', ')
    const hint = suggestion ? `Did you mean "${suggestion}"?` : `Use one of ${choices}.`
    return fail({ code, message: `There is no mail client "${name}".`, at, hint })
  })
  return [...new Set(chosen)]
}

/** Dates and years come in order. Version numbers do not, since an object puts its integer keys first. */
function latestOf(results: Results): string {
  const versions = Object.keys(results)
  if (!versions.some(version => /^\d{4}/.test(version)))
    versions.sort((a, b) => a.localeCompare(b, 'en', { numeric: true }))
  return results[versions.at(-1) as string] ?? 'u'
}

/** The clients whose last test failed a feature. Partial support fails too, if its footnote matches `caveat`. */
export function clientsLacking(slug: string, clients: readonly Client[], caveat?: RegExp): Client[] {
  const feature = supportData().data.find(one => one.slug === slug)
  return clients.filter(client => {
    const [verdict, ...notes] = latestOf(feature?.stats[familyOf(client)]?.[platformOf(client)] ?? {}).split(/\s*#/)
    return verdict === 'n' || notes.some(note => caveat?.test(feature?.notes_by_num?.[note] ?? ''))
  })
}

/** As in "Gmail and Outlook (Windows)". A family needs no platforms if all that are checked are meant. */
export function nameClients(clients: readonly Client[], checked: readonly Client[]): string {
  const { nicenames } = supportData()
  const names = [...new Set(clients.map(familyOf))].map(family => {
    const isMember = (client: Client): boolean => familyOf(client) === family
    const platforms = clients.filter(isMember).map(client => nicenames.platform[platformOf(client)])
    const name = nicenames.family[family] ?? family
    const isWhole = platforms.length > 1 && platforms.length === checked.filter(isMember).length
    return isWhole ? name : `${name} (${platforms.join(', ')})`
  })
  return names.length > 1 ? `${names.slice(0, -1).join(', ')} and ${names.at(-1)}` : names.join('')
}
