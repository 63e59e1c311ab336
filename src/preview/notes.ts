import { type Diagnostic, formatPlace } from '../diagnostics/diagnostic.ts'
import type { Note } from './protocol.ts'

export function toNote(diagnostic: Diagnostic): Note {
  const { severity, code, message, frame, chain, hint } = diagnostic
  return { severity, code, message, place: formatPlace(diagnostic), frame, usedAt: chain.map(formatPlace), hint }
}
