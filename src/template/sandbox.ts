import vm from 'node:vm'
import { Cache } from '../project/cache.ts'
import { words } from '../syntax/tree.ts'

/** Variables by name, without those of `Object.prototype`. */
export type Scope = Record<string, unknown>

export interface Expression {
  /** Throws a ReferenceError for a name that is not declared, which is how another language's tag shows itself. */
  evaluate(scope: Scope): unknown
  /** The same, with undeclared names read as undefined. */
  evaluateLoosely(scope: Scope): unknown
}

export type Script = (scope: Scope) => void

const KEYWORDS = words(`await break case catch class const continue default delete do else false finally for function if
  in instanceof let new null of return switch this throw true try typeof var void while yield`)
const NAME = /(?<![\w$]|[^.]\.)[A-Za-z_$][\w$]*/g

/** Starts as a copy of `outer`. As a prototype, that would keep its whole email alive until the next full collection. */
export function createScope(variables: object, outer?: Scope): Scope {
  return Object.assign(Object.create(outer ? Object.getPrototypeOf(outer) : null), outer, variables)
}

/** Code runs as it is written, or, in an email that keeps its input open, as `$$holes` has rewritten it. */
function inBothForms(
  code: string,
  isScript: boolean,
  compile: (code: string) => Expression['evaluate'],
): Expression['evaluate'] {
  const plain = compile(code)
  let rewritten: Expression['evaluate'] | undefined
  return scope => {
    const holes = scope.$$holes as { instrument(code: string, isScript: boolean): string } | undefined
    if (!holes) return plain(scope)
    rewritten ??= compile(holes.instrument(code, isScript))
    return rewritten(scope)
  }
}

/**
 * Compiles the JavaScript of templates to functions. They share one realm, which has the language's built-ins and none
 * of Node's, so that `{{ process.name }}` is free to belong to another template language. It is no security boundary.
 */
export class Sandbox {
  readonly #realm = vm.createContext(Object.create(null))
  readonly #builtIns = new Set<string>(vm.runInContext('Object.getOwnPropertyNames(globalThis)', this.#realm))
  /** Deleted from outside, a global lives on inside. */
  readonly #undeclare = vm.runInContext('name => delete globalThis[name]', this.#realm) as (name: string) => void
  readonly #expressions = new Cache<string, Expression | Error>(10_000)

  /** Returns the SyntaxError for source that is no expression. */
  expression(source: string): Expression | Error {
    return this.#expressions.get(source, () => this.#compileExpression(source))
  }

  /** Throws a SyntaxError. Stack traces give `filename`, with lines counted from the start of `code`. */
  script(code: string, filename: string): Script {
    const options = { parsingContext: this.#realm, filename, lineOffset: -1 }
    const run = inBothForms(
      code,
      true,
      form => vm.compileFunction(`with (arguments[0]) {\n${form}\n}`, [], options) as Script,
    )
    return scope => {
      try {
        run(scope)
      } finally {
        // A variable assigned without being declared must not reach the next instance.
        for (const name of Object.keys(this.#realm)) this.#undeclare(name)
      }
    }
  }

  #compileExpression(source: string): Expression | Error {
    let evaluate: Expression['evaluate']
    try {
      evaluate = inBothForms(source.replace(/;\s*$/, ''), false, form => {
        const body = `with (arguments[0]) return (function () { 'use strict'; return (${form}\n) })()`
        return vm.compileFunction(body, [], { parsingContext: this.#realm }) as Expression['evaluate']
      })
    } catch (error) {
      return error as Error
    }
    // `{{ name = value }}` declares a variable for the rest of its scope.
    const declared = /^([A-Za-z_$][\w$]*)\s*=(?![=>])/.exec(source)?.[1]
    if (declared) {
      const assign = evaluate
      evaluate = scope => assign(Object.assign(scope, { [declared]: scope[declared] }))
    }
    const names = [...new Set(source.match(NAME))].filter(name => !KEYWORDS.has(name) && !this.#builtIns.has(name))
    const evaluateLoosely = (scope: Scope): unknown => {
      const undeclared = names.filter(name => !(name in scope))
      if (!undeclared.length) return evaluate(scope)
      return evaluate(createScope(Object.fromEntries(undeclared.map(name => [name, undefined])), scope))
    }
    return { evaluate, evaluateLoosely }
  }
}

export function isExpression(compiled: Expression | Error): compiled is Expression {
  return 'evaluate' in compiled
}
