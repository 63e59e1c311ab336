import valueParser from 'postcss-value-parser'
import type { Declaration } from '../../syntax/declarations.ts'
import { replaceFunctions } from '../values.ts'

/** Resolves the variables that are Tailwind's: the theme's, and the `--tw-*` ones that pass values between utilities. */
export class Variables {
  readonly #theme: ReadonlyMap<string, string>
  readonly #initial: ReadonlyMap<string, string>
  readonly #overridden: ReadonlySet<string>

  /** `overridden` are theme variables that the email sets itself. They stay, to be resolved element by element. */
  constructor(theme: ReadonlyMap<string, string>, initial: ReadonlyMap<string, string>, overridden: Iterable<string>) {
    this.#theme = theme
    this.#initial = initial
    this.#overridden = new Set(overridden)
  }

  isInternal(name: string): boolean {
    return name.startsWith('--tw-') && !this.#theme.has(name)
  }

  /** The internal variables that these declarations set, the strongest last. */
  definedBy(declarations: readonly Declaration[]): Map<string, string> {
    const definitions = declarations.filter(({ property }) => this.isInternal(property))
    definitions.sort((a, b) => Number(a.important) - Number(b.important))
    return new Map(definitions.map(({ property, value }) => [property, value]))
  }

  /** Gives nothing where a browser would find the value invalid, as with a gradient that has no colours. */
  resolve(value: string, own: ReadonlyMap<string, string> = new Map(), pending: string[] = []): string | undefined {
    if (!value.includes('var(')) return value
    let isValid = true
    const resolved = replaceFunctions(value, ({ value: kind, nodes }) => {
      const name = nodes[0]?.value ?? ''
      if (kind !== 'var' || this.#overridden.has(name) || !(this.isInternal(name) || this.#theme.has(name)))
        return undefined
      const given = own.get(name) === 'initial' ? undefined : own.get(name)
      const source = pending.includes(name) ? undefined : (given ?? this.#theme.get(name) ?? this.#initial.get(name))
      const comma = nodes.findIndex(node => node.type === 'div')
      const found =
        (source === undefined ? undefined : this.resolve(source, own, [...pending, name])) ??
        (comma === -1 ? undefined : this.resolve(valueParser.stringify(nodes.slice(comma + 1)), own, pending))
      isValid &&= found !== undefined
      return found ?? ''
    })
    return isValid ? resolved.replace(/("(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*')|(\s)\s+/g, '$1$2').trim() : undefined
  }

  /** The declarations that a client gets, given the internal variables in `own`. */
  apply(declarations: readonly Declaration[], own: ReadonlyMap<string, string>): Declaration[] {
    return declarations.flatMap(declaration => {
      if (this.isInternal(declaration.property)) return []
      if (!declaration.value.includes('var(')) return declaration
      const value = this.resolve(declaration.value, own)
      // `blur-none` leaves a list of filters with nothing in it.
      if (value === '' && /filter$|^transform$/.test(declaration.property)) return { ...declaration, value: 'none' }
      return value ? { ...declaration, value } : []
    })
  }

  /** What `:root` has to say for the later, general resolution of these names. */
  rootDefinitions(names: Iterable<string>): Declaration[] {
    const definitions: Declaration[] = []
    const wanted = new Set(names)
    for (const property of wanted) {
      const source = this.#theme.get(property) ?? (this.isInternal(property) ? undefined : this.#initial.get(property))
      const value = source && this.resolve(source, undefined, [property])
      if (!value) continue
      definitions.push({ property, value, important: false })
      for (const name of variablesIn(value)) wanted.add(name)
    }
    return definitions
  }
}

export const variablesIn = (text: string): string[] => text.match(/(?<=var\(\s*)--[^\s,)]+/g) ?? []
