import { type Diagnostic, formatPlace } from './diagnostic.ts'

export type Paint = (style: 'red' | 'yellow' | 'green' | 'dim' | 'bold', text: string) => string

const MAX_CHAIN = 8

export function formatDiagnostic(diagnostic: Diagnostic, paint: Paint): string {
  const { severity, code, message, file, frame, chain, hint } = diagnostic
  const colour = severity === 'error' ? 'red' : 'yellow'
  const uses = chain.map(place => `used at ${formatPlace(place)}`)
  if (uses.length > MAX_CHAIN) uses.splice(MAX_CHAIN / 2, uses.length - MAX_CHAIN, `… ${uses.length - MAX_CHAIN} more`)

  const details = [
    ...(file ? [paint('bold', formatPlace(diagnostic))] : []),
    ...(frame?.split('\n').map(row => (/^>|^ +\| *\^$/.test(row) ? row : paint('dim', row))) ?? []),
    ...uses,
    ...(hint ? [`${paint('green', 'hint:')} ${hint}`] : []),
  ]
  return [`${paint(colour, `${severity}[${code}]`)} ${message}`, ...details.map(row => `  ${row}`)].join('\n')
}
