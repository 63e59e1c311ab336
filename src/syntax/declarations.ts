import { BranchTracker } from './foreign-logic.ts'
import { hasToken } from './shield.ts'

export interface Declaration {
  /** In lower case, but for a custom property. Empty for text that is no plain declaration, which `value` then holds. */
  readonly property: string
  readonly value: string
  readonly important: boolean
  /** The property as written, if it has capitals. Some clients drop `margin` and keep `Margin`. */
  readonly spelling?: string
}

export function createDeclaration(name: string, value: string, important: boolean): Declaration {
  const property = name.startsWith('--') ? name : name.toLowerCase()
  return property === name ? { property, value, important } : { property, value, important, spelling: name }
}

const QUOTE_ENTITY = /&(?:(quot|#0*34|#x22)|apos|#0*39|#x27);/gi
/** A stretch in which a semicolon separates nothing, or else a single bracket or semicolon. */
const PIECE = /\\.|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\/\*[\s\S]*?(?:\*\/|$)|url\([^"'()]*\)|&#?\w+;|[();]/gi
const DECLARATION = /^([*_]?-{0,2}[a-zA-Z_][\w-]*)\s*:\s*([\s\S]*)$/
const IMPORTANT = /!\s*important$/i

function splitAtSemicolons(style: string): string[] {
  const segments = ['']
  let depth = 0
  let passed = 0
  for (const { 0: piece, index } of style.matchAll(PIECE)) {
    if (piece === '(') depth++
    else if (piece === ')') depth = Math.max(0, depth - 1)
    const separates = piece === ';' && depth === 0
    if (!separates && !piece.startsWith('/*')) continue
    segments[segments.length - 1] += style.slice(passed, index)
    passed = index + piece.length
    if (separates) segments.push('')
  }
  segments[segments.length - 1] += style.slice(passed)
  return segments
}

export function opaque(text: string): Declaration {
  return { property: '', value: text.trim(), important: false }
}

function declarationOf(text: string): Declaration {
  const [, name, rest = ''] = DECLARATION.exec(text) ?? []
  if (!name) return opaque(text)
  const important = IMPORTANT.test(rest)
  const value = important ? rest.replace(IMPORTANT, '').trimEnd() : rest
  return createDeclaration(name, value, important)
}

/** Reads a `style` attribute. A branch of another language that spans declarations stays one opaque piece. */
export function parseDeclarations(style: string): Declaration[] {
  const segments = splitAtSemicolons(style.replace(QUOTE_ENTITY, (_, double) => (double ? '"' : "'")))
  const declarations: Declaration[] = []
  const branches = new BranchTracker()
  let open: string[] = []
  for (const segment of segments) {
    if (hasToken(segment)) branches.passText(segment)
    open.push(segment)
    if (branches.isInside) continue
    const text = open.join(';').trim()
    if (text) declarations.push(open.length > 1 ? opaque(text) : declarationOf(text))
    open = []
  }
  if (open.length) declarations.push(opaque(open.join(';')))
  return declarations
}

export function printDeclaration({ property, value, important, spelling }: Declaration, gap = ' '): string {
  return property ? `${spelling ?? property}:${gap}${value}${important ? `${gap}!important` : ''}` : value
}

/** Inside an attribute, strings read better in single quotes. The printer escapes the double ones that must stay. */
function preferSingleQuotes(value: string): string {
  if (!value.includes('"')) return value
  return value.replace(PIECE, piece =>
    piece[0] === '"' && !/['\\]/.test(piece) && !hasToken(piece) ? `'${piece.slice(1, -1)}'` : piece,
  )
}

/** Writes a `style` attribute. */
export function printDeclarations(declarations: readonly Declaration[]): string {
  return preferSingleQuotes(declarations.map(declaration => printDeclaration(declaration)).join('; '))
}
