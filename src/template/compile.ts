import { getAttribute, hasAttribute } from '../syntax/attributes.ts'
import { type Element, type Node, rawText } from '../syntax/tree.ts'
import { compileComponent, compileDashedTag } from './component.ts'
import { compileEnvironment, compileIf, compileLoop, compileScope, compileSwitch, misplaced } from './control.ts'
import type { Role } from './dialect.ts'
import { compileFetch } from './fetch.ts'
import type { Scripts, Step, Unit } from './frame.ts'
import { PUSH, STACK } from './interim.ts'
import { compilePushCheck } from './lost-content.ts'
import { compileConditional, compileElement, compileMarkup, compileText } from './markup.ts'
import { asWritten } from './parse-template.ts'
import { compileScript, scriptKindOf } from './scripts.ts'
import { compileFill, compilePlainSlot, compilePlug, compileSlot, compileYield } from './slots.ts'
import { compileBlock, compileContentTag, compileExtends } from './spellings/extends.ts'
import { compileStackTag } from './stacks.ts'

type TagCompiler = (element: Element, unit: Unit) => Step

const needs =
  (parent: string): TagCompiler =>
  (element, unit) =>
    misplaced(element, unit, `<${element.tag}> must ${parent}.`)

/** Other markup has tags of these names too, such as SVG's `<filter>`. Ours has this attribute. */
const onlyWith =
  (key: string, compile: TagCompiler): TagCompiler =>
  (element, unit) =>
    (hasAttribute(element, key) ? compile : compileElement)(element, unit)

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
  filter: onlyWith('name', (element, unit) => unit.features.need('filters').compileFilterBlock(element, unit)),

  component: compileComponent,
  yield: compileYield,
  slot: compileSlot,
  fill: compileFill,
  push: (element, unit) => compileStackTag(element, unit, PUSH),
  stack: (element, unit) => compileStackTag(element, unit, STACK),

  'plain-slot': compilePlainSlot,
  content: compileContentTag,
  extends: compileExtends,
  block: onlyWith('name', compileBlock),
  define: (element, unit) => unit.features.need('definitions').compileDefine(element, unit),
  import: (element, unit) => unit.features.need('definitions').compileImport(element, unit),
  include: (element, unit) => unit.features.need('definitions').compileImport(element, unit),
  lib: (element, unit) => unit.features.need('definitions').compileLibrary(element, unit),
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
  'filter',
])

/** Collects the template's own scripts. Of them, only `<script locals>` may stay in the email. */
function compileScriptTag(element: Element, kind: keyof Scripts, unit: Unit): Step {
  const offset = unit.file.text.indexOf('>', element.origin?.offset) + 1
  unit.template.scripts[kind].push(compileScript(asWritten(rawText(element)), unit.file, offset, unit.sandbox))
  return kind === 'locals' && unit.dialect.spelling.keepsLocalsScript ? compileElement(element, unit) : () => undefined
}

/** An element that has no role by its name. */
function compileOther(element: Element, unit: Unit): Step {
  const { name, attributes } = element
  const { dialect, features } = unit
  const script = name === 'script' && scriptKindOf(key => getAttribute(element, key), dialect)
  if (script) return compileScriptTag(element, script, unit)
  if (dialect.matches(element)) return compileComponent(element, unit)
  if (name === 'template' && hasAttribute(element, 'slot')) return compilePlug(element, unit)
  if (name === 'style' && /^styl(us)?$/i.test(getAttribute(element, 'lang') ?? '')) {
    return features.need('stylus').compileStylus(element, unit)
  }
  if (name === 'head' && attributes.some(({ key }) => key.startsWith(':'))) {
    return features.need('definitions').compileThemedHead(element, unit)
  }
  return /^[a-z][\w.]*-[\w.-]*$/.test(name) && !dialect.isOurs(name)
    ? compileDashedTag(element, unit)
    : compileElement(element, unit)
}

export function compileNodes(nodes: readonly Node[], unit: Unit): Step {
  const steps: Step[] = []
  let hasPush = false
  for (let index = 0; index < nodes.length; index++) {
    const node = nodes[index] as Node
    if (typeof node === 'string') steps.push(compileText(node, unit))
    else if (node.kind === 'conditional') steps.push(compileConditional(node, unit))
    else if (node.kind !== 'element') steps.push(compileMarkup(node, unit))
    else if (hasAttribute(node, ':plug')) steps.push(compilePlug(node, unit))
    else {
      const role = unit.dialect.roleOf(node.name)
      hasPush ||= role === 'push'
      if (!role || (unit.isRaw && OFF_IN_RAW.has(role))) steps.push(compileOther(node, unit))
      else if (role === 'if') {
        const { step, length } = compileIf(nodes, index, unit)
        steps.push(step)
        index += length - 1
      } else steps.push(TAGS[role](node, unit))
    }
  }
  if (hasPush) steps.push(compilePushCheck(nodes, unit))
  if (steps.length === 1) return steps[0] as Step
  return (frame, out) => {
    for (const step of steps) step(frame, out)
  }
}
