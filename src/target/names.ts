import type { Term } from '../template/input/term.ts'

const RESERVED = `and arguments await blank break case class const default do else empty end eval false for forloop function if
  import in input is let loop new nil none not null or range return self static super switch this true var with yield`

/** Names the variables of loops and functions: as their author did, unless that name is taken. */
export class Names {
  readonly #taken: Set<string>
  readonly #given = new Map<Term, string>()

  constructor(taken: Iterable<string>) {
    this.#taken = new Set([...RESERVED.split(/\s+/), ...taken])
  }

  of(variable: Term): string | undefined {
    return this.#given.get(variable)
  }

  /** Gives variables their names while `write` runs. */
  within<T>(variables: readonly Term[], write: () => T): T {
    const fresh = [...new Set(variables)]
    for (const variable of fresh) {
      const stem = variable.op === 'variable' && /^[a-z]\w*$/i.test(variable.name) ? variable.name : 'item'
      let name = stem
      for (let count = 2; this.#taken.has(name); count++) name = stem + count
      this.#taken.add(name)
      this.#given.set(variable, name)
    }
    const result = write()
    for (const variable of fresh) {
      this.#taken.delete(this.#given.get(variable) as string)
      this.#given.delete(variable)
    }
    return result
  }
}
