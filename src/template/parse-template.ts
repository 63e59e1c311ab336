import { enforce, type Limits } from '../diagnostics/limits.ts'
import type { SourceFile } from '../diagnostics/origin.ts'
import type { Report } from '../diagnostics/report.ts'
import type { FrontMatterBlock } from '../project/front-matter.ts'
import { escapeRegExp } from '../project/options.ts'
import { isLogic, shieldTag } from '../syntax/foreign-logic.ts'
import { nest } from '../syntax/nest.ts'
import { repair } from '../syntax/repair.ts'
import { Scanner, type ShieldedSpan } from '../syntax/scan.ts'
import { createToken, isKind, replaceTokens, tokenText } from '../syntax/shield.ts'
import type { Node } from '../syntax/tree.ts'
import { withBracketSpans } from './bracket-spans.ts'
import type { Dialect } from './dialect.ts'
import type { Features } from './features.ts'

/** A tag that is, or holds, an expression of ours. */
export interface WrittenTag {
  text: string
  offset: number
}

export function readExpressionToken(token: string): WrittenTag {
  const payload = tokenText(token)
  const colon = payload.indexOf(':')
  return { offset: Number(payload.slice(0, colon)), text: payload.slice(colon + 1) }
}

/** A piece of a parsed template, as its author wrote it. */
export function asWritten(text: string): string {
  return replaceTokens(text, token =>
    isKind(token, 'expression') ? readExpressionToken(token).text : tokenText(token),
  )
}

/** The tags in `text`, which stands at `base` in its file, each with its token. */
export function findSpans(text: string, dialect: Dialect, base = 0, found = dialect.finder.find(text)): ShieldedSpan[] {
  const openings = [dialect.spelling.delimiters[0], dialect.spelling.rawDelimiters[0]]
  let passed = 0
  return found.map(({ start, end }) => {
    const isEscaped = start > passed && text[start - 1] === '@' && openings.some(open => text.startsWith(open, start))
    const from = isEscaped ? start - 1 : start
    const tag = text.slice(from, end)
    const token = openings.some(open => tag.includes(open))
      ? createToken('expression', `${base + from}:${tag}`)
      : shieldTag(tag)
    passed = end
    return { start: from, end, token, isLogic: isLogic(text.slice(start, end)) }
  })
}

export function shieldSpans(text: string, spans: readonly ShieldedSpan[]): string {
  let result = ''
  let passed = 0
  for (const { start, end, token } of spans) {
    result += text.slice(passed, start) + token
    passed = end
  }
  return result + text.slice(passed)
}

/** The code of our own scripts is JavaScript alone, so no tag starts or ends in it. */
function withoutScripts(text: string, { spelling }: Dialect): string {
  const marker = `(?:(?:data|build)(?!\\s*=)|${escapeRegExp(spelling.propsScript)}|${escapeRegExp(spelling.localsScript)})`
  const script = new RegExp(`<script\\s(?:[^<>]{0,200}\\s)?${marker}(?=[\\s=>])[\\s\\S]*?(?:</script|$)`, 'gi')
  return text.replace(script, code => ' '.repeat(code.length))
}

export function parseTemplate(
  file: SourceFile,
  start: number,
  dialect: Dialect,
  limits: Limits,
  report: Report,
  features?: Features,
): Node[] {
  const markup = ' '.repeat(start) + withoutScripts(file.text.slice(start), dialect)
  const found = dialect.finder.find(markup)
  enforce(limits, 'elements', found.length, { file, offset: found[limits.elements]?.start })
  const spans = withBracketSpans(markup, findSpans(markup, dialect, 0, found))
  const scanner = new Scanner(file.text, spans, { limits, report, originAt: offset => ({ file, offset }) })
  const isOurs = (name: string): boolean => dialect.isOurs(name)
  const { nesting } = dialect.spelling
  const tokens = scanner.scan(start)
  const adjusted = nesting && features?.need('nesting').applyNesting(tokens, nesting, isOurs)
  const nodes = nest(adjusted ?? tokens, { limits, isOurs })
  // With another language's branches in a file, what looks unbalanced may be right in every branch.
  return spans.some(span => span.isLogic) ? nodes : repair(nodes, name => dialect.balanceOf(name), report)
}

/** A token hid the YAML escapes of its tag from the parser. */
export function undoQuoting(text: string, quote: string | undefined): string {
  if (!quote) return text
  return replaceTokens(text, token => {
    const tag = quote === '"' ? tokenText(token).replace(/\\(["\\])/g, '$1') : tokenText(token).replaceAll("''", "'")
    return createToken(isKind(token, 'expression') ? 'expression' : 'value', tag)
  })
}

/** The YAML of front matter, with its expressions set aside so that they need no quotes. */
export function shieldFrontMatter(file: SourceFile, block: FrontMatterBlock, dialect: Dialect): string {
  const source = file.text.slice(block.start, block.end)
  const spans = findSpans(source, dialect, block.start)
  return shieldSpans(
    source,
    spans.filter(({ start, end }) => !/^#|\n/.test(source.slice(start, end))),
  )
}
