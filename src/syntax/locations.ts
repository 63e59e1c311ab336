import { offsetAt, type Position, positionAt, type SourceFile } from '../diagnostics/origin.ts'
import { Cache } from '../project/cache.ts'
import { requirePackage } from '../project/require.ts'
import type { TagFinder } from './foreign-tags.ts'
import type { Element } from './tree.ts'

export interface Location {
  start: Position
  end: Position
}

interface ParsedNode {
  location?: Location
  content?: ParsedNode[]
}

/** The last position of each element, by the offset of its first. Our own nodes only know where they start. */
function endsIn({ text }: SourceFile, finder: TagFinder): Map<number, Position> {
  const blanked = finder.map(text, tag => tag.replace(/[^\n]/g, '_'))
  const ends = new Map<number, Position>()
  const visit = ({ location, content }: ParsedNode): void => {
    if (location) ends.set(offsetAt(text, location.start), location.end)
    content?.forEach(visit)
  }
  const { parser } = requirePackage('posthtml-parser')
  visit({ content: parser(blanked, { sourceLocations: true, recognizeSelfClosing: true }) })
  return ends
}

/** Tells where an element stands in the file that it was written in. */
export function createLocator(finder: TagFinder): (element: Element) => Location | undefined {
  const ends = new Cache<SourceFile, Map<number, Position>>()
  return ({ origin }) => {
    if (origin?.offset === undefined) return undefined
    const { file, offset } = origin
    const shifted = ({ line, column }: Position): Position => ({ line: line + (file.lineShift ?? 0), column })
    const start = positionAt(file.text, offset)
    return { start: shifted(start), end: shifted(ends.get(file, () => endsIn(file, finder)).get(offset) ?? start) }
  }
}
