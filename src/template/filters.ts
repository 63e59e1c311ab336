import { fail, messageOf } from '../diagnostics/diagnostic.ts'
import type { Origin } from '../diagnostics/origin.ts'
import { nearest } from '../diagnostics/suggest.ts'
import { FILTERS } from '../runtime/filters/index.ts'
import { escapeHtml, Safe } from '../runtime/markup.ts'
import { createAttribute, getAttribute } from '../syntax/attributes.ts'
import { decodeText } from '../syntax/entities.ts'
import { isMarkdown } from '../syntax/markdown.ts'
import { parseHtml } from '../syntax/parse.ts'
import { replaceTokens, unshield } from '../syntax/shield.ts'
import { appendAll, createElement, type Element, hasContent, isBlank, isElement, type Node } from '../syntax/tree.ts'
import { compileCode, originOf, readCode } from './code-attribute.ts'
import type { Spelling } from './dialect.ts'
import { expandInside, type FilterLink, type Run, type Step, type Unit } from './frame.ts'
import type { Holes } from './input/holes.ts'
import { FILTER_BLOCK, isInterim } from './interim.ts'
import { passesThrough } from './pending.ts'
import { readPipe, splitAtPipes } from './pipes.ts'
import { textOf } from './write.ts'

const isKnown = (name: string, { customFilters }: Spelling): boolean =>
  Object.hasOwn(FILTERS, name) || !!customFilters?.includes(name)

