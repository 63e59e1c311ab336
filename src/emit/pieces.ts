import { statementsIn } from '../syntax/foreign-logic.ts'
import { conditionalEnds, contextInside, endTag, markupText, type PrintContext, startTag } from '../syntax/print.ts'
import { createToken, hasToken, tokenText } from '../syntax/shield.ts'
import { type Element, type Node, VOID_TAGS } from '../syntax/tree.ts'
import { BLOCK_TAGS, type Layout } from './layout.ts'

/** An email as a flat list, with what a formatter must know to move whitespace without changing what is shown. */
export interface Piece {
  kind: 'text' | 'css' | 'start' | 'end' | 'single'
  html: string
  depth: number
  /** Whitespace directly before it is never shown, so it can be added or removed. */
  isFreeBefore?: boolean
  isFreeAfter?: boolean
  /** It is, or stands in, markup that an HTML parser would want to mend. */
  isIrregular?: boolean
  element?: Element
}

interface Place {
  context: PrintContext
  depth: number
  /** In `<head>`, where no text is shown. */
  isFree?: boolean
  keepsSpaces?: boolean
  isIrregular?: boolean
}

export interface PieceOptions extends PrintContext {
  layout: Layout
  keepsSpaces?: (element: Element) => boolean
  indentsInside?: (element: Element) => boolean
}

/** Django, Jinja and Twig look a translation up by the exact text between two such tags. */
const MESSAGE_MARK = /^\{%-?\s*(?:(?:end)?blocktrans|endtrans\b|trans\b(?!\s*["']|\s+[\w.]+\s*-?%))/

export function toPieces(tree: readonly Node[], options: PieceOptions): Piece[] {
  const pieces: Piece[] = []
  const { layout } = options
  let isInMessage = false

  const addElement = (element: Element, place: Place): void => {
    const { depth, context } = place
    const { name, ending, attributes, content } = element
    const keepsSpaces =
      place.keepsSpaces || isInMessage || layout.keepsSpaces(element) || options.keepsSpaces?.(element)
    const isBlock = layout.isBlock(element) && !place.keepsSpaces && !isInMessage
    const isFreeOutside = isBlock || place.isFree
    const hidesEdges = isBlock && !layout.showsEdges(element)
    const isFreeInside =
      (hidesEdges || name === 'head' || (place.isFree && /^(xml|noscript)$/.test(name))) && !keepsSpaces
    const isIrregular =
      place.isIrregular ||
      (ending !== 'tag' && !VOID_TAGS.has(name)) ||
      hasToken(name) ||
      'spelt' in element ||
      element.tag.toLowerCase() !== name ||
      attributes.some(one => one.value === undefined || hasToken(one.name) || one.key === 'srcset')
    const end = endTag(element, context)
    const isSingle = !end && !content.length
    const html = startTag(element, context)
    pieces.push({
      kind: isSingle ? 'single' : 'start',
      html,
      depth,
      isFreeBefore: isFreeOutside,
      isFreeAfter: isSingle ? isFreeOutside : isFreeInside,
      isIrregular,
      element,
    })
    const inner = depth + (options.indentsInside?.(element) === false ? 0 : 1)
    if (name === 'style') pieces.push({ kind: 'css', html: content.join(''), depth: inner, isIrregular })
    else {
      const isFree = name === 'head' || (place.isFree && isFreeInside)
      add(content, { context: contextInside(element, context), depth: inner, isFree, keepsSpaces, isIrregular })
    }
    if (end)
      pieces.push({
        kind: 'end',
        html: end,
        depth,
        isFreeBefore: isFreeInside,
        isFreeAfter: isFreeOutside,
        isIrregular,
        element,
      })
  }

  const add = (nodes: readonly Node[], place: Place): void => {
    const { depth, isFree, context } = place
    for (const node of nodes) {
      if (typeof node === 'string') {
        const marks = hasToken(node)
          ? statementsIn(node).flatMap(token => MESSAGE_MARK.exec(tokenText(token))?.[0] ?? [])
          : []
        const html = place.keepsSpaces || isInMessage || marks.length ? createToken('value', node) : node
        if (marks.length) isInMessage = !marks.at(-1)?.includes('end')
        pieces.push({ kind: 'text', html, depth, isIrregular: place.isIrregular || html.includes('<') })
      } else if (node.kind === 'element') addElement(node, place)
      else if (node.kind === 'conditional') {
        const [open, close] = conditionalEnds(node, context)
        const edge = { depth, isFreeBefore: isFree, isFreeAfter: isFree, isIrregular: true }
        pieces.push({ kind: 'start', html: open, ...edge })
        const { keepsSpaces } = place
        add(node.content, { context: contextInside(node, context), depth, isFree, keepsSpaces, isIrregular: true })
        pieces.push({ kind: 'end', html: close, ...edge })
      } else {
        const endsGhost =
          node.kind === 'end-tag' && context.inConditional && BLOCK_TAGS.has(node.name as string) && !place.keepsSpaces
        const isEdge = isFree || endsGhost || /^<!doctype/i.test(node.text)
        pieces.push({
          kind: 'single',
          html: markupText(node, context),
          depth,
          isFreeBefore: isEdge,
          isFreeAfter: isEdge,
          isIrregular: true,
        })
      }
    }
  }

  add(tree, { depth: 0, context: { slashVoids: options.slashVoids } })
  return pieces
}

const SPACE = /[ \t\n\r\f]/

/** Text as leading whitespace, the rest, and trailing whitespace. A no-break space is no whitespace. */
export function splitEdges(text: string): [string, string, string] {
  let start = 0
  let end = text.length
  while (start < end && SPACE.test(text.charAt(start))) start++
  while (end > start && SPACE.test(text.charAt(end - 1))) end--
  return [text.slice(0, start), text.slice(start, end), text.slice(end)]
}
