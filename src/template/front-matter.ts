import type { SourceFile } from '../diagnostics/origin.ts'
import type { Config } from '../project/config.ts'
import { type FrontMatterBlock, parseFrontMatter, type ScalarReader } from '../project/front-matter.ts'
import { merge } from '../project/merge.ts'
import { print } from '../syntax/print.ts'
import { hasToken, unshield } from '../syntax/shield.ts'
import type { Node } from '../syntax/tree.ts'
import { createFrame, type Expansion } from './expansion.ts'
import type { Frame } from './frame.ts'
import { asWritten, shieldFrontMatter, undoQuoting } from './parse-template.ts'
import { compileParts, evaluate, isInterpolation, Missing } from './parts.ts'
import { authoredPiece, valuePiece } from './props.ts'
import { readEmail } from './read-template.ts'
import { createScope } from './sandbox.ts'
import { foreignText } from './write.ts'

export interface Matter {
  data: Record<string, unknown>
  /** The strings in `data` that expressions had a part in. */
  computed: Set<unknown>
}

/**
 * Reads front matter. Expressions are set aside while the YAML is parsed and evaluated inside the values, so they need
 * no quotes, and what they give cannot change the YAML's structure.
 */
export function readFrontMatter(
  file: SourceFile,
  block: FrontMatterBlock | undefined,
  config: Config,
  expansion: Expansion,
): Matter {
  if (!block) return { data: {}, computed: new Set() }
  // Front matter has the default delimiters, whatever the config says.
  const base = createFrame({ ...config, expressions: {}, components: undefined }, expansion)
  const { run } = base
  const yaml = shieldFrontMatter(file, block, run.dialect)
  const computed = new Set<unknown>()
  let isIncomplete = false

  const expandTags = (text: string, frame: Frame): string => {
    const nodes: Node[] = []
    readEmail({ path: file.path.replace(/\.pug$/i, ''), text: asWritten(text) }, 0, run).body(frame, nodes)
    return authoredPiece(unshield(print(nodes)), frame).text
  }

  const readerFor =
    (frame: Frame, second?: Frame): ScalarReader =>
    (scalar, quote) => {
      if (!hasToken(scalar) && !/<(raw>|if |each |switch )/.test(scalar)) return scalar
      const text = undoQuoting(scalar, quote)
      if (/<(if|each|switch) /.test(text)) return expandTags(text, frame)
      const pieces = text.split(/<raw>([\s\S]*?)<\/raw>/).flatMap((stretch, index) =>
        compileParts(stretch, { ...run, file, isRaw: index % 2 === 1 }).map(part => {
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

  const outer = { ...base, scope: createScope({ page: config, $$filter: base.scope.$$filter }) }
  const data = parseFrontMatter(yaml, file, block, readerFor(outer))
  if (!isIncomplete) return { data, computed }
  // What the config alone cannot answer may name a local, or another key of the front matter.
  const whole = { ...base, scope: createFrame(merge(config, data), expansion).scope }
  return { data: parseFrontMatter(yaml, file, block, readerFor(outer, whole)), computed }
}
