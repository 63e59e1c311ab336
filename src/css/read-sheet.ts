import { type ChildNode, type Container, type Rule as CssRule, parse, type Root } from 'postcss'
import safeParse from 'postcss-safe-parser'
import { createDeclaration, type Declaration, parseDeclarations } from '../syntax/declarations.ts'
import { BranchTracker } from '../syntax/foreign-logic.ts'
import { hasToken, isKind, splitTokens } from '../syntax/shield.ts'
import { parseSelector } from './selector.ts'
import type { Item } from './sheet.ts'
import { isRule } from './sheet.ts'

const GROUPING = /^(media|supports|container|layer|scope|(-moz-)?document)$/i
const WRAPPED_TOKEN = /\/\*(\uFDD0\w+\uFDD1)\*\//g
const JUICE_COMMENTS: Record<string, 'next' | 'block' | undefined> = {
  'juice ignore': 'block',
  'juice start ignore': 'block',
  'juice end ignore': undefined,
  'juice ignore next': 'next',
}

/** A foreign tag that stands where a rule or a declaration would is no CSS, so the parser gets it as a comment. */
function wrapStatements(css: string): string {
  const pieces = splitTokens(css)
  let atStatementStart = true
  let inComment = false
  return pieces
    .map((piece, index) => {
      if (index % 2 === 0) {
        const [opens, closes] = [piece.lastIndexOf('/*'), piece.lastIndexOf('*/')]
        if (opens !== closes) inComment = opens > closes
        const code = piece.trimEnd()
        if (code) atStatementStart = /[{};]$|\*\/$/.test(code)
        return piece
      }
      const standsAlone =
        isKind(piece, 'logic') || /^[ \t]*(?:[\n;}]|$)|^\s+[.#@\w][^;{}]*[:{]/.test(pieces[index + 1] ?? '')
      atStatementStart &&= standsAlone
      return atStatementStart && !inComment ? `/*${piece}*/` : piece
    })
    .join('')
}

/** Parses CSS. Clients skip what they cannot read, so a syntax error is passed to `onError` and parsing goes on. */
export function parseCss(text: string, from: string | undefined, onError?: (error: unknown) => void): Root {
  // Word and old templates wrap their CSS in an HTML comment, whose marks clients skip.
  const css = wrapStatements(text.replace(/^(\s*)<!--([\s\S]*)-->(\s*)$/, '$1    $2$3'))
  try {
    return parse(css, { from, map: false })
  } catch (error) {
    if (!hasToken(css)) onError?.(error)
    return safeParse(css, { from, map: false }) as Root
  }
}

function sourceOf(node: ChildNode): string {
  const text = node.toString().replace(WRAPPED_TOKEN, '$1')
  return node.type === 'atrule' && !node.nodes ? `${text};` : text
}

function declarationsOf(rule: CssRule): Declaration[] {
  const isForeign = (node: ChildNode): boolean =>
    node.type === 'comment' ? hasToken(node.text) : node.type === 'decl' && hasToken(node.prop + node.value, 'logic')
  if (rule.nodes.some(isForeign)) {
    const source = sourceOf(rule)
    return parseDeclarations(source.slice(source.indexOf('{') + 1, source.lastIndexOf('}')))
  }
  return rule.nodes.flatMap(node => {
    if (node.type !== 'decl') return []
    // PostCSS files the `*` and `_` of old hacks under whitespace.
    const hack = /[*_]$/.exec(node.raws.before ?? '')?.[0] ?? ''
    // Tailwind and `@apply` may leave the flag inside the value.
    const value = node.value.replace(/\s*!\s*important\s*$/i, '').trim()
    return createDeclaration(hack + node.prop, value, !!node.important || value !== node.value.trim())
  })
}

/** The selectors of `earlier`, a reading of much the same CSS, are not parsed again. */
export function readSheet(root: Root, earlier: readonly Item[] = []): Item[] {
  const known = new Map(earlier.filter(isRule).flatMap(({ selectors }) => selectors.map(one => [one.text, one])))
  const items: Item[] = []
  const branches = new BranchTracker()
  let ignoring: 'next' | 'block' | undefined

  const read = (container: Container, within: readonly string[], inherited: boolean): void => {
    for (const node of container.nodes ?? []) {
      const isGenerated = inherited || !!(node.raws.tailwind as { layer?: string } | undefined)?.layer
      if (node.type === 'comment') {
        const text = sourceOf(node)
        const isTag = !text.startsWith('/*')
        if (isTag) branches.passText(text)
        if (Object.hasOwn(JUICE_COMMENTS, node.text)) ignoring = JUICE_COMMENTS[node.text]
        if (!isGenerated) items.push({ kind: isTag ? 'verbatim' : 'comment', text, within })
      } else if (node.type === 'atrule' && node.nodes && GROUPING.test(node.name)) {
        read(node, [...within, `@${node.name} ${node.params}`.trim()], isGenerated)
      } else if (node.type === 'rule' && node.nodes.every(child => child.type === 'decl' || child.type === 'comment')) {
        const selectors = node.selectors.map(
          text => known.get(text) ?? parseSelector(text.replace(/(?<!\s)\s*\n\s*/g, ' ')),
        )
        const isPinned =
          selectors.some(({ mayVoidRule }) => mayVoidRule) ||
          branches.isInside ||
          !!ignoring ||
          node.some(child => child.type === 'comment' && /^juice ignore/.test(child.text))
        items.push({ kind: 'rule', selectors, declarations: declarationsOf(node), within, isGenerated, isPinned })
        if (ignoring === 'next') ignoring = undefined
      } else items.push({ kind: 'verbatim', text: sourceOf(node), within, isGenerated })
    }
  }
  read(root, [], false)
  return items
}
