import type { Problem } from '../../diagnostics/diagnostic.ts'
import type { SourceFile } from '../../diagnostics/origin.ts'
import { Report } from '../../diagnostics/report.ts'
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

/** The index of the last of some ascending numbers that is not above `limit`. */
function lastUpTo(numbers: readonly number[], limit: number): number {
  let low = 0
  let high = numbers.length - 1
  while (low < high) {
    const middle = Math.ceil((low + high) / 2)
    if ((numbers[middle] as number) <= limit) low = middle
    else high = middle - 1
  }
  return low
}

/** Passes on what the parser finds in Pug's HTML, with places in the Pug. */
class RelocatingReport extends Report {
  readonly #outer: Report
  readonly #placeAt: PlaceAt

  constructor(outer: Report, placeAt: PlaceAt) {
    super()
    this.lenient = outer.lenient
    this.#outer = outer
    this.#placeAt = placeAt
  }

  override warn(problem: Problem): void {
    this.#outer.warn({ ...problem, at: this.#placeAt(problem.at?.offset ?? 0) })
  }

  override mistake(problem: Problem): void {
    this.#outer.mistake({ ...problem, at: this.#placeAt(problem.at?.offset ?? 0) })
  }
}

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
  read(marked: string, report: Report, parse: (html: string, report: Report) => Node[]): Node[] {
    let html = ''
    const starts = [0]
    const indexes = [0]
    for (const [position, piece] of splitTokens(marked).entries()) {
      if (position % 2 && isKind(piece, 'held')) {
        starts.push(html.length)
        indexes.push(Number(tokenText(piece)))
      } else html += piece
    }
    const placeAt: PlaceAt = offset => this.#places[indexes[lastUpTo(starts, offset)] ?? 0] as Place
    return this.#relocate(parse(html, new RelocatingReport(report, placeAt)), placeAt)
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
