import { envOf } from '../project/options.ts'
import { createAttribute } from '../syntax/attributes.ts'
import { decodeAttribute, escapeOnce } from '../syntax/entities.ts'
import { shieldTag } from '../syntax/foreign-logic.ts'
import { hasToken, unshield } from '../syntax/shield.ts'
import type { Attribute, Element } from '../syntax/tree.ts'
import type { Frame, Prop, Spellings, Unit } from './frame.ts'
import { isHole } from './input/term.ts'
import { applyEnvironment, compileStartTag, isAbsent } from './markup.ts'
import { compileParts, evaluate, type Interpolation, isInterpolation, Missing, type Part } from './parts.ts'
import { foreignText, missingText, textOf, writeEscaped, writeRaw } from './write.ts'

/** One evaluated part of an attribute. */
interface Piece extends Required<Spellings> {
  text: string
  /** Set where an expression gave the piece. */
  from?: { part: Interpolation; value: unknown }
  isLiteral?: boolean
}

export function authoredPiece(text: string, frame: Frame): Piece {
  const { dialect, authoredTags } = frame.run
  const markup = dialect.finder.map(text, tag => {
    authoredTags.add(tag)
    return shieldTag(tag)
  })
  return { text, markup, escaped: markup }
}

export function valuePiece(part: Interpolation, value: unknown, frame: Frame): Piece {
  if (value instanceof Missing) return authoredPiece(missingText(part, value, frame), frame)
  const { holes } = frame.run
  if (holes && isHole(value)) {
    const markup = part.isRaw ? writeRaw(value, frame) : writeEscaped(value, frame, 'attribute')
    const hole = part.isRaw ? value : holes.asProp(value)
    return { text: textOf(hole), markup, escaped: writeEscaped(value, frame, 'attribute'), from: { part, value: hole } }
  }
  const text = typeof value === 'function' ? '' : textOf(value)
  const markup = part.isRaw ? writeRaw(text && value, frame) : writeEscaped(text && value, frame, 'attribute')
  return { text, markup, escaped: part.isRaw ? escapeOnce(markup) : markup, from: { part, value } }
}

function pieceOf(part: Part, frame: Frame): Piece {
  if (isInterpolation(part)) return valuePiece(part, evaluate(part, frame), frame)
  if (typeof part !== 'string') return authoredPiece(foreignText(part, frame), frame)
  return { text: decodeAttribute(part), markup: part, escaped: escapeOnce(part), isLiteral: true }
}

export function parseJson(json: string, otherwise: unknown): unknown {
  if (!/^\s*(?:[[{"]|-?\d[\d.eE+-]*\s*$|(?:true|false|null)\s*$)/.test(json)) return otherwise
  try {
    return JSON.parse(json)
  } catch {
    return otherwise
  }
}

/** JSON that the author wrote, with each value quoted for where it stands, so that data cannot change its shape. */
function jsonOf(pieces: readonly Piece[]): string {
  let json = ''
  let inString = false
  for (const { text, markup, from, isLiteral } of pieces) {
    if (isLiteral) {
      const literal = markup.replaceAll('&quot;', '"')
      if ((literal.replace(/\\./g, '').split('"').length - 1) % 2) inString = !inString
      json += literal
    } else if (inString) json += JSON.stringify(text).slice(1, -1)
    else json += from && !from.part.isRaw && /^\s*[[{]/.test(json) ? JSON.stringify(typedValue(from)) : text
  }
  return json
}

/** A string from data stays a string. It is read as JSON only where the expression itself spells JSON. */
function typedValue({ part, value }: NonNullable<Piece['from']>): unknown {
  if (typeof value !== 'string') return value
  const { isRaw, source } = part
  const spellsJson =
    isRaw || source.startsWith('JSON.stringify(') || source.includes(`'${value}'`) || source.includes(`"${value}"`)
  return spellsJson ? parseJson(value, value) : value
}

function propOf(attribute: Attribute, pieces: readonly Piece[], { run: { holes } }: Frame): Prop {
  const join = (key: 'text' | 'markup' | 'escaped'): string => pieces.reduce((all, piece) => all + piece[key], '')
  const only = pieces.length === 1 ? pieces[0]?.from : undefined
  const revived = (value: unknown): unknown => (holes ? holes.revive(value) : value)
  const given = only ? only.value : revived(join('text'))
  const value = only ? (holes?.beforeJson(only.value) ?? typedValue(only)) : revived(parseJson(jsonOf(pieces), given))
  const isLiteral = pieces.every(piece => piece.isLiteral)
  return { attribute, value, given, isLiteral, markup: join('markup'), escaped: join('escaped') }
}

/** A prop for a value that no attribute spelt. */
export function propFor(name: string, value: unknown, frame: Frame): Prop {
  const markup =
    value === null || value === undefined || typeof value === 'function'
      ? 'null'
      : writeEscaped(value, frame, 'attribute')
  return { attribute: createAttribute(name, markup), value, given: value, markup, escaped: markup }
}

/** Compiles the attributes of a component's tag, or of a fill, to real values. */
export function compileProps(element: Element, unit: Unit): (frame: Frame) => Prop[] {
  const isComputed = ({ name }: Attribute): boolean => hasToken(name)
  const parts = new Map(
    element.attributes.map(one => [one.value, compileParts(one.value ?? '', { ...unit, rescans: Infinity })]),
  )
  const computed = new Map(
    element.attributes
      .filter(isComputed)
      .map(one => [one.name, compileStartTag({ ...element, attributes: [one] }, unit)]),
  )

  return frame => {
    const holder = { ...element, attributes: element.attributes.map(attribute => ({ ...attribute })) }
    applyEnvironment(holder, envOf(frame.run.config))
    return holder.attributes.flatMap((attribute): Prop[] => {
      const start = computed.get(attribute.name)
      if (start)
        return start(frame).attributes.map(one => propOf(one, [authoredPiece(unshield(one.value ?? ''), frame)], frame))
      const source = parts.get(attribute.value) as Part[]
      const [only] = source
      if (source.length !== 1 || !isInterpolation(only)) {
        const pieces = source.map(part => pieceOf(part, frame))
        return [propOf(attribute, pieces, frame)]
      }
      const isBoolean = /^(true|false)$/.test(only.source) && !unit.dialect.spelling.isLenient
      const value = isBoolean ? only.source === 'true' : evaluate(only, frame)
      const isLacking = value instanceof Missing && frame.run.bound?.lacks(only.source, frame.scope)
      if (isLacking) frame.run.bound?.noteAbsentProp(attribute.name)
      if (isLacking || (value instanceof Missing && isAbsent(value, frame))) return []
      return [propOf(attribute, [valuePiece(only, value, frame)], frame)]
    })
  }
}
