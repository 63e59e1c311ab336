import { asNumber, asText } from './values.ts'

export function plus(value: unknown, operand: unknown): number {
  return asNumber(value) + asNumber(operand)
}

export function minus(value: unknown, operand: unknown): number {
  return asNumber(value) - asNumber(operand)
}

export function times(value: unknown, operand: unknown): number {
  return asNumber(value) * asNumber(operand)
}

function asDivisor(value: unknown): number {
  if (!asNumber(value)) throw new RangeError(`Cannot divide by "${asText(value)}".`)
  return asNumber(value)
}

export function dividedBy(value: unknown, operand: unknown, isWhole?: unknown): number {
  const quotient = asNumber(value) / asDivisor(operand)
  return isWhole ? Math.floor(quotient) : quotient
}

/** The result has the sign of the divisor. */
export function modulo(value: unknown, operand: unknown): number {
  const divisor = asDivisor(operand)
  return ((asNumber(value) % divisor) + divisor) % divisor
}

export function abs(value: unknown): number {
  return Math.abs(asNumber(value))
}

export function ceil(value: unknown): number {
  return Math.ceil(asNumber(value))
}

export function floor(value: unknown): number {
  return Math.floor(asNumber(value))
}

export function atLeast(value: unknown, minimum: unknown): number {
  return Math.max(asNumber(value), asNumber(minimum))
}

export function atMost(value: unknown, maximum: unknown): number {
  return Math.min(asNumber(value), asNumber(maximum))
}

/** Moves the point in the decimal digits: multiplying would make 100.49999 of 1.005. */
function movePoint(number: number, places: number): number {
  const [digits, exponent = 0] = String(number).split('e')
  return Number(`${digits}e${Number(exponent) + places}`)
}

/** A half is rounded away from zero. */
export function round(value: unknown, places?: unknown, method?: unknown): number {
  const scaled = movePoint(asNumber(value), asNumber(places))
  if (!(Math.abs(scaled) <= Number.MAX_SAFE_INTEGER)) return asNumber(value)
  const isDirected = method === 'ceil' || method === 'floor'
  const whole = isDirected ? Math[method](scaled) : Math.sign(scaled) * Math.round(Math.abs(scaled))
  return movePoint(whole, -asNumber(places))
}

export function toInteger(value: unknown, fallback: unknown = 0, base: unknown = 10): unknown {
  const number = Number.parseInt(asText(value), asNumber(base))
  return Number.isNaN(number) ? fallback : number
}

export function toFloat(value: unknown, fallback: unknown = 0): unknown {
  const number = Number.parseFloat(asText(value))
  return Number.isNaN(number) ? fallback : number
}
