import type { SourceFile } from '../../diagnostics/origin.ts'
import { createToken, isKind, replaceTokens, splitTokens, tokenText } from '../../syntax/shield.ts'
import { hasContent, isElement, type Node } from '../../syntax/tree.ts'
import type { Step, Unit } from '../frame.ts'
import { readExpressionToken } from '../parse-template.ts'
import type { PugNode } from './pug-values.ts'

export interface Place {
  file: SourceFile
  offset: number
}

type PlaceAt = (offsetInHtml: number) => Place

/** Leads from the HTML that Pug writes back to its files. Pug prints a mark before each tag, text and value. */
export class PugPlaces {
  readonly #places: Place[]
  /** Texts carry no origin, so the files of those with expressions are kept here. */
  readonly #filesOfTexts = new Map<string, SourceFile>()

  constructor(start: Place) {
    this.#places = [start]
  }

  /** The nodes of a block, with their marks. */
  mark(nodes: readonly PugNode[], placeOf: (node: PugNode) => Place): PugNode[] {
    return nodes.flatMap(node => {
      const { type = '', val, buffer, line, filename } = node
      const isPrinted = type.endsWith('Tag') || (type === 'Text' ? String(val).trim() : type === 'Code' && buffer)
      if (!isPrinted) return node
      const mark = createToken('held', String(this.#places.push(placeOf(node)) - 1))
      return [{ type: 'Text', val: mark, line, filename }, node]
    })
  }

  /** Parses marked HTML, and points the nodes at the Pug that made them. */
  read(marked: string, parse: (html: string) => Node[]): Node[] {
    let html = ''
    const marks = [{ start: 0, index: 0 }]
    for (const [position, piece] of splitTokens(marked).entries()) {
      if (position % 2 && isKind(piece, 'held')) marks.push({ start: html.length, index: Number(tokenText(piece)) })
      else html += piece
    }
    const placeAt: PlaceAt = offset => this.#places[marks.findLast(({ start }) => start <= offset)?.index ?? 0] as Place
    return this.#relocate(parse(html), placeAt)
  }

  /** Makes `compile` take each stretch of nodes as part of the file that it came from. */
  acrossFiles(compile: Unit['compile']): Unit['compile'] {
    return (nodes, unit) => {
      const stretches: { file: SourceFile; nodes: Node[] }[] = []
      for (const node of nodes) {
        const last = stretches.at(-1)
        const own = typeof node === 'string' ? this.#filesOfTexts.get(node) : 'origin' in node && node.origin?.file
        const file = own || (last?.file ?? unit.file)
        if (last?.file === file) last.nodes.push(node)
        else stretches.push({ file, nodes: [node] })
      }
      const steps = stretches.map((stretch): Step => compile(stretch.nodes, { ...unit, file: stretch.file }))
      return (frame, out) => {
        for (const step of steps) step(frame, out)
      }
    }
  }

  #relocateText(text: string, placeAt: PlaceAt): string {
    let first: Place | undefined
    const moved = replaceTokens(text, token => {
      if (!isKind(token, 'expression')) return token
      const written = readExpressionToken(token)
      const place = placeAt(written.offset)
      first ??= place
      return createToken('expression', `${(place.file === first.file ? place : first).offset}:${written.text}`)
    })
    if (first) this.#filesOfTexts.set(moved, first.file)
    return moved
  }

  #relocate(nodes: readonly Node[], placeAt: PlaceAt): Node[] {
    return nodes.map(node => {
      if (typeof node === 'string') return this.#relocateText(node, placeAt)
      if (hasContent(node)) node.content = this.#relocate(node.content, placeAt)
      if (node.kind === 'conditional') return node
      const origin = placeAt(node.origin?.offset ?? 0)
      if (!isElement(node)) return { ...node, origin, text: this.#relocateText(node.text, placeAt) }
      const attributes = node.attributes.map(attribute => ({
        ...attribute,
        offset: origin.offset,
        value: attribute.value && this.#relocateText(attribute.value, placeAt),
      }))
      return { ...node, origin, attributes }
    })
  }
}
