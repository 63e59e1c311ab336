import { type AnyNode, type Expression, type MemberExpression, parse } from 'acorn'

/**
 * JavaScript cannot be taught what `||` or `if` mean for a value that is not known yet. So while an email keeps its
 * holes, each operation in its code is rewritten as a call:
 *
 *     props.title || 'Hello'    →    $$holes.logical('||', props.title, () => ('Hello'))
 */

const isNode = (value: unknown): value is AnyNode => typeof (value as AnyNode | null)?.type === 'string'

function childrenOf(node: AnyNode): AnyNode[] {
  const children = Object.values(node)
    .flat()
    .filter(isNode)
    .sort((a, b) => a.start - b.start || b.end - a.end)
  // A shorthand property has its name as both key and value.
  return children.filter((child, index) => child.start >= (children[index - 1]?.end ?? 0))
}

const CHANGING_METHODS = /^(push|pop|shift|unshift|splice|set|add|delete|assign|provide)$/

/** Whether running a node does more than give a value, so that it must not run for a branch that may not be taken. */
function hasEffects(node: AnyNode): boolean {
  if (/^(Assignment|Update|Await|Yield)Expression$/.test(node.type)) return true
  if (node.type !== 'CallExpression') return childrenOf(node).some(hasEffects)
  const callee = node.callee.type === 'MemberExpression' ? node.callee.property : node.callee
  return (callee.type === 'Identifier' && CHANGING_METHODS.test(callee.name)) || childrenOf(node).some(hasEffects)
}

class Rewriter {
  readonly #source: string
  readonly #isScript: boolean

  constructor(source: string, isScript: boolean) {
    this.#source = source
    this.#isScript = isScript
  }

  /** `inChain` is set along an optional chain, where a missing value ends the chain quietly. */
  write(node: AnyNode, inChain = false): string {
    const value = (child: AnyNode): string => `(${this.write(child)})`
    switch (node.type) {
      case 'BinaryExpression':
        return `$$holes.binary('${node.operator}', ${value(node.left)}, ${value(node.right)})`
      case 'LogicalExpression':
        if (hasEffects(node.right)) return `${this.#decided(node.left)} ${node.operator} ${value(node.right)}`
        return `$$holes.logical('${node.operator}', ${value(node.left)}, () => ${value(node.right)})`
      case 'ConditionalExpression':
        if (hasEffects(node.consequent) || hasEffects(node.alternate)) return this.#copy(node, node.test)
        return `$$holes.choose(${value(node.test)}, () => ${value(node.consequent)}, () => ${value(node.alternate)})`
      case 'UnaryExpression': {
        if (node.operator === 'delete') return this.#copy(node, undefined, node.argument)
        const call = `$$holes.unary('${node.operator}', ${value(node.argument)})`
        const mayBeUndeclared = node.operator === 'typeof' && node.argument.type === 'Identifier'
        return mayBeUndeclared
          ? `$$holes.choose(typeof ${value(node.argument)} === 'undefined', () => 'undefined', () => ${call})`
          : call
      }
      case 'TemplateLiteral': {
        const parts = node.quasis.flatMap(({ value: { cooked } }, index) => [
          JSON.stringify(cooked),
          ...node.expressions.slice(index, index + 1).map(value),
        ])
        return `$$holes.join([${parts.join(', ')}])`
      }
      case 'TaggedTemplateExpression':
        return this.#source.slice(node.start, node.end)
      case 'ChainExpression':
        return this.write(node.expression, true)
      case 'MemberExpression':
        if (node.object.type === 'Super' || (!node.computed && !inChain)) return this.#copy(node)
        return `$$holes.get((${this.write(node.object, inChain)}), ${this.#keyOf(node)}, ${inChain})`
      case 'CallExpression':
      case 'NewExpression': {
        const { callee } = node
        if (callee.type === 'Super') return this.#copy(node)
        const rest = `[${node.arguments.map(one => (one.type === 'SpreadElement' ? this.write(one) : value(one))).join(', ')}], ${inChain}, ${this.#offsetOf(node)}`
        if (node.type === 'NewExpression') return `$$holes.construct(${value(callee)}, ${rest})`
        if (callee.type !== 'MemberExpression' || callee.object.type === 'Super')
          return `$$holes.invoke((${this.write(callee, inChain)}), ${rest})`
        return `$$holes.call((${this.write(callee.object, inChain)}), ${this.#keyOf(callee)}, ${rest})`
      }
      case 'AssignmentExpression': {
        const operator = node.operator.slice(0, -1)
        if (!operator) return this.#copy(node, undefined, node.left)
        const result = /[|&?]{2}/.test(operator)
          ? `logical('${operator}', ${value(node.left)}, () => `
          : `binary('${operator}', ${value(node.left)}, `
        return `${this.#target(node.left)} = $$holes.${result}${value(node.right)})`
      }
      case 'UpdateExpression':
        return this.#copy(node, undefined, node.argument)
      case 'IfStatement':
      case 'WhileStatement':
      case 'DoWhileStatement':
      case 'ForStatement':
      case 'SwitchCase':
        return this.#copy(node, node.test ?? undefined)
      case 'SwitchStatement':
        return this.#copy(node, node.discriminant)
      case 'ForInStatement':
      case 'ForOfStatement':
        return this.#copy(node, node.right)
      default:
        return this.#copy(node)
    }
  }

  #offsetOf(node: AnyNode): string {
    return String(this.#isScript ? node.start : undefined)
  }

  #keyOf({ computed, property }: MemberExpression): string {
    return computed ? `(${this.write(property)})` : JSON.stringify(this.#source.slice(property.start, property.end))
  }

  /** A value that has to be known now. */
  #decided(node: Expression): string {
    return `$$holes.decided((${this.write(node)}), ${this.#offsetOf(node)})`
  }

  #target(node: AnyNode): string {
    return this.#copy(
      node,
      node.type === 'MemberExpression' && node.computed ? (node.property as Expression) : undefined,
    )
  }

  /** The node as it is written, with its children rewritten. */
  #copy(node: AnyNode, decided?: Expression, target?: AnyNode): string {
    let code = ''
    let passed = node.start
    for (const child of childrenOf(node)) {
      const written =
        child === decided ? this.#decided(decided) : child === target ? this.#target(child) : this.write(child)
      code += this.#source.slice(passed, child.start) + written
      passed = child.end
    }
    return code + this.#source.slice(passed, node.end)
  }
}

export function instrument(source: string, isScript: boolean): string {
  const code = isScript ? source : `(${source}\n)`
  return new Rewriter(code, isScript).write(parse(code, { ecmaVersion: 'latest', allowReturnOutsideFunction: true }))
}
