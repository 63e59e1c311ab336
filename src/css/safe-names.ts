import { Cache } from '../project/cache.ts'
import { parseSelector, type Selector } from './selector.ts'

const REPLACEMENTS: Readonly<Record<string, string>> = {
  ...Object.fromEntries([...':/\\"\'*+;^~$`'].map(char => [char, '-'])),
  ...Object.fromEntries([...'.,#'].map(char => [char, '_'])),
  ...Object.fromEntries([...'[]()'].map(char => [char, ''])),
  '%': 'pc',
  '!': 'i-',
  '&': 'and-',
  '<': 'lt-',
  '=': 'eq-',
  '>': 'gt-',
  '|': 'or-',
  '@': 'at-',
  '?': 'q-',
}

function unescapeName(name: string): string {
  return name.replace(
    /\\(?:([0-9a-f]{1,6})\s?|(.))/gi,
    (_, hex, char) => char ?? String.fromCodePoint(Number.parseInt(hex, 16)),
  )
}

function escapeName(name: string): string {
  return name.replace(/[^\w\u0080-\uFFFF-]/g, '\\$&').replace(/^(-?)(\d)/, '$1\\3$2 ')
}

/** A string, an attribute test or an escape, all passed over; or a class. */
const SELECTOR_PIECE = /\[(?:"[^"]*"|'[^']*'|\\.|[^\]])*\]|\\.|\.((?:\\[0-9a-f]{1,6}\s?|\\.|[\w\u0080-\uFFFF-])+)/gi

/** Gmail drops a style block with an escaped character in a class name, so such names are respelt. */
export class Renamer {
  readonly #replacements: Record<string, string>
  readonly #names = new Cache<string, string>(5000)
  readonly #renamed = new WeakMap<Selector, Selector>()

  constructor(replacements: Record<string, string> = {}) {
    this.#replacements = { ...REPLACEMENTS, ...replacements }
  }

  inNames(names: string): string {
    return this.#names.get(names, () => names.replace(/[^\w\s{}-]/g, char => this.#replacements[char] ?? char))
  }

  inSelector(selector: Selector): Selector {
    let renamed = this.#renamed.get(selector)
    if (!renamed) {
      const text = selector.text.replace(SELECTOR_PIECE, (piece, name?: string) =>
        name?.includes('\\') ? `.${escapeName(this.inNames(unescapeName(name)))}` : piece,
      )
      renamed = text === selector.text ? selector : { ...parseSelector(text), specificity: selector.specificity }
      this.#renamed.set(selector, renamed)
    }
    return renamed
  }
}
