import type { ChildNode, Root } from 'postcss'
import { messageOf } from '../../diagnostics/diagnostic.ts'
import { escapeRegExp } from '../../project/options.ts'
import { isBuiltIn } from './ast.ts'

/** A node's own text, without that of its children. */
function headOf(node: ChildNode): string {
  if (node.type === 'atrule') return `@${node.name} ${node.params}`
  return node.type === 'decl' ? `${node.prop}: ${node.value}` : ''
}

/** What a message quotes, the most telling first: a class or a name before the at-rule that it stands in. */
function cluesIn(message: string): string[] {
  const quoted = [...message.matchAll(/`([^`]+)`|: (\S+)$|^> +(.+?);?$/gm)].map(
    match => match[1] ?? match[2] ?? match[3] ?? '',
  )
  const isAtRule = (clue: string): number => Number(/^@[\w-]+$/.test(clue))
  const functions = message.match(/--[a-z]+(?=\()/g) ?? []
  return [...quoted.sort((a, b) => isAtRule(a) - isAtRule(b)), ...functions]
}

/** Tailwind's errors have no place. This finds the node of the input that one speaks of. */
export function locate(error: unknown, input: Root): Error {
  const message = messageOf(error)
  // This advice is for bundlers.
  const reason = (message.split('\n')[0] ?? '').replace(/ Are you using CSS modules.*/, '')
  const nodes: ChildNode[] = []
  input.walk(node => void (node.source?.input.file && !isBuiltIn(node) && nodes.push(node)))
  const suspects = /\bapply\b/.test(reason) ? nodes.filter(node => headOf(node).startsWith('@apply')) : nodes
  for (const clue of cluesIn(message)) {
    const pattern = new RegExp(`(?<![\\w-])${escapeRegExp(clue)}(?![\\w-])`)
    const node = suspects.find(one => pattern.test(headOf(one)))
    if (node) return node.error(reason, { word: clue })
  }
  return new Error(reason)
}
