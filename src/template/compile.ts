import type { SourceFile } from '../diagnostics/origin.ts'
import { hasAttribute } from '../syntax/attributes.ts'
import { type Element, type Node, rawText } from '../syntax/tree.ts'
import { compileComponent } from './component.ts'
import { compileEnvironment, compileIf, compileLoop, compileScope, compileSwitch, misplaced } from './control.ts'
import type { Dialect, Role } from './dialect.ts'
import { compileFetch } from './fetch.ts'
import type { Step, Template, Unit } from './frame.ts'
import { compileConditional, compileElement, compileMarkup, compileText } from './markup.ts'
import { asWritten } from './parse-template.ts'
import type { Sandbox } from './sandbox.ts'
import { compileScript } from './scripts.ts'
import { compileSlot, compileYield } from './slots.ts'

type TagCompiler = (element: Element, unit: Unit) => Step

const needs =
  (parent: string): TagCompiler =>
  (element, unit) =>
    misplaced(element, unit, `<${element.tag}> must ${parent}.`)

const TAGS: Record<Exclude<Role, 'if'>, TagCompiler> = {
  elseif: needs('directly follow an <if>'),
  else: needs('directly follow an <if>'),
  switch: compileSwitch,
  case: needs('stand in a <switch>'),
  default: needs('stand in a <switch>'),
  each: compileLoop,
  scope: compileScope,
  raw: (element, unit) => compileNodes(element.content, { ...unit, isRaw: true }),
  env: (element, unit) => compileEnvironment(element, unit, true),
  'not-env': (element, unit) => compileEnvironment(element, unit, false),
  fetch: compileFetch,
  component: compileComponent,
  yield: compileYield,
  slot: compileSlot,
  fill: compileElement,
  push: compileElement,
  stack: compileElement,
}

const OFF_IN_RAW: ReadonlySet<Role | undefined> = new Set([
  'if',
  'elseif',
  'else',
  'switch',
  'case',
  'default',
  'each',
  'scope',
])

/** Collects `<script props>` and `<script locals>`; only the latter may stay in the email. */
function compileScriptTag(element: Element, unit: Unit): Step | undefined {
  const { propsScript, localsScript, keepsLocalsScript } = unit.dialect.spelling
  const isProps = hasAttribute(element, propsScript)
  if (!isProps && !hasAttribute(element, localsScript)) return compileElement(element, unit)
  const offset = unit.file.text.indexOf('>', element.origin?.offset) + 1
  const script = compileScript(asWritten(rawText(element)), unit.file, offset, unit.sandbox)
  unit.template[isProps ? 'propsScripts' : 'localsScripts'].push(script)
  return !isProps && keepsLocalsScript ? compileElement(element, unit) : undefined
}

function compileNodes(nodes: readonly Node[], unit: Unit): Step {
  const steps: Step[] = []
  for (let index = 0; index < nodes.length; index++) {
    const node = nodes[index] as Node
    if (typeof node === 'string') steps.push(compileText(node, unit))
    else if (node.kind === 'conditional') steps.push(compileConditional(node, unit))
    else if (node.kind !== 'element') steps.push(compileMarkup(node, unit))
    else {
      const role = unit.dialect.roleOf(node.name)
      if (!role || (unit.isRaw && OFF_IN_RAW.has(role))) {
        const step = node.name === 'script' ? compileScriptTag(node, unit) : compileElement(node, unit)
        if (step) steps.push(step)
      } else if (role === 'if') {
        const { step, length } = compileIf(nodes, index, unit)
        steps.push(step)
        index += length - 1
      } else steps.push(TAGS[role](node, unit))
    }
  }
  if (steps.length === 1) return steps[0] as Step
  return (frame, out) => {
    for (const step of steps) step(frame, out)
  }
}

export function compileTemplate(
  nodes: readonly Node[],
  file: SourceFile,
  dialect: Dialect,
  sandbox: Sandbox,
): Template {
  const template: Unit['template'] = { propsScripts: [], localsScripts: [] }
  const body = compileNodes(nodes, { file, dialect, sandbox, isRaw: false, template, compile: compileNodes })
  return { file, body, ...template }
}
