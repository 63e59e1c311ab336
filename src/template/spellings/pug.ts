import path from 'node:path'
import { fail, messageOf } from '../../diagnostics/diagnostic.ts'
import { type Origin, offsetAt, type SourceFile } from '../../diagnostics/origin.ts'
import { Cache } from '../../project/cache.ts'
import { requireOptional } from '../../project/optional-package.ts'
import { readSource } from '../../project/read-source.ts'
import { takeAttribute } from '../../syntax/attributes.ts'
import { createToken, isKind, replaceTokens } from '../../syntax/shield.ts'
import { hasContent, isElement, type Node } from '../../syntax/tree.ts'
import type { Frame, Step, Unit } from '../frame.ts'
import { parseTemplate, readExpressionToken } from '../parse-template.ts'
import { passesThrough } from '../pending.ts'
import type { Reader } from '../read-template.ts'
import { createScope, type Scope } from '../sandbox.ts'
import { compileScript, scriptKindOf } from '../scripts.ts'

/**
 * Pug runs first, and what it writes is read as a template. Data must never be read that way, so each value that Pug
 * would print is held back, and Pug prints an expression of ours that names it:
 *
 *     p Hello #{ name }    →    <p>Hello {{ $held[0] }}</p>
 */

interface PugNode {
  type?: string
  name?: string
  val?: string | boolean
  line?: number
  column?: number
  filename?: string
  test?: string
  obj?: string
  expr?: string
  buffer?: boolean
  mustEscape?: boolean
  attrs?: PugNode[]
  attributeBlocks?: PugNode[]
  nodes?: PugNode[]
  block?: PugNode
}

const DECIDERS: Record<string, 'test' | 'obj' | 'expr'> = {
  Conditional: 'test',
  While: 'test',
  Each: 'obj',
  EachOf: 'obj',
  Case: 'expr',
}
const PLACE = 'data-pug-place'
const CONSTANT = /^(?:true|false|"[^"\\]*"|'[^'\\]*')$/

function holdValues(node: PugNode, filename: string): void {
  for (const child of Object.values(node).flat()) if (typeof child === 'object' && child) holdValues(child, filename)
  if (node.type === 'Code' && node.buffer) {
    Object.assign(node, { val: `$hold.text((${node.val}), ${!node.mustEscape})`, mustEscape: false })
  }
  const decidedBy = DECIDERS[node.type ?? '']
  if (decidedBy) node[decidedBy] = `$hold.decided((${node[decidedBy]}))`
  if (node.type !== 'Tag' && node.type !== 'InterpolatedTag') return
  for (const attribute of node.attrs ?? []) {
    const { name = '', val, mustEscape } = attribute
    // Escaping would damage the tags of other languages in what the author wrote.
    if (CONSTANT.test(String(val))) attribute.mustEscape &&= String(val).slice(1, -1).includes('"')
    else
      Object.assign(attribute, {
        val: `$hold.attribute(${JSON.stringify(name)}, (${val}), ${!mustEscape})`,
        mustEscape: false,
      })
  }
  for (const block of node.attributeBlocks ?? []) block.val = `$hold.attributes(${block.val})`
  if (node.filename === filename)
    node.attrs?.push({ name: PLACE, val: `"${node.line}:${node.column}"`, mustEscape: false })
}

/** Takes out `script(data).` and the like, which have to run before the markup. */
function takeScripts(tree: PugNode, unit: Unit): void {
  tree.nodes = tree.nodes?.filter(({ name, attrs, block, line = 1 }) => {
    const attribute = (key: string): unknown =>
      attrs?.filter(one => one.name === key).map(({ val }) => (val === true ? '' : val))[0]
    const kind = name === 'script' && scriptKindOf(attribute, unit.dialect)
    if (!kind) return true
    const code = block?.nodes?.map(({ val }) => val).join('') ?? ''
    const offset = offsetAt(unit.file.text, { line: line + 1, column: 1 })
    unit.template.scripts[kind].push(compileScript(code, unit.file, offset, unit.sandbox))
    return false
  })
}