/** What may follow the last filter, as in `items | length > 0`. */
const COMPARISON = /^\s*($|[<>]|[=!]=|&&|\|\||\?|[-+*/%])/
const LITERAL = /^\s*(["'][^"']*["']|[\d.]+)\s*$/
const TODAY = /^\s*["'](now|today)["']\s*$/

/** Writes `value | name(a)` as a call. Source that is another language's, or plain JavaScript, stays as it is. */
export function pipesAsCalls(source: string, spelling: Spelling): string {
  const [head = '', ...segments] = splitAtPipes(source)
  // Twig and Jinja pipe literals too, and `"now" | date` means the time of sending.
  if (TODAY.test(head) || (spelling.isLenient && LITERAL.test(head))) return source
  let code = head
  for (const segment of segments) {
    const pipe = readPipe(segment)
    if (!pipe || !isKnown(pipe.name, spelling)) code += `|${segment}`
    else if (COMPARISON.test(pipe.rest)) code = `$$filter('${pipe.name}', (${code}), ${pipe.args})${pipe.rest}`
    else return source
  }
  return code
}

/** Private-use characters stand in for the tags of other languages while a filter runs. */
const FIRST_STAND_IN = 0xf0000
const STAND_IN = /[\u{F0000}-\u{FFFFD}]/gu

function spareTags(text: string, { dialect }: Run, tags: string[]): string {
  const standIn = (tag: string): string => String.fromCodePoint(FIRST_STAND_IN + tags.push(tag) - 1)
  return dialect.finder.map(replaceTokens(text, standIn), standIn)
}

function restoreTags(result: unknown, tags: readonly string[]): unknown {
  let count = 0
  const restored = String(result).replace(STAND_IN, char => {
    count++
    return tags[(char.codePointAt(0) as number) - FIRST_STAND_IN] ?? char
  })
  if (count < tags.length || Array.isArray(result)) {
    throw new Error(`it cannot work on ${unshield(tags[0] ?? '')}, which another template language fills in later`)
  }
  return result instanceof Safe ? new Safe(restored) : restored
}

/** The built-in filter of a name, unless the config has its own. */
function builtInFilter(name: string, { config }: Run): (typeof FILTERS)[string] | undefined {
  return config.filters && Object.hasOwn(config.filters, name) ? undefined : FILTERS[name]
}

export function applyFilter(name: string, value: unknown, args: unknown[], run: Run): unknown {
  const { filters, locale, timeZone } = run.config
  const builtIn = builtInFilter(name, run)
  const { holes, bound } = run
  if (holes?.holdsHoles([value, ...args])) {
    return holes.forEachChoice([value, ...args], operands =>
      holes.holdsHoles(operands)
        ? holes.filter(name, builtIn, operands)
        : applyFilter(name, operands[0], operands.slice(1), run),
    )
  }
  // A value that is missing stays missing, and so gets its warning.
  if (value === undefined && builtIn !== FILTERS.default) return undefined
  try {
    const tags: string[] = []
    const isText = typeof value === 'string' || value instanceof Safe
    // Input is text, even where it looks like a tag.
    const text = isText && !bound?.has(value) ? spareTags(String(value), run, tags) : undefined
    const given = text === undefined ? value : builtIn && value instanceof Safe ? new Safe(text) : text
    const result = (builtIn ?? (filters ? filters[name] : undefined))?.call({ locale, timeZone }, given, ...args)
    if (result instanceof Promise) throw new Error('a filter in a pipe or a block cannot be asynchronous')
    bound?.derive(value, result, builtIn?.name ?? '')
    if (tags.length) return restoreTags(result, tags)
    // As an object, empty markup would count as true.
    if (result instanceof Safe && !result.html) return ''
    // What a filter of the project's makes of markup is markup still.
    return !builtIn && value instanceof Safe && typeof result === 'string' ? new Safe(result) : result
  } catch (error) {
    if (passesThrough(error)) throw error
    return fail({
      code: 'filter-failed',
      message: `The filter "${name}" failed: ${messageOf(error).replace(/\.$/, '')}.`,
      at: run.at,
    })
  }
}

/** `<filter name="trim | upper">`. It takes effect once the email is whole, when all that is inside it is known. */
export function compileFilterBlock(element: Element, unit: Unit): Step {
  const code = readCode(element, 'name', unit)
  const { spelling } = unit.dialect
  const links = splitAtPipes(code?.source ?? '').map(segment => {
    const optsOut = segment.trim().startsWith('!')
    const pipe = readPipe(segment.replace(/^\s*!/, ''))
    if (!pipe || pipe.rest.trim() || !isKnown(pipe.name, spelling)) {
      const suggestion = nearest(pipe?.name ?? '', [...Object.keys(FILTERS), ...(spelling.customFilters ?? [])])
      fail({
        code: 'filter-failed',
        message: `"${segment.trim()}" is not a filter.`,
        at: { file: unit.file, offset: code?.offset ?? element.origin?.offset },
        hint:
          suggestion && suggestion !== pipe?.name
            ? `Did you mean "${suggestion}"?`
            : 'Write it as name or name(arguments).',
      })
    }
    return {
      name: pipe.name,
      optsOut,
      argsOf: compileCode(element, 'name', unit, { source: `[${pipe.args}]`, offset: code?.offset }),
    }
  })
  const content = unit.compile(element.content, unit)

  return (frame, out) => {
    const { run } = frame
    const at = originOf(element, frame, unit)
    const chain = links.map(({ name, optsOut, argsOf }): FilterLink => {
      return { name, at, args: optsOut ? undefined : ((argsOf(frame) ?? []) as unknown[]) }
    })
    const number = createAttribute('chain', String(run.filterBlocks.push(chain) - 1))
    out.push(createElement(FILTER_BLOCK, [number], expandInside(content, frame, at), at))
  }
}

/** Filters a text with holes at send time. A change of case gives the same piece by piece, which every target can say. */
function filterOpenText(html: string, chain: readonly FilterLink[], run: Run, holes: Holes): string {
  const pieces = holes.markers.scan(html)
  const filtered = (value: unknown, at: Origin): string => {
    run.at = at
    const result = chain.reduce((so, { name, args = [] }) => applyFilter(name, so, args, run), value)
    return holes.print(result, false, at, part => escapeHtml(textOf(part)))
  }
  if (pieces.every(piece => (typeof piece === 'string' ? isBlank(piece) : piece.keyword))) return html
  if (!chain.every(({ name }) => [FILTERS.upcase, FILTERS.downcase].includes(builtInFilter(name, run)))) {
    return filtered(holes.revive(decodeText(holes.markers.exposed(html))), chain[0]?.at as Origin)
  }
  const written = pieces.map(piece => {
    if (typeof piece === 'string') return filterText(piece, chain, run)
    const { segment, keyword } = piece
    return segment.kind === 'print'
      ? filtered(holes.holeOf(segment.term), segment.at)
      : holes.markers.token(segment, keyword)
  })
  return written.join('')
}

export function filterText(html: string, chain: readonly FilterLink[], run: Run): string {
  if (run.holes?.markers.isIn(html)) return filterOpenText(html, chain, run, run.holes)
  // As markup, the text shows the built-in filters its entities as single characters, which they keep.
  let value: unknown = new Safe(html)
  for (const { name, args = [], at } of chain) {
    run.at = at
    if (builtInFilter(name, run)) value = applyFilter(name, value, args, run)
    else value = applyFilter(name, value instanceof Safe ? decodeText(value.html) : value, args, run)
  }
  return value instanceof Safe ? value.html : escapeHtml(textOf(value ?? '')).replaceAll('\xA0', '&nbsp;')
}

/** A filter would see Markdown's source, and so change the URLs of its links. */
function refuseMarkdown({ origin }: Element): never {
  return fail({
    code: 'filter-failed',
    message: 'A <filter> block cannot hold Markdown.',
    at: origin,
    hint: 'Close the block before the Markdown, or use a pipe inside it.',
  })
}

/** Applies the filter blocks of a whole email to their texts, outermost first. */
export function resolveFilterBlocks(nodes: readonly Node[], run: Run, chain: readonly FilterLink[] = []): Node[] {
  const result: Node[] = []
  const isSame = (a: string, b: string): boolean =>
    a === b || (!!builtInFilter(a, run) && builtInFilter(a, run) === builtInFilter(b, run))
  for (const node of nodes) {
    if (isElement(node) && node.name === FILTER_BLOCK) {
      const own = run.filterBlocks[Number(getAttribute(node, 'chain'))] ?? []
      const kept = chain.filter(({ name }) => !own.some(link => !link.args && isSame(link.name, name)))
      appendAll(result, resolveFilterBlocks(node.content, run, [...kept, ...own.filter(link => link.args)]))
    } else if (typeof node === 'string' && chain.length && !isBlank(node)) {
      const html = filterText(node, chain, run)
      appendAll(
        result,
        html.includes('<') ? parseHtml(html, { finder: run.dialect.finder, limits: run.limits }, run.at) : [html],
      )
    } else {
      if (chain.length && isElement(node) && isMarkdown(node) && run.config.markdown !== false) refuseMarkdown(node)
      // What is pushed goes elsewhere, and so is not inside the block.
      const isOutside = isElement(node) && (/^(style|script)$/.test(node.name) || isInterim(node.name))
      if (hasContent(node)) node.content = resolveFilterBlocks(node.content, run, isOutside ? [] : chain)
      appendAll(result, [node])
    }
  }
  return result
}
