import type { SourceFile } from '../diagnostics/origin.ts'
import type { Config } from '../project/config.ts'
import { type FrontMatterBlock, parseFrontMatter } from '../project/front-matter.ts'
import { merge } from '../project/merge.ts'
import { print } from '../syntax/print.ts'
import { hasToken, unshield } from '../syntax/shield.ts'
import type { Node } from '../syntax/tree.ts'
import { createFrame, type Expansion, setUpInput } from './expansion.ts'
import type { Frame } from './frame.ts'
import { asWritten, shieldFrontMatter, undoQuoting } from './parse-template.ts'
import { compileParts, evaluate, isInterpolation, Missing } from './parts.ts'
import { authoredPiece, valuePiece } from './props.ts'
import { readEmail } from './read-template.ts'
import { createScope, type Scope } from './sandbox.ts'
import { runEarlyScripts } from './scripts.ts'
import { foreignText } from './write.ts'

export interface Matter {
  data: Record<string, unknown>
  /** The strings in `data` that expressions had a part in. */
  computed: Set<unknown>
}

interface Pass {
  file: SourceFile
  /** Has only `page`, which is the config. */
  outer: Frame
  /** Has every variable, and the front matter as an earlier pass read it. */
  whole?: Frame
  computed: Set<unknown>
  isIncomplete?: boolean
}

function readScalar(scalar: string, quote: string | undefined, pass: Pass): unknown {
  if (!hasToken(scalar) && !/<(raw>|if |each |switch )/.test(scalar)) return scalar
  const { file, outer, whole } = pass
  const { run } = outer
  const text = undoQuoting(scalar, quote)
  if (/<(if|each|switch) /.test(text)) {
    const nodes: Node[] = []
    const inline = { path: file.path.replace(/\.pug$/i, ''), text: asWritten(text) }
    readEmail(inline, 0, run).body(run.holes || run.bound ? (whole ?? outer) : outer, nodes)
    const printed = authoredPiece(unshield(print(nodes)), outer).text
    return run.holes?.revive(printed) ?? printed
  }

  const pieces = text.split(/<raw>([\s\S]*?)<\/raw>/).flatMap((stretch, index) =>
    compileParts(stretch, { ...run, file, rescans: 1, isRaw: index % 2 === 1 }).map(part => {
      if (typeof part === 'string') return authoredPiece(part, outer)
      if (!isInterpolation(part)) return authoredPiece(foreignText(part, outer), outer)
      let value = evaluate(part, /\binput\b/.test(part.source) ? (whole ?? outer) : outer)
      if (value instanceof Missing && whole) value = evaluate(part, whole)
      if (!(value instanceof Missing) || whole) return valuePiece(part, value, whole ?? outer)
      pass.isIncomplete = true
      return authoredPiece(foreignText(part.written, outer), outer)
    }),
  )
  const only = pieces.length === 1 ? pieces[0]?.from : undefined
  if (only && !quote && typeof only.value !== 'string') return run.holes?.asProp(only.value, true) ?? only.value
  const joined = pieces.map(piece => piece.text).join('')
  const value = run.holes?.asProp(run.holes.revive(joined), true) ?? joined
  if (pieces.some(piece => piece.from)) {
    pass.computed.add(value)
    run.matterSpellings.set(value, { markup: pieces.map(piece => piece.markup).join('') })
  }
  return value
}

/** Every variable of an email, with what its data script gives if the front matter asks for that. */
function scopeOfPage(file: SourceFile, block: FrontMatterBlock, config: Config, expansion: Expansion): Scope {
  const frame = createFrame(config, expansion)
  const needsData =
    /\{\{[^}]*\bdata\./.test(file.text.slice(block.start, block.end)) && /<script\s+data\b|script\(data/.test(file.text)
  if (needsData) runEarlyScripts(readEmail(file, block.bodyStart, frame.run), frame)
  return frame.scope
}

/** In `subject: Order #1`, YAML reads all from the `#` as a comment. */
function warnOfCutValues(file: SourceFile, block: FrontMatterBlock, data: Matter['data'], { report }: Expansion): void {
  const lines = file.text.slice(block.start, block.end).matchAll(/^([\w-]+): +[^\s"'#[].* #[\w{*%<$]/gm)
  for (const { 1: key = '', index } of lines) {
    if (typeof data[key] !== 'string' || data[key].includes('#')) continue
    report.warn({
      code: 'bad-front-matter',
      message: `"${key}" ends before its "#", which starts a comment in YAML.`,
      at: { file, offset: block.start + index },
      hint: 'Put the value in quotes, or a space after the "#" of a comment.',
    })
  }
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
  const computed = new Set<unknown>()
  if (!block) {
    setUpInput(expansion, undefined)
    return { data: {}, computed }
  }
  // Front matter has the default delimiters, whatever the config says.
  const frontConfig = { ...config, expressions: undefined, posthtml: undefined, components: undefined }
  const read = (earlier?: Matter['data']): Pass & Pick<Matter, 'data'> => {
    const scope = earlier && scopeOfPage(file, block, merge(config, earlier), expansion)
    const base = createFrame(frontConfig, expansion)
    const { $$filter, $$holes } = base.scope
    const outer = { ...base, scope: createScope({ page: config, $$filter, $$holes }) }
    const pass: Pass = { file, outer, computed, whole: scope && { ...base, scope } }
    const data = parseFrontMatter(shieldFrontMatter(file, block, base.run.dialect), file, block, (scalar, quote) =>
      readScalar(scalar, quote, pass),
    )
    return { ...pass, data }
  }

  const yaml = file.text.slice(block.start, block.end)
  // Most front matter is plain data, and needs none of what expressions do.
  const isPlain = !yaml.includes('<') && !expansion.library.dialectOf(frontConfig).finder.find(yaml).length
  const first = isPlain ? { data: parseFrontMatter(yaml, file, block, scalar => scalar), isIncomplete: false } : read()
  if (yaml.includes(' #')) warnOfCutValues(file, block, first.data, expansion)
  setUpInput(expansion, first.data.input)
  // What the config alone cannot answer may name a local or another key, and that key may name the input.
  if (expansion.bound || expansion.holes) return { data: read(read(first.data).data).data, computed }
  return { data: first.isIncomplete ? read(first.data).data : first.data, computed }
}
