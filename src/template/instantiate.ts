import { fail } from '../diagnostics/diagnostic.ts'
import type { Origin } from '../diagnostics/origin.ts'
import { addClasses, getAttribute, splitWords } from '../syntax/attributes.ts'
import type { Node } from '../syntax/tree.ts'
import { type Arguments, readArguments, settleExports } from './arguments.ts'
import { componentOptionsOf } from './dialect.ts'
import { fallThrough, takeRoots } from './fall-through.ts'
import {
  type Aware,
  type Child,
  expandInside,
  type Frame,
  frameOf,
  type Instance,
  type Prop,
  type Step,
  spend,
  type Template,
} from './frame.ts'
import { checkContent, checkProps } from './lost-content.ts'
import { createScope, type Scope } from './sandbox.ts'
import { runEarlyScripts, runLocalsScripts, runPropsScripts } from './scripts.ts'
import { describeFills, gatherFills, settleContent } from './slots.ts'

/** One use of a template, whichever way it is spelt. */
export interface Use {
  template: Template
  props: Prop[]
  content: Step
  at: Origin
  /** The variables around the template's own. Default: the global ones. */
  outerScope?: Scope
  /** The template is a piece of the file that uses it: it has no root, and passes that file's fills on. */
  isTransparent?: boolean
  /** The file that uses it extends it, and so hands it the plugs that it has no slot for. */
  isBase?: boolean
}

/** A component may use itself, as a tree menu does. Past this many levels, it is not going to stop. */
const MAX_RECURSION = 64

function refuseCycle({ template, at }: Use): void {
  const chain: Origin[] = []
  for (let use: Origin | undefined = at; use; use = use.usedAt) chain.unshift(use)
  const turns = chain.flatMap((use, index) => (use.file === template.file ? [index] : []))
  if (turns.length < MAX_RECURSION) return
  const [first, second] = turns.slice(1) as [number, number]
  const files = chain.slice(first, second + 1).map(use => use.file.path)
  fail({
    code: 'component-cycle',
    message: `Components use each other without end: ${files.join(' → ')}.`,
    at: chain[(turns[1] as number) - 1],
    hint: 'Remove one of the tags, or put it under a condition that ends the recursion.',
  })
}

function awareOf({ aware }: Frame, { prefixed, spellings }: Arguments, from: Scope, provided: Scope): Aware {
  const own = Object.fromEntries(prefixed.aware.map(name => [name, from[name]]))
  return {
    values: { ...aware.values, ...own, ...provided },
    spellings: prefixed.aware.length ? [...aware.spellings, ...spellings] : aware.spellings,
  }
}

function contentScopeOf({ template, isTransparent }: Use, values: Scope, { scope }: Frame): Scope {
  if (isTransparent) return createScope(values, scope)
  if (!template.lendsProps) return scope
  return createScope(Object.fromEntries(Object.entries(values).filter(([name]) => !(name in scope))), scope)
}

/** Gives the root element the attributes that the component has not taken, and its own classes. */
function dressRoot(output: Node[], { template, at }: Use, props: Prop[], { run, instance }: Frame): void {
  const { roots, hasOthers } = takeRoots(output, run)
  const options = template.isBuiltIn ? {} : componentOptionsOf(run.config)
  if (hasOthers && template.dashedName) {
    run.report.warn({
      code: 'several-roots',
      message: `<${template.dashedName}> has more than one root element, and only the first gets its attributes.`,
      at: {
        file: template.file,
        offset: roots[0]?.origin?.file === template.file ? roots[0].origin.offset : undefined,
        usedAt: at,
      },
      hint: 'Wrap them in one element, or mark one with "attributes".',
    })
  }
  for (const root of roots) {
    fallThrough(props, root, options, !!(template.attributes || template.dashedName))
    for (const name of instance?.rootClasses ?? []) {
      if (!splitWords(getAttribute(root, 'class') ?? '').includes(name)) addClasses(root, name)
    }
  }
}

/** Expands one use of a template. */
export function instantiate(use: Use, frame: Frame): Node[] {
  const { template, at } = use
  const { run } = frame
  spend(run, 'elements', 1, at)
  refuseCycle(use)
  checkProps(use, run)
  const options = template.isBuiltIn ? {} : componentOptionsOf(run.config)
  const args = readArguments(use.props, options, frame)
  const { values } = args
  const instance: Instance = {
    template,
    props: args.props,
    rootClasses: template.dashedName ? [template.dashedName] : [],
    content: [],
    fills: new Map(),
    placed: new Set(),
  }
  const scope = createScope({ ...frame.aware.values, ...values }, use.outerScope ?? run.globals)
  const spellings = new Map([
    ...((use.isTransparent && frame.spellings) || []),
    ...frame.aware.spellings,
    ...args.spellings,
  ])
  const inner = frameOf(run, scope, frame.aware, { instance, usedAt: at, spellings })
  if (template.attributes || template.dashedName) run.features.need('typedAttributes').takeDeclared(args, inner)

  // The content waits for the data scripts, which may provide for the components in it.
  const provided: Scope = {}
  const contentFrame = (): Frame => ({
    ...frame,
    scope: contentScopeOf(use, values, frame),
    inComponent: true,
    aware: awareOf(frame, args, values, provided),
  })
  const expandGiven = (inside: Frame): Node[] => {
    const running = run.at
    const nodes = expandInside(use.content, inside, at)
    run.at = running
    return nodes
  }
  let $slots: Scope | undefined
  const expandContent = (): Scope => {
    if ($slots) return $slots
    instance.content = expandGiven(contentFrame())
    checkContent(use, instance.content, run)
    instance.fills = gatherFills(instance.content, frame.instance, use)
    $slots = describeFills(instance, options)
    return $slots
  }
  const listChildren = (): Child[] => {
    const children: Child[] = []
    expandGiven({ ...contentFrame(), children })
    return children
  }
  const passed = { ...frame.aware.values, ...values }
  runEarlyScripts(template, inner, { passed, provided, expandContent, listChildren })
  scope.$slots = expandContent()

  const exported = runPropsScripts(template, inner, passed, options)
  Object.assign(scope, settleExports(exported, args, options))
  Object.assign(scope, runLocalsScripts(template, inner))
  inner.aware = awareOf(frame, args, scope, provided)

  const expanded = settleContent(
    expandInside(template.body, inner, at),
    instance,
    use.isTransparent ? frame.instance : undefined,
  )
  const output = options.plugins?.length
    ? run.features.need('componentPlugins').runComponentPlugins(options.plugins, expanded, run, at)
    : expanded
  const isTaken = ({ attribute: { name, key }, isPrivate }: Prop): boolean =>
    !!isPrivate ||
    Object.hasOwn(exported, name) ||
    Object.hasOwn(exported, key) ||
    (!template.attributes && (Object.hasOwn(run.globalProps, name) || Object.hasOwn(frame.aware.values, name)))
  if (!use.isTransparent)
    dressRoot(
      output,
      use,
      instance.props.filter(prop => !isTaken(prop)),
      inner,
    )
  return output
}
