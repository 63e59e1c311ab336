import { overlaps } from '../css/sheet.ts'
import type { Origin, SourceFile } from '../diagnostics/origin.ts'
import { escapeRegExp } from '../project/options.ts'
import { unshield } from '../syntax/shield.ts'
import type { Element } from '../syntax/tree.ts'
import type { Applied, RuleUse } from './styles.ts'
import type { Written } from './written.ts'

const START_TAG = /<[^\s>]+(?:"[^"]*"|'[^']*'|[^>"'])*>/y
/** Front matter and components' scripts, where values are written that reach a tag through an expression. */
const PREAMBLE = /^\s*---\n[\s\S]*?\n---|<script\s+(?:props|data)\b[\s\S]*?<\/script>/gi

const wordPattern = (word: string): RegExp => new RegExp(`(?<![^\\s"'\`=(,}>])${escapeRegExp(word)}(?![^\\s"'\`>),{<])`)
const propertyPattern = (property: string): RegExp => new RegExp(`(?<![\\w-])${escapeRegExp(property)}\\s*:`, 'i')

export function chainOf(origin: Origin | undefined): Origin[] {
  return origin ? [origin, ...chainOf(origin.usedAt)] : []
}

function search(pattern: RegExp, from: Origin, length = Infinity): Origin | undefined {
  const start = from.offset ?? 0
  const index = from.file.text.slice(start, start + length).search(pattern)
  return index === -1 ? undefined : { ...from, offset: start + index }
}

function startTagAt({ file, offset }: Origin): string {
  START_TAG.lastIndex = offset ?? file.text.length
  return START_TAG.exec(file.text)?.[0] ?? ''
}

function first<T>(places: readonly T[], find: (place: T) => Origin | undefined): Origin | undefined {
  for (const place of places) {
    const found = find(place)
    if (found) return found
  }
  return undefined
}

/** Finds where a value, a class or a declaration was written. An element only knows where its own tag was. */
export class Locator {
  readonly #written: Written
  readonly #sources: () => readonly SourceFile[]

  constructor(written: Written, sources: () => readonly SourceFile[]) {
    this.#written = written
    this.#sources = sources
  }

  element(element: Element): Origin {
    const { origin = { file: this.#written.email.file }, name } = element
    if (origin.offset !== undefined) return origin
    // A hook has rewritten the email. These tags occur once, so they can still be found.
    return (/^(html|head|title|body)$/.test(name) && this.anywhere(new RegExp(`<${name}[\\s>]`, 'i'))) || origin
  }

  attribute(element: Element, key: string): Origin {
    const value = this.#written.attributeOf(element, key)?.value?.trim()
    const name = `(?<=\\s)${escapeRegExp(key)}`
    const pattern = value ? wordPattern(unshield(value)) : new RegExp(`${name}=(""|'')`, 'i')
    const origin = this.element(element)
    const ownAttribute = (): Origin | undefined =>
      search(new RegExp(`${name}=`, 'i'), origin, startTagAt(origin).length)
    return this.#near(element, pattern) ?? ownAttribute() ?? origin
  }

  className(element: Element, name: string): Origin {
    return this.#near(element, wordPattern(name)) ?? this.attribute(element, 'class')
  }

  /** The `style` attribute, class or rule that gave a finished element one of its declarations. */
  declaration(element: Element, { property, value, isResponsive }: Applied): Origin {
    const candidates = this.#written.styles
      .of(this.#written.twinOf(element))
      .filter(one => one.isResponsive === isResponsive && overlaps(one.property, property))
    const source =
      candidates.findLast(one => one.value === value) ??
      candidates.findLast(one => one.property === property) ??
      candidates.at(-1)
    if (!source) return this.element(element)
    const { from } = source
    if (!from) return this.#near(element, propertyPattern(source.property)) ?? this.attribute(element, 'style')
    const className = from.selector.classes.at(-1)
    const inRule = from.rule.isGenerated ? undefined : this.#inRule(from, source.property)
    return inRule ?? (className ? this.className(element, className) : this.element(from.block.element))
  }

  /** Some text of a `<style>`, or of a file that it imports. */
  inStyle(style: Element, pattern: RegExp): Origin | undefined {
    const { origin } = style
    if (origin?.offset === undefined) return this.anywhere(pattern)
    const length = origin.file.text.slice(origin.offset).search(/<\/style/i)
    const sheets = this.#sources().filter(({ path }) => /\.(p?css|postcss)$/i.test(path))
    return search(pattern, origin, length) ?? first(sheets, file => search(pattern, { file, usedAt: origin }))
  }

  anywhere(pattern: RegExp): Origin | undefined {
    return first(this.#sources(), file => search(pattern, { file }))
  }

  #inRule({ block, rule, selector }: RuleUse, property: string): Origin | undefined {
    const text = escapeRegExp(selector.text).replace(/\s+/g, '\\s*')
    // A selector may have several rules: those in a media query come after one, and the wanted one has the property.
    const start = `(?<=${rule.within.length ? '@(?:media|screen)[^<]*' : ''}(?:^|[{}>,;/])\\s*)${text}\\s*(,[^{}]*)?\\{`
    for (const inside of [propertyPattern(property), /@apply/]) {
      const found = this.inStyle(block.element, new RegExp(`(?=${text})${start}[^{}]*?${inside.source}`, 'i'))
      const body = found && search(/\{/, found)
      if (body) return search(inside, body)
    }
    return undefined
  }

  /** Looks in the element's tag, then in the component tags that led to it, then in what their files define. */
  #near(element: Element, pattern: RegExp): Origin | undefined {
    const { origin } = element
    if (origin?.offset === undefined) return this.anywhere(pattern)
    const chain = chainOf(origin)
    // What Markdown or `{{{ }}}` made has the place where that starts.
    const hasOwnTag = startTagAt(origin).toLowerCase().startsWith(`<${element.name}`)
    return (
      first(chain, place => search(pattern, place, startTagAt(place).length)) ??
      (hasOwnTag ? undefined : (search(pattern, origin) ?? this.anywhere(pattern))) ??
      first(chain, place =>
        first([...place.file.text.matchAll(PREAMBLE)], ({ 0: text, index }) =>
          search(pattern, { ...place, offset: index }, text.length),
        ),
      )
    )
  }
}
