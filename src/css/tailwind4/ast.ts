import path from 'node:path'
import { AtRule, type ChildNode, Comment, type Container, Declaration, list, Root, Rule } from 'postcss'
import type { compileAst } from 'tailwindcss-4'
import { GENERATED_LAYER, THEME_LAYER } from './input.ts'
import { lowerConditions } from './queries.ts'
import { nestSelectors } from './selectors.ts'

export type AstNode = Parameters<typeof compileAst>[0][number]

const CONDITIONS = /^@(media|supports|container|scope)$/
const FIRST_IN_A_SHEET = /^@(charset|import)$/

function toNode(node: ChildNode): AstNode {
  if (node.type === 'comment') return { kind: 'comment', value: node.toString().slice(2, -2) }
  if (node.type === 'decl')
    return { kind: 'declaration', property: node.prop, value: node.value, important: !!node.important }
  if (node.type === 'rule') return { kind: 'rule', selector: node.selector, nodes: toAst(node) }
  const rule: AstNode = { kind: 'at-rule', name: `@${node.name}`, params: node.params, nodes: toAst(node) }
  if (!/^(plugin|config)$/.test(node.name)) return rule
  return { kind: 'context', context: { base: path.dirname(node.source?.input.file ?? '') }, nodes: [rule] }
}

/** PostCSS's tree as Tailwind's. Only comments between rules are kept, and those that stand for a foreign tag. */
export function toAst(container: Container): AstNode[] {
  const allowsComments = container.type !== 'atrule' || /^(media|layer|supports)$/.test((container as AtRule).name)
  return (container.nodes ?? [])
    .filter(node => node.type !== 'comment' || (allowsComments && !isBuiltIn(node)))
    .map(toNode)
}

export function isBuiltIn(node: ChildNode): boolean {
  return /[\\/](tailwindcss-4[\\/]\w+|theme[\\/]email)\.css$/.test(node.source?.input.file ?? '')
}

/** Tailwind's output without nesting and layers. */
export interface Flattened {
  sheet: Root
  /** The theme's variables. */
  theme: Map<string, string>
  /** The initial values that `@property` gave. */
  initial: Map<string, string>
}

interface Place {
  selectors?: string[]
  conditions: string[]
  layer?: string
  isGenerated: boolean
}

function copyOf(node: AstNode): ChildNode[] {
  if (node.kind === 'comment') return [new Comment({ text: node.value.trim(), raws: paddingOf(node.value) })]
  if (node.kind === 'declaration')
    return [new Declaration({ prop: node.property, value: node.value ?? '', important: node.important })]
  const nodes = node.nodes.flatMap(copyOf)
  if (node.kind === 'rule') return [new Rule({ selector: node.selector }).append(nodes)]
  if (node.kind !== 'at-rule') return nodes
  const rule = new AtRule({ name: node.name.slice(1), params: node.params })
  return [nodes.length ? rule.append(nodes) : rule]
}

function paddingOf(comment: string): { left: string; right: string } {
  return { left: /^\s/.test(comment) ? ' ' : '', right: /\s$/.test(comment) ? ' ' : '' }
}

function declarationsIn(nodes: AstNode[]): [property: string, value: string][] {
  return nodes.flatMap(node => {
    if (node.kind === 'declaration') return [[node.property, node.value ?? '']]
    return 'nodes' in node ? declarationsIn(node.nodes) : []
  })
}

/** Layers become an order of rules: as they were first named, and what has no layer last. */
export function flatten(ast: AstNode[], ownKeyframes: ReadonlySet<string>): Flattened {
  const theme = new Map<string, string>()
  const initial = new Map<string, string>()
  const first: ChildNode[] = []
  const unlayered: ChildNode[] = []
  const layers = new Map<string, ChildNode[]>()
  const nodesOf = (layer: string | undefined): ChildNode[] =>
    layer === undefined ? unlayered : (layers.set(layer, layers.get(layer) ?? []).get(layer) as ChildNode[])

  const add = (node: ChildNode, { conditions, layer, isGenerated }: Place): void => {
    // The mark that Tailwind 3 leaves on what it generates.
    if (isGenerated) node.raws.tailwind = { layer: 'utilities' }
    const wrap = (inner: ChildNode, prelude: string): ChildNode => {
      const [, name = '', params] = /^@(\S+)\s*(.*)$/s.exec(prelude) ?? []
      return new AtRule({ name, params }).append(inner)
    }
    const lowered = lowerConditions(conditions)
    if (lowered) nodesOf(layer).push(lowered.reduceRight(wrap, node))
  }

  const visitAtRule = (node: Extract<AstNode, { kind: 'at-rule' }>, place: Place): void => {
    const { name, params, nodes } = node
    if (name === '@property') {
      const value = new Map(declarationsIn(nodes)).get('initial-value')
      if (value !== undefined) initial.set(params, value)
    } else if (name === '@layer' && params === THEME_LAYER) {
      for (const [variable, value] of declarationsIn(nodes)) theme.set(variable, value)
    } else if (name === '@layer' && params === GENERATED_LAYER) {
      visit(nodes, { ...place, isGenerated: true })
    } else if (name === '@layer') {
      if (place.layer === undefined) for (const layer of list.comma(params)) nodesOf(layer)
      visit(nodes, { ...place, layer: place.layer ?? params })
    } else if (CONDITIONS.test(name)) {
      visit(nodes, { ...place, conditions: [...place.conditions, `${name} ${params}`] })
    } else if (FIRST_IN_A_SHEET.test(name)) {
      first.push(...copyOf(node))
    } else if (name === '@keyframes') {
      const isGenerated = place.isGenerated || !ownKeyframes.has(params)
      for (const copy of copyOf(node)) add(copy, { ...place, isGenerated })
    } else if (!place.isGenerated && !place.selectors) {
      // In a utility, any other at-rule is one such as `@starting-style`, which means nothing to a mail client.
      for (const copy of copyOf(node)) add(copy, place)
    }
  }

  const visit = (nodes: AstNode[], place: Place): void => {
    let open: Rule | undefined
    for (const node of nodes) {
      if (node.kind === 'comment' && node.value.startsWith('! tailwindcss')) continue
      if (node.kind === 'declaration' || node.kind === 'comment') {
        if (!open && place.selectors) {
          open = new Rule({ selector: place.selectors.join(', ') })
          add(open, place)
        }
        if (open) open.append(copyOf(node))
        else if (node.kind === 'comment') for (const copy of copyOf(node)) add(copy, place)
        continue
      }
      open = undefined
      if (node.kind === 'at-rule') visitAtRule(node, place)
      else if (node.kind !== 'rule') visit(node.nodes, place)
      else visit(node.nodes, { ...place, selectors: nestSelectors(place.selectors, node.selector) })
    }
  }

  visit(ast, { conditions: [], isGenerated: false })
  return { sheet: new Root().append([...first, ...[...layers.values()].flat(), ...unlayered]), theme, initial }
}
