import type { Expression, Node, ObjectExpression, SpreadElement } from 'acorn'
import type { Code } from '../../diagnostics/codes.ts'
import { fail, messageOf } from '../../diagnostics/diagnostic.ts'
import type { SourceFile } from '../../diagnostics/origin.ts'
import { requirePackage } from '../require.ts'
import { Document } from './document.ts'
import { printsAsTyped } from './yaml-schema.ts'

const BLANK = /^(?:\s|\/\/.*|\/\*[\s\S]*?\*\/)*/
const HINT = 'Look for a missing comma, bracket or straight quote ("), here or just before.'

/**
 * Reads JSON with a JavaScript parser, and runs nothing. Unlike `JSON.parse`, that tells how a number was written and
 * where a key stands, and takes the comments and last commas that people leave.
 */
export function parseJson(file: SourceFile, code: Code): Document {
  const { text } = file
  const document = new Document(file)
  const refuse = (reason: string, offset: number, hint = HINT): never =>
    fail({ code, message: `The file is not valid JSON: ${reason}.`, at: { file, offset }, hint })
  const refuseNode = ({ start, end }: Node): never =>
    refuse(`${text.slice(start, Math.min(end, start + 30)).split('\n')[0]} is not a value`, start)

  function readObject({ properties }: ObjectExpression): object {
    const object = {}
    for (const property of properties) {
      if (property.type !== 'Property' || property.computed) return refuseNode(property)
      const key = String(property.key.type === 'Identifier' ? property.key.name : read(property.key))
      if (Object.hasOwn(object, key)) refuse(`the key "${key}" is there twice`, property.start, 'Remove one.')
      // Assigning to "__proto__" would make no key.
      const value = read(property.value)
      Object.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true })
      document.mark(object, key, property.start)
    }
    return object
  }

  function read(node: Expression | SpreadElement): unknown {
    if (node.type === 'ObjectExpression') return readObject(node)
    // To JavaScript, a list after another value is an index.
    if (node.type === 'MemberExpression') return refuse('a comma is missing after this value', node.object.end - 1)
    if (node.type === 'ArrayExpression') {
      const list: unknown[] = []
      for (const item of node.elements) {
        document.mark(list, list.length, (item ?? node).start)
        list.push(item ? read(item) : refuse('the list has two commas in a row', node.start))
      }
      return list
    }
    if (node.type === 'Literal' && !node.regex && !node.bigint && typeof node.value !== 'number') return node.value
    const written = text.slice(node.start, node.end)
    if (!/^[+-]?[\d.]+(?:e[+-]?\d+)?$/i.test(written)) return refuseNode(node)
    return printsAsTyped(written) ? Number(written) : written
  }

  const skipBlank = (offset: number): number => offset + (BLANK.exec(text.slice(offset))?.[0].length ?? 0)
  if (skipBlank(0) === text.length) return document
  const { parseExpressionAt } = requirePackage('acorn') as typeof import('acorn')
  let root: Expression
  try {
    root = parseExpressionAt(text, 0, { ecmaVersion: 2022 })
  } catch (error) {
    const reason = messageOf(error).replace(/ \(\d+:\d+\)$/, '')
    return refuse(reason.charAt(0).toLowerCase() + reason.slice(1), (error as { pos?: number }).pos ?? 0)
  }
  if (skipBlank(root.end) < text.length || root.type === 'SequenceExpression') {
    const offset = root.type === 'SequenceExpression' ? (root.expressions[1]?.start ?? 0) : skipBlank(root.end)
    refuse('there is more after its first value', offset, 'Put the entries in one list: [{ … }, { … }].')
  }
  document.value = read(root)
  return document
}
