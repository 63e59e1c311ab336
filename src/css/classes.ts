import { Cache } from '../project/cache.ts'
import { escapeRegExp } from '../project/options.ts'
import { splitWords } from '../syntax/attributes.ts'
import { decodeAttribute } from '../syntax/entities.ts'
import { BranchTracker, mayPrint } from '../syntax/foreign-logic.ts'
import { hasToken, mapOutsideTokens, splitTokens, tokenText } from '../syntax/shield.ts'
import { type Attribute, type Element, hasContent, type Node, walk } from '../syntax/tree.ts'
import type { Renamer } from './safe-names.ts'

/** An element's classes, where another template language may have a say. */
export interface ClassList {
  /** It has these. */
  sure: string[]
  /** It may have these at send time. */
  possible: string[]
  /** Or any that fits one of these, as with `btn-{{ kind }}`. */
  patterns: RegExp[]
}

/** The words in a foreign tag that could be classes, such as those in its strings. */
function wordsIn(tag: string): string[] {
  return tag.match(/[^\s"'`<>{}=]+/g) ?? []
}

function readWithTokens(value: string, list: ClassList): void {
  const branches = new BranchTracker()
  for (const word of splitWords(value)) {
    const pieces = splitTokens(word)
    const plain = pieces.filter((piece, index) => index % 2 === 0 && piece)
    const wasInside = branches.isInside
    branches.passText(word)
    const tokens = pieces.filter((_, index) => index % 2)
    list.possible.push(...tokens.flatMap(token => wordsIn(tokenText(token))))

    const prints = tokens.some(mayPrint)
    // In `row{% if a %} first{% endif %}`, the branch starts with a space and so leaves `row` whole.
    const isOutside = (pieces[0] && !wasInside) || (pieces.at(-1) && !branches.isInside)
    if (!prints && plain.length === 1 && isOutside) list.sure.push(...plain)
    else list.possible.push(...plain)
    if (prints) {
      const source = pieces.map((piece, index) =>
        index % 2 ? '.*' : wasInside && !index ? `(${escapeRegExp(piece)})?` : escapeRegExp(piece),
      )
      list.patterns.push(new RegExp(`^${source.join('').replace(/(\.\*)+/g, '.*')}$`))
    } else if (plain.length > 1) {
      list.patterns.push(new RegExp(`^${plain.map(piece => `(${escapeRegExp(piece)})?`).join('')}$`))
    }
  }
}

const NO_CLASSES: ClassList = { sure: [], possible: [], patterns: [] }

/** Each stage asks again, and an email has few distinct lists. Strings and their words never change. */
const plainLists = new Cache<string, ClassList>(5000)

/** The list may be shared, and must not be changed. */
export function classListOf(element: Element): ClassList {
  let only: string | undefined
  for (let index = 0; index < element.attributes.length; index++) {
    const { key, name, value, guarded } = element.attributes[index] as Attribute
    if (key !== 'class' ? hasToken(name) : guarded || only !== undefined || hasToken(value ?? ''))
      return readClassList(element)
    if (key === 'class') only = value ?? ''
  }
  return only ? plainLists.get(only, () => readClassList(element)) : NO_CLASSES
}

function readClassList(element: Element): ClassList {
  const list: ClassList = { sure: [], possible: [], patterns: [] }
  let isShadowed = false
  for (const { key, name, value, guarded } of element.attributes) {
    // A tag between attributes can write a whole class attribute.
    if (hasToken(name) && /class/i.test(tokenText(name))) list.possible.push(...wordsIn(tokenText(name)))
    if (key !== 'class' || !value) continue
    const own = guarded || isShadowed ? { ...list, sure: list.possible } : list
    const text = decodeAttribute(value)
    if (hasToken(text)) readWithTokens(text, own)
    else own.sure.push(...splitWords(text))
    isShadowed = true
  }
  return list
}

/** The classes of markup that foreign tags write themselves, as `<%= link_to "Pay", url, class: "button" %>` does. */
export function classesWrittenBy(text: string): string[] {
  return splitTokens(text).flatMap((piece, index) => {
    const given = index % 2 ? tokenText(piece).matchAll(/\bclass\W{1,8}?["']([^"'\\]*)/gi) : []
    return [...given].flatMap(([, names = '']) => splitWords(names))
  })
}

/** Every class that an email has or may have. */
export class ClassUsage {
  readonly names = new Set<string>()
  readonly #patterns = new Map<string, RegExp>()

  constructor(tree: readonly Node[]) {
    const lists = new Set<ClassList>()
    const read = (node: Node): void => {
      if (typeof node === 'string') {
        if (hasToken(node)) for (const name of classesWrittenBy(node)) this.names.add(name)
      } else if (hasContent(node)) {
        if (node.kind === 'element') lists.add(classListOf(node))
        node.content.forEach(read)
      }
    }
    tree.forEach(read)
    for (const { sure, possible, patterns } of lists) {
      for (const name of [...sure, ...possible]) this.names.add(name)
      for (const pattern of patterns) this.#patterns.set(pattern.source, pattern)
    }
  }

  mayHave(name: string): boolean {
    if (this.names.has(name)) return true
    for (const pattern of this.#patterns.values()) if (pattern.test(name)) return true
    return false
  }
}

/** Renames classes, and gives those that stand inside foreign tags, where they cannot be renamed. */
export function renameClasses(tree: readonly Node[], renamer: Renamer): Set<string> {
  const inTags = new Set<string>()
  walk(tree, element => {
    for (const attribute of element.attributes) {
      if (attribute.key !== 'class' || !attribute.value) continue
      attribute.value = mapOutsideTokens(attribute.value, plain => renamer.inNames(decodeAttribute(plain)))
      if (hasToken(attribute.value)) for (const name of classListOf(element).possible) inTags.add(name)
    }
  })
  return inTags
}
