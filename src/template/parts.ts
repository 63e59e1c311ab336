import { fail, messageOf } from '../diagnostics/diagnostic.ts'
import type { SourceFile } from '../diagnostics/origin.ts'
import { isKind, splitTokens, tokenText } from '../syntax/shield.ts'
import { type Frame, originAt, type Unit } from './frame.ts'
import { findSpans, readExpressionToken, shieldSpans } from './parse-template.ts'
import { passesThrough } from './pending.ts'
import { type Expression, isExpression, type Scope } from './sandbox.ts'

/** `{{ source }}`, which is ours if it has a value, and else another language's tag. */
export interface Interpolation {
  kind: 'interpolation'
  source: string
  isRaw: boolean
  /** No other language writes it like this, so it never stays as written. */
  isAlwaysOurs?: boolean
  expression: Expression | Error
  /** What stands in the output if it is not ours. */
  written: Foreign
  file: SourceFile
  offset: number
}

/** Another language's tag. It may hold expressions of ours, as in `{% if id == {{ page.id }} %}`. */
export interface Foreign {
  kind: 'foreign'
  parts: Part[]
  /** Set if only its line breaks keep it from being an expression. `name` is the variable that it starts with. */
  wrapped?: { name: string; file: SourceFile; offset: number }
}

export type Part = string | Interpolation | Foreign

type PartsUnit = Pick<Unit, 'file' | 'dialect' | 'sandbox' | 'features' | 'isRaw' | 'rescans'>

const foreign = (...parts: Part[]): Foreign => ({ kind: 'foreign', parts })

/** A single word is only ever a variable: `{{ 5 }}`, `{{ else }}` and `{{ Date }}` are not ours. */
function variable(name: string): Expression {
  const evaluate = (scope: Scope): unknown => scope[name]
  return { evaluate, evaluateLoosely: evaluate }
}

