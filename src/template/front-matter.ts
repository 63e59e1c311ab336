import type { SourceFile } from '../diagnostics/origin.ts'
import type { Config } from '../project/config.ts'
import { type FrontMatterBlock, parseFrontMatter, type ScalarReader } from '../project/front-matter.ts'
import { merge } from '../project/merge.ts'
import { print } from '../syntax/print.ts'
import { createToken, hasToken, isKind, replaceTokens, tokenText, unshield } from '../syntax/shield.ts'
import type { Node } from '../syntax/tree.ts'
import { compileTemplate } from './compile.ts'
import { createFrame, type Expansion } from './expand.ts'
import type { Frame } from './frame.ts'
import { asWritten, findSpans, parseTemplate, shieldSpans } from './parse-template.ts'
import { compileParts, evaluate, isInterpolation, Missing } from './parts.ts'
import { authoredPiece, valuePiece } from './props.ts'
import { createScope } from './sandbox.ts'
import { foreignText } from './write.ts'

export interface Matter {
  data: Record<string, unknown>
  /** The strings in `data` that expressions had a part in. */
  computed: Set<unknown>
}

/** A token hid the YAML escapes of its tag from the parser. */
function undoQuoting(text: string, quote: string | undefined): string {
  if (!quote) return text
  return replaceTokens(text, token => {
    const tag = quote === '"' ? tokenText(token).replace(/\\(["\\])/g, '$1') : tokenText(token).replaceAll("''", "'")
    return createToken(isKind(token, 'expression') ? 'expression' : 'value', tag)
  })
}

/**
 * Reads front matter. Expressions are set aside while the YAML is parsed and evaluated inside the values, so they need
 * no quotes, and what they give cannot change the YAML's structure.
 */
export function readFrontMatter(
  file: SourceFile,
  block: FrontMatterBlock,
  config: Config,
  expansion: Expansion,
): Matter {
  const { library } = expansion
  // Front matter has the default delimiters, whatever the config says.
  const plainConfig = { foreignTags: config.foreignTags, limits: config.limits }
  const base = createFrame(plainConfig, expansion)
  const { dialect, limits, report } = base.run
  const source = file.text.slice(block.start, block.end)
  const spans = findSpans(source, dialect, block.start).filter(
    ({ start, end }) => !/^#|\n/.test(source.slice(start, end)),
  )
  const yaml = shieldSpans(source, spans)
  const computed = new Set<unknown>()
  const frameOf = (variables: object): Frame => ({ ...base, scope: createScope(variables) })
  let isIncomplete = false

  const expandTags = (text: string, frame: Frame): string => {
    const inline = { path: file.path, text: asWritten(text) }
    const nodes: Node[] = []
    compileTemplate(parseTemplate(inline, 0, dialect, limits, report), inline, dialect, library.sandbox).body(
      frame,
      nodes,
    )
    return authoredPiece(unshield(print(nodes)), frame).text
  }

  const readerFor =
    (frame: Frame, second?: Frame): ScalarReader =>
    (scalar, quote) => {
      if (!hasToken(scalar) && !/<(raw>|if |each |switch )/.test(scalar)) return scalar
      const text = undoQuoting(scalar, quote)
      if (/<(if|each|switch) /.test(text)) return expandTags(text, frame)
      const pieces = text.split(/<raw>([\s\S]*?)<\/raw>/).flatMap((stretch, index) =>
        compileParts(stretch, { file, dialect, sandbox: library.sandbox, isRaw: index % 2 === 1 }).map(part => {
          if (typeof part === 'string') return authoredPiece(part, frame)
          if (!isInterpolation(part)) return authoredPiece(foreignText(part, frame), frame)
          let value = evaluate(part, frame)
          if (value instanceof Missing && second) value = evaluate(part, second)
          if (!(value instanceof Missing) || second) return valuePiece(part, value, frame)
          isIncomplete = true
          return authoredPiece(foreignText(part.written, frame), frame)
        }),
      )
      const only = pieces.length === 1 ? pieces[0]?.from : undefined
      if (only && !quote && typeof only.value !== 'string') return only.value
      const value = pieces.map(piece => piece.text).join('')
      if (pieces.some(piece => piece.from)) {
        computed.add(value)
        expansion.matterSpellings.set(value, { markup: pieces.map(piece => piece.markup).join('') })
      }
      return value
    }

  const outer = frameOf({ page: config })
  const data = parseFrontMatter(yaml, file, block, readerFor(outer))
  if (!isIncomplete) return { data, computed }
  // What the config alone cannot answer may name a local, or another key of the front matter.
  const whole = frameOf(createFrame(merge(config, data), expansion).run.globals)
  return { data: parseFrontMatter(yaml, file, block, readerFor(outer, whole)), computed }
}