function createHolder(
  held: unknown[],
  { dialect }: Unit,
  runtime: Record<'classes' | 'style', (value: unknown) => string>,
) {
  const { delimiters, rawDelimiters } = dialect.spelling
  const written = new Set<unknown>()
  const text = (value: unknown, isRaw = false): string => {
    if (value === undefined || value === null) return ''
    // A mixin's attributes come by twice.
    if (written.has(value)) return value as string
    const expression = (isRaw ? rawDelimiters : delimiters).join(` $held[${held.push(value) - 1}] `)
    written.add(expression)
    return expression
  }
  const attribute = (name: string, value: unknown, isRaw = false): unknown => {
    if (value === undefined || value === null || typeof value === 'boolean') return value
    const isListed =
      (name === 'class' || name === 'style') && (Array.isArray(value) || String(value) === '[object Object]')
    const given = isListed ? runtime[name === 'class' ? 'classes' : 'style'](value) : value
    return given === '' ? '' : text(given, isRaw)
  }
  const attributes = (all: Scope): Scope =>
    Object.fromEntries(Object.entries(all ?? {}).map(([name, value]) => [name, attribute(name, value)]))
  return { text, attribute, attributes }
}

/** Points nodes at the Pug that made them, in place of its HTML. */
function relocate(nodes: Node[], file: SourceFile, outer: number): Node[] {
  const moveTo = (offset: number, text: string): string =>
    replaceTokens(text, token =>
      isKind(token, 'expression') ? createToken('expression', `${offset}:${readExpressionToken(token).text}`) : token,
    )
  return nodes.map(node => {
    if (typeof node === 'string') return moveTo(outer, node)
    const [line, column = 1] = (isElement(node) && takeAttribute(node, PLACE)?.split(':').map(Number)) || []
    const offset = line ? offsetAt(file.text, { line, column }) : outer
    for (const attribute of isElement(node) ? node.attributes : []) {
      Object.assign(attribute, { offset, value: attribute.value && moveTo(offset, attribute.value) })
    }
    const origin = { file, offset }
    return hasContent(node) ? { ...node, origin, content: relocate(node.content, file, offset) } : { ...node, origin }
  })
}

function refuse(error: unknown, { file }: Unit, { root, limits }: Reader, usedAt?: Origin): never {
  if (passesThrough(error)) throw error
  const {
    msg,
    filename,
    path: runningIn,
    line,
    column = 1,
  } = error as { [key in 'msg' | 'filename' | 'path']?: string } & { line?: number; column?: number }
  const lines = messageOf(error).split('\n')
  const where = filename ?? runningIn
  const source = where && where !== path.resolve(root, file.path) ? readSource(root, where, limits) : file
  const offset = offsetAt(source.text, {
    line: line ?? Number(/(?::|line )(\d+)$/.exec(lines[0] ?? '')?.[1] ?? 1),
    column,
  })
  return fail({
    code: msg ? 'bad-expression' : 'expression-failed',
    message: `Pug: ${msg ?? lines.at(-1)}`,
    at: { file: source, offset, usedAt },
  })
}

export function compilePug(
  start: number,
  unit: Unit,
  reader: Reader,
  compileTop: (nodes: Node[], unit: Unit) => Step,
): Step {
  const { file, dialect } = unit
  const { root, limits } = reader
  const pug = requireOptional('pug', root, { file })
  const filename = path.resolve(root, file.path)
  const plugin = {
    read: (included: string) => readSource(root, included, limits).text,
    preCodeGen(tree: PugNode): PugNode {
      takeScripts(tree, unit)
      holdValues(tree, filename)
      return tree
    },
  }
  let write: ((locals: Scope) => string) & { dependencies: string[] }
  try {
    const source = file.text.slice(0, start).replace(/[^\n]/g, '') + file.text.slice(start)
    write = pug.compile(source, { filename, basedir: root, doctype: 'html', plugins: [plugin] })
  } catch (error) {
    refuse(error, unit, reader)
  }

  const steps = new Cache<string, Step>(100)
  return (frame: Frame, out) => {
    const $held: unknown[] = []
    let html: string
    try {
      const { run } = frame
      const decided = (value: unknown): unknown => (run.holes ? run.holes.decided(value) : value)
      run.at = { file, usedAt: frame.usedAt, offset: start }
      html = write(createScope({ $hold: { ...createHolder($held, unit, pug.runtime), decided } }, frame.scope))
    } catch (error) {
      refuse(error, unit, reader, frame.usedAt)
    }
    for (const included of write.dependencies) frame.run.dependencies.add(included)
    const step = steps.get(html, () => {
      const nodes = parseTemplate({ path: file.path, text: html }, 0, dialect, limits, frame.run.report)
      return compileTop(relocate(nodes, file, start), unit)
    })
    step({ ...frame, scope: createScope({ $held }, frame.scope) }, out)
  }
}
