import type { Limits } from '../diagnostics/limits.ts'
import type { SourceFile } from '../diagnostics/origin.ts'
import type { Report } from '../diagnostics/report.ts'
import { findFrontMatter } from '../project/front-matter.ts'
import { appendAll, isBlank, isElement, type Node } from '../syntax/tree.ts'
import { compileNodes } from './compile.ts'
import type { Run, Step, Template, Unit } from './frame.ts'
import { PUSH } from './interim.ts'
import { parseTemplate } from './parse-template.ts'
import { createScripts } from './scripts.ts'
import { layoutNameIn } from './spellings/named-layout.ts'

/** What files are read with. */
export interface Reader extends Pick<Unit, 'dialect' | 'sandbox' | 'features'> {
  root: string
  limits: Limits
  report: Report
}

type Traits = Pick<Template, 'dashedName' | 'isBuiltIn'>

function createUnit(file: SourceFile, { dialect, sandbox, features }: Reader, traits: Traits = {}): Unit {
  return {
    file,
    dialect,
    sandbox,
    features,
    template: { file, scripts: createScripts(), ...traits },
    compile: compileNodes,
  }
}

/** The line breaks around a component's markup would show as spaces around an inline one. */
function trimmed(nodes: readonly Node[]): Node[] {
  const isShown = (node: Node): boolean => !isBlank(node) && !(isElement(node) && node.name === PUSH)
  const [first, last] = [nodes.findIndex(isShown), nodes.findLastIndex(isShown)]
  return nodes.map((node, index) => {
    if (typeof node !== 'string') return node
    const text = index <= first ? node.replace(/^[ \t\n]+/, '') : node
    return index >= last ? text.replace(/[ \t\n]+$/, '') : text
  })
}

function readBody(start: number, unit: Unit, reader: Reader, isHtml = false): Template {
  const { file, template, features } = unit
  const compileTop = (nodes: Node[], within: Unit): Step => {
    const step = template.dashedName
      ? features.need('dashed').compileDashedFile(nodes, within)
      : within.compile(nodes, within)
    if (!template.dashedName && !template.attributes) return step
    return (frame, out) => {
      const made: Node[] = []
      step(frame, made)
      appendAll(out, trimmed(made))
    }
  }
  const body =
    !isHtml && /\.pug$/i.test(file.path)
      ? features.need('pug').compilePug(start, unit, reader, compileTop)
      : compileTop(parseTemplate(file, start, unit.dialect, reader.limits, reader.report, features), unit)
  return { ...template, body }
}

/** Reads an email, whose markup begins at `start`. */
export function readEmail(file: SourceFile, start: number, run: Run): Template {
  // A custom parser has made HTML of the email, whatever its extension.
  return readBody(start, createUnit(file, run), run, !!run.config.posthtml?.options?.parser)
}

export function readComponent(file: SourceFile, reader: Reader, traits: Traits): Template {
  const unit = createUnit(file, reader, traits)
  // Any other block of dashes is text, as it is in Maizzle.
  const mayDeclare =
    !!traits.dashedName ||
    /^\s*---[\s\S]*?^(attributes|description)\s*:/m.test(file.text) ||
    (!reader.dialect.spelling.isLenient && layoutNameIn(file) !== undefined)
  const block = mayDeclare ? findFrontMatter(file) : undefined
  if (block) Object.assign(unit.template, reader.features.need('typedAttributes').readDeclarations(block, unit))
  return readBody(block?.bodyStart ?? 0, unit, reader)
}
