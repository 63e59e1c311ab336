import { fail, messageOf } from '../diagnostics/diagnostic.ts'
import type { Origin } from '../diagnostics/origin.ts'
import { findAttribute } from '../syntax/attributes.ts'
import { decodeAttribute } from '../syntax/entities.ts'
import { isKind, splitTokens } from '../syntax/shield.ts'
import type { Element } from '../syntax/tree.ts'
import { type Frame, originAt, type Unit } from './frame.ts'
import { asWritten } from './parse-template.ts'
import { compileParts, isInterpolation, withoutPipes } from './parts.ts'
import { passesThrough } from './pending.ts'
import { isExpression } from './sandbox.ts'

/** The JavaScript in an attribute such as `condition`. */
export interface Code {
  source: string
  offset: number | undefined
}

export function originOf(element: Element, frame: Frame, unit: Unit): Origin {
  return originAt(frame, unit.file, element.origin?.offset)
}

const STRING = /(['"`])(?:\\.|(?!\1)[^\\])*\1/g

/** The quote that is open at the end of some code, if any. */
function openQuote(code: string): string | undefined {
  return /['"`]/.exec(code.replace(STRING, ''))?.[0]
}

/** In code, `{{ x }}` stands for the value of `x`. The value is never pasted in as code. */
function withoutInterpolations(text: string, unit: Unit): string {
  return splitTokens(text).reduce((code, piece, index) => {
    const [part] = index % 2 && isKind(piece, 'expression') ? compileParts(piece, unit) : []
    if (!isInterpolation(part)) return code + asWritten(piece)
    const quote = openQuote(code)
    const value = `(${withoutPipes(part.source, unit)})`
    return code + (quote ? `${quote} + ${value} + ${quote}` : value)
  }, '')
}

export function readCode(element: Element, key: string, unit: Unit): Code | undefined {
  const attribute = findAttribute(element, key)
  if (!attribute?.value?.trim()) return undefined
  return { source: withoutInterpolations(attribute.value, unit).replaceAll('&quot;', '"'), offset: attribute.offset }
}

/** Compiles code, and gives a function that evaluates it. In a lenient project, its mistakes count only where it is reached. */
export function compileCode(element: Element, key: string, unit: Unit, code = readCode(element, key, unit)) {
  if (!code) {
    return (frame: Frame): never =>
      fail({
        code: 'bad-control-tag',
        message: `<${element.tag}> needs a "${key}" attribute.`,
        at: originOf(element, frame, unit),
      })
  }
  const plain = unit.sandbox.expression(withoutPipes(code.source, unit))
  const expression = isExpression(plain)
    ? plain
    : unit.sandbox.expression(withoutPipes(decodeAttribute(code.source), unit))
  const source = code.source.trim()
  const notJavaScript = {
    code: 'bad-expression',
    message: `The ${key} "${source}" is not a JavaScript expression.`,
    hint: 'Look for a missing value, bracket or quote.',
  } as const
  if (!isExpression(expression) && !unit.dialect.spelling.isLenient)
    fail({ ...notJavaScript, at: { file: unit.file, offset: code.offset } })
  const bare = withoutPipes(source, unit)
    .replace(STRING, "''")
    .replace(/\/[^/]+\//g, '')
  const strayFilter = /[^|]\|\s*([a-z_]\w*)\s*(?:[()]|$)/.exec(bare)?.[1]
  const assigns = key === 'condition' && /^[\w$.]+\s*=[^=>]/.test(bare)

  return (frame: Frame): unknown => {
    const { report, expressions } = frame.run
    const at = originAt(frame, unit.file, code.offset)
    if (!isExpression(expression)) return void report.mistake({ ...notJavaScript, at })
    if (strayFilter && !(strayFilter in frame.scope)) {
      const hint = 'A filter has to be known, and to stand outside brackets, as in "items | size > 2".'
      report.mistake({
        code: 'bad-expression',
        message: `"${strayFilter}" is read as a variable in "${source}".`,
        at,
        hint,
      })
    }
    if (assigns)
      report.warn({ code: 'bad-expression', message: `"${source}" assigns a value.`, at, hint: 'Compare with "===".' })
    try {
      frame.run.at = at
      const value = expressions.strictMode ? expression.evaluate(frame.scope) : expression.evaluateLoosely(frame.scope)
      frame.run.bound?.observe(source, frame.scope, value)
      return value
    } catch (error) {
      if (passesThrough(error)) throw error
      const reason = messageOf(error)
      const message = `The ${key} "${source}" failed: ${reason}`
      const problem = { code: 'expression-failed', message, at } as const
      if (expressions.strictMode) fail(problem)
      if (!/^Cannot read properties of (undefined|null)/.test(reason)) report.mistake(problem)
      else report.warn({ ...problem, hint: 'It counts as undefined. Write "?." where a value may be missing.' })
      return undefined
    }
  }
}