/** Valid JavaScript by accident: these filters of Liquid and Twig are also functions here. */
const PIPE_TO_FUNCTION = /[^|]\|\s*(escape|t)\b(?!\s*\()/

/** The JavaScript for an expression that may hold pipes. */
export function withoutPipes(source: string, unit: PartsUnit): string {
  const { spelling } = unit.dialect
  if (!spelling.customFilters || !/[^|]\|\s*[a-z_]/i.test(source)) return source
  return unit.features.need('filters').pipesAsCalls(source, spelling)
}

function compileBrackets(text: string, offset: number, unit: PartsUnit): Interpolation {
  const source = text.slice(2, -2).trim()
  const expression = unit.sandbox.expression(withoutPipes(source, unit))
  const { file } = unit
  return {
    kind: 'interpolation',
    source,
    isRaw: false,
    isAlwaysOurs: true,
    expression,
    written: foreign(text),
    file,
    offset,
  }
}

function compileTag(text: string, offset: number, unit: PartsUnit): Part {
  const { delimiters, rawDelimiters } = unit.dialect.spelling
  const isEscaped = text.startsWith('@') && [delimiters, rawDelimiters].some(([open]) => text.startsWith(open, 1))
  if (unit.isRaw) return foreign(text)
  const tag = isEscaped ? text.slice(1) : text
  const pair = [delimiters, rawDelimiters]
    .sort((a, b) => b[0].length - a[0].length)
    .find(([open, close]) => tag.startsWith(open) && tag.endsWith(close))

  if (!pair && text.startsWith('[[')) return compileBrackets(text, offset, unit)

  const head = pair?.[0].length ?? 1
  const tail = tag.length - (pair?.[1].length ?? 1)
  const inside = tag.slice(head, tail)
  const spans = findSpans(inside, unit.dialect, offset + text.length - tag.length + head)
  const written = spans.length
    ? foreign(tag.slice(0, head), ...compileParts(shieldSpans(inside, spans), unit), tag.slice(tail))
    : foreign(tag)
  const source = inside.trim()
  if (!pair || isEscaped || !source) return written
  const code = withoutPipes(source, unit)
  if (PIPE_TO_FUNCTION.test(code)) return written
  if (tag.includes('\n')) {
    const name = isExpression(unit.sandbox.expression(code)) && /^[\w$]+/.exec(source)?.[0]
    return name ? { ...written, wrapped: { name, file: unit.file, offset } } : written
  }

  const expression = /\W/.test(source) ? unit.sandbox.expression(code) : variable(source)
  return { kind: 'interpolation', source, isRaw: pair === rawDelimiters, expression, written, file: unit.file, offset }
}

/** Authors of a lenient project have piled up `@` signs before a tag until one was left to escape it. */
function withoutPiledEscapes(text: string, next: string | undefined, unit: PartsUnit): string {
  if (!text.endsWith('@') || !unit.dialect.spelling.isLenient || unit.isRaw) return text
  if (!next || !isKind(next, 'expression') || !readExpressionToken(next).text.startsWith('@')) return text
  const rescans = (unit.rescans ?? 0) + Number(/<block\s/.test(unit.file.text))
  return text.replace(/@+$/, signs => signs.slice(rescans))
}

export function compileParts(text: string, unit: PartsUnit): Part[] {
  return splitTokens(text).flatMap((piece, index, pieces): Part[] => {
    if (index % 2 === 0) return [withoutPiledEscapes(piece, pieces[index + 1], unit)].filter(Boolean)
    if (!isKind(piece, 'expression')) return [foreign(tokenText(piece))]
    const tag = readExpressionToken(piece)
    return [compileTag(tag.text, tag.offset, unit)]
  })
}

export function isInterpolation(part: Part | undefined): part is Interpolation {
  return typeof part === 'object' && part.kind === 'interpolation'
}

/** Stands for the value of an interpolation that has none. */
export class Missing {
  /** It starts with a variable of ours, so it is more likely a slip than another language's tag. */
  readonly looksOurs: boolean
  readonly error: unknown
  /** It is an attribute that its component can do without. */
  readonly isOptional: boolean

  constructor(looksOurs: boolean, error?: unknown, isOptional = false) {
    this.looksOurs = looksOurs
    this.error = error
    this.isOptional = isOptional
  }
}

/** Jekyll and Django have a `site` too. Unless the project has one, only what we add to it is ours. */
function isOthersSite(source: string, { scope, run }: Frame): boolean {
  return (
    /^site\b(?!\.(env|pages)\b)/.test(source) &&
    !run.hasSite &&
    scope.site === run.globals.site &&
    !Object.hasOwn(run.globalProps, 'site')
  )
}

export function evaluate(part: Interpolation, frame: Frame): unknown {
  const { expression, source, isAlwaysOurs } = part
  const { run, scope } = frame
  if (isOthersSite(source, frame)) return new Missing(false)
  const at = originAt(frame, part.file, part.offset)
  let error: unknown = expression
  if (isExpression(expression)) {
    try {
      run.at = at
      const value = expression.evaluate(scope)
      run.bound?.observe(source, scope, value)
      if (value !== undefined && value !== null) return value
      error = undefined
    } catch (thrown) {
      if (passesThrough(thrown)) throw thrown
      error = thrown
    }
  }
  if (error !== undefined && (run.expressions.strictMode || (isAlwaysOurs && !isExpression(expression)))) {
    fail({
      code: isExpression(expression) ? 'expression-failed' : 'bad-expression',
      message: `"${source}" failed: ${messageOf(error)}`,
      at,
      hint: isAlwaysOurs ? undefined : 'If it is meant for another template language, write "@" before it.',
    })
  }
  const firstName = /^\(*([\w$]+)/.exec(source)?.[1]
  const attribute = /^attr\.(\w+)\s*(?:\|(?!\|)|$)/.exec(source)?.[1]
  const isOptional =
    !!attribute && !!frame.instance?.template.attributes?.some(({ variable }) => variable === attribute)
  return new Missing(!!isAlwaysOurs || (firstName !== undefined && firstName in scope), error, isOptional)
}
