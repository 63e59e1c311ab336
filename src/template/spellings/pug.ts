import path from 'node:path'
import { fail, MailError, messageOf } from '../../diagnostics/diagnostic.ts'
import { type Origin, offsetAt, type SourceFile } from '../../diagnostics/origin.ts'
import { Cache } from '../../project/cache.ts'
import { requireOptional } from '../../project/optional-package.ts'
import { readSource } from '../../project/read-source.ts'
import type { Node } from '../../syntax/tree.ts'
import type { Step, Unit } from '../frame.ts'
import { parseTemplate } from '../parse-template.ts'
import { passesThrough } from '../pending.ts'
import type { Reader } from '../read-template.ts'
import { createScope, type Scope } from '../sandbox.ts'
import { compileScript, scriptKindOf } from '../scripts.ts'
import { type Place, PugPlaces } from './pug-places.ts'
import {
  createHolder,
  holdValues,
  type PugNode,
  refuseHeldInRaw,
  withFalseProps,
  withHeldAtSigns,
} from './pug-values.ts'

type PlaceOf = (position: Pick<PugNode, 'filename' | 'line' | 'column'>) => Place

/** Every node, once: a block that a layout shows twice stands in the tree twice. */
function nodesOf(node: PugNode, found = new Set<PugNode>()): Set<PugNode> {
  found.add(node)
  for (const child of Object.values(node).flat()) {
    if (typeof child === 'object' && child && !found.has(child)) nodesOf(child, found)
  }
  return found
}

/** Takes out `script(data).` and the like, which have to run before the markup. */
function withoutScripts(nodes: readonly PugNode[], unit: Unit, placeOf: PlaceOf): PugNode[] {
  return nodes.filter(({ type, name, attrs, block, filename, line = 1 }) => {
    const attribute = (key: string): unknown =>
      attrs?.filter(one => one.name === key).map(({ val }) => (val === true ? '' : val))[0]
    const kind = type === 'Tag' && name === 'script' && scriptKindOf(attribute, unit.dialect)
    if (!kind) return true
    const code = block?.nodes?.map(({ val }) => val).join('') ?? ''
    const { file, offset } = placeOf({ filename, line: line + 1 })
    unit.template.scripts[kind].push(compileScript(code, file, offset, unit.sandbox))
    return false
  })
}

function refuse(error: unknown, placeOf: PlaceOf, usedAt?: Origin): never {
  // Pug adds the line of the `include` to the message of what its reader throws.
  const [, reason, including, includeLine] = /^(.*)\n +at (.+) line (\d+)$/.exec(messageOf(error)) ?? []
  const [unread] = error instanceof MailError && reason ? error.diagnostics : []
  if (unread && unread.line === undefined) {
    const { code, message, hint } = unread
    fail({ code, message, hint, at: placeOf({ filename: including, line: Number(includeLine) }) })
  }
  if (passesThrough(error)) throw error
  const { msg, filename, path: runningIn, line, column } = error as PugNode & { msg?: string; path?: string }
  const lines = messageOf(error).split('\n')
  const lineInMessage = Number(/(?::|line )(\d+)$/.exec(lines[0] ?? '')?.[1] ?? 1)
  return fail({
    code: msg ? 'bad-expression' : 'expression-failed',
    message: `Pug: ${msg ?? lines.at(-1)}`,
    at: { ...placeOf({ filename: filename ?? runningIn, line: line ?? lineInMessage, column }), usedAt },
  })
}

export function compilePug(
  start: number,
  unit: Unit,
  { root, limits }: Reader,
  compileTop: (nodes: Node[], unit: Unit) => Step,
): Step {
  const { file, dialect, features } = unit
  const pug = requireOptional('pug', root, { file })
  const ownPath = path.resolve(root, file.path)
  const sources = new Cache<string, SourceFile>()
  const sourceOf = (name: string): SourceFile =>
    name === ownPath ? file : sources.get(name, () => readSource(root, name, limits))
  const placeOf: PlaceOf = ({ filename = ownPath, line = 1, column = 1 }) => {
    const source = sourceOf(filename)
    return { file: source, offset: offsetAt(source.text, { line, column }) }
  }
  const places = new PugPlaces({ file, offset: start })
  const plugin = {
    read: (included: string) => sourceOf(included).text,
    preCodeGen(tree: PugNode): PugNode {
      for (const node of nodesOf(tree)) {
        if (node.nodes) node.nodes = places.mark(withHeldAtSigns(withoutScripts(node.nodes, unit, placeOf)), placeOf)
        holdValues(node, dialect)
      }
      return tree
    },
  }
  let write: ((locals: Scope) => string) & { dependencies: string[] }
  try {
    const source = file.text.slice(0, start).replace(/[^\n]/g, '') + file.text.slice(start)
    write = pug.compile(source, { filename: ownPath, basedir: root, doctype: 'html', plugins: [plugin] })
  } catch (error) {
    refuse(error, placeOf)
  }

  const steps = new Cache<string, Step>(100)
  return (frame, out) => {
    const { run, scope, usedAt } = frame
    const $held: unknown[] = []
    let marked: string
    for (const included of write.dependencies) run.dependencies.add(included)
    try {
      run.at = { file, usedAt, offset: start }
      marked = write(createScope({ $hold: createHolder($held, frame, unit, pug.runtime) }, scope))
    } catch (error) {
      refuse(error, placeOf, usedAt)
    }
    const step = steps.get(marked, () => {
      const nodes = places.read(withFalseProps(marked), run.report, (text, report) =>
        parseTemplate({ path: file.path, text }, 0, dialect, limits, report, features),
      )
      refuseHeldInRaw(nodes, unit)
      return compileTop(nodes, { ...unit, compile: places.acrossFiles(unit.compile) })
    })
    step({ ...frame, scope: createScope({ $held }, scope) }, out)
  }
}
