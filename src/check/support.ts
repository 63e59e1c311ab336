import { type Client, clientsLacking, nameClients } from './clients.ts'
import type { Finding, Subject } from './subject.ts'

/** Something whose absence breaks an email. What only makes one prettier, such as round corners, is never listed. */
export interface Feature {
  /** Its name in the caniemail data. */
  slug: string
  name: string
  advice: string
  /** Partial support counts as none where its footnote says this. */
  caveat?: RegExp
}

/** What to say if any of `readers` lacks a feature. */
export function lackOf(
  { slug, name, advice, caveat }: Feature,
  readers: readonly Client[],
  { clients }: Subject,
): Pick<Finding, 'severity' | 'message' | 'hint'> | undefined {
  const lacking = clientsLacking(slug, readers, caveat)
  if (!lacking.length) return undefined
  return {
    severity: 'warning',
    message: `${name} does not work in ${nameClients(lacking, clients)}.`,
    hint: `${advice} See https://www.caniemail.com/features/${slug}/`,
  }
}
