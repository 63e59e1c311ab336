import { readdirSync, readFileSync } from 'node:fs'
import { type AnyNode, parse, tokenizer, tokTypes } from 'acorn'

const FOLDER = new URL('../runtime/', import.meta.url)

interface Declaration {
  code: string
  /** Every word in it that could name another declaration. */
  mentions: string[]
}

function mentionsIn(code: string): string[] {
  const tokens = [...tokenizer(code, { ecmaVersion: 'latest' })]
  const isMember = (index: number): boolean =>
    tokens[index - 1]?.type === tokTypes.dot || tokens[index - 1]?.type === tokTypes.questionDot
  return tokens.flatMap(({ type, start, end }, index) =>
    type === tokTypes.name && !isMember(index) ? code.slice(start, end) : [],
  )
}

function namesOf(node: AnyNode): string[] {
  if (node.type === 'VariableDeclaration')
    return node.declarations.flatMap(({ id }) => (id.type === 'Identifier' ? id.name : []))
  return (node.type === 'FunctionDeclaration' || node.type === 'ClassDeclaration') && node.id ? [node.id.name] : []
}

/** The code of `src/runtime/`, from which a compiled email gets the very functions that a build uses, and no others. */
export class RuntimeSource {
  readonly #declarations = new Map<string, Declaration>()

  constructor() {
    const files = readdirSync(FOLDER, { recursive: true }).map(name => String(name).replaceAll('\\', '/'))
    for (const file of files.filter(name => name.endsWith('.js')).sort()) {
      const source = readFileSync(new URL(file, FOLDER), 'utf8')
      for (const statement of parse(source, { ecmaVersion: 'latest', sourceType: 'module' }).body) {
        const node = (statement.type === 'ExportNamedDeclaration' && statement.declaration) || statement
        const code = source.slice(node.start, node.end)
        for (const name of namesOf(node)) {
          if (this.#declarations.has(name)) throw new Error(`The runtime declares ${name} twice.`)
          this.#declarations.set(name, { code, mentions: mentionsIn(code) })
        }
      }
    }
  }

  get names(): string[] {
    return [...this.#declarations.keys()]
  }

  /** The declarations of some names, each after those that it needs. */
  codeFor(names: Iterable<string>): string {
    const seen = new Set<string>()
    const code = new Set<string>()
    const add = (name: string): void => {
      const declaration = this.#declarations.get(name)
      if (!declaration || seen.has(name)) return
      seen.add(name)
      declaration.mentions.forEach(add)
      code.add(declaration.code)
    }
    for (const name of [...names].sort()) add(name)
    return [...code].join('\n')
  }
}
