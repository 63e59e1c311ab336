import { fail } from '../diagnostics/diagnostic.ts'
import type { Outcome } from '../pipeline.ts'
import { limitsOf } from '../project/options.ts'
import type { FilterContext } from '../runtime/filters/index.ts'
import { TagFinder } from '../syntax/foreign-tags.ts'
import { parseHtml } from '../syntax/parse.ts'
import {
  type Landing,
  landingOf,
  mapStretches,
  NOT_IN_NAMES,
  percentEncodes,
  SOME_VALUE,
  type Stretch,
  urlWriter,
} from '../template/input/landing.ts'
import type { Marked, Markers } from '../template/input/markers.ts'
import { type Segment, unfold } from '../template/input/segments.ts'
import type { Term } from '../template/input/term.ts'
import { bare, isUrlEncoded, nameOf } from '../template/input/terms.ts'
import { textOf } from '../template/write.ts'

/** A built email with holes, from which each target writes its own language. */
export interface Program {
  subject: Segment[]
  html: Segment[]
  text: Segment[]
  /** The `input` of the front matter. */
  sample: object
  context: FilterContext
}

const PLAIN: Landing = { writer: 'inPlainText' }

function rawLanding(stretch: Stretch, usual: Landing): Landing {
  if (usual.writer === 'inUrl') return usual
  return { writer: /^(text|css|script)$/.test(stretch) ? 'inputText' : 'inAttribute' }
}

/** A value that the template has percent-encoded itself is not encoded again. */
function onceEncoded(term: Term, landing: Landing, writer: Landing['writer']): Landing {
  return percentEncodes(landing) && isUrlEncoded(term) ? { writer } : landing
}

/** Gives each value in one stretch its landing. Returns the text that stands before whatever follows. */
function land(segments: readonly Segment[], stretch: Stretch, before: string, found: Marked[]): string {
  return segments.reduce<string>((passed, segment) => {
    if (typeof segment === 'string') return passed + segment
    if (segment.kind === 'for') return land(segment.body, stretch, passed, found)
    if (segment.kind === 'if') {
      const [yes, no] = [land(segment.yes, stretch, passed, found), land(segment.no, stretch, passed, found)]
      return yes.length > no.length ? yes : no
    }
    if (segment.kind === 'url') {
      const inner: Marked[] = []
      const after = land(segment.body, stretch, passed, inner)
      found.push({
        ...segment,
        body: segment.body.map(one => (typeof one === 'string' ? one : (inner.shift() as Marked))),
      })
      return after
    }
    const usual = landingOf(stretch, passed) ?? fail({ ...NOT_IN_NAMES, at: segment.at })
    found.push({
      ...segment,
      landing: segment.isRaw ? rawLanding(stretch, usual) : onceEncoded(segment.term, usual, 'inAttribute'),
    })
    return passed + SOME_VALUE
  }, before)
}

/** Reads the HTML. `landed` gets each value with the place where it has landed. */
function readHtml({ html, config }: Outcome, markers: Markers, landed: Marked[]): Segment[] {
  const tree = parseHtml(html, { finder: new TagFinder(), limits: limitsOf(config) })
  mapStretches(tree, (text, stretch) => {
    if (!markers.isIn(text)) return text
    // In running text and between attributes, a branch goes on in other strings.
    const values = (): Segment[] =>
      markers.scan(text).flatMap(piece => (typeof piece === 'string' || piece.keyword ? [] : piece.segment))
    land(/^(text|markdown|name)$/.test(stretch) ? values() : markers.read(text), stretch, '', landed)
    return text
  })
  let index = 0
  return markers.read(html, segment => {
    const one = landed[index++]
    return one?.at === segment.at
      ? one
      : fail({ code: 'send-time-value', message: 'Input cannot be written here.', at: segment.at })
  })
}

/** Takes out the lines that only a condition or a loop has made. */
function withoutLogicLines(text: string): string {
  const marker = (keywords: string): string => `\\{% (?:${keywords}) \\w+ %\\}`
  return text.replace(
    new RegExp(`(?<=^|\\n)((?:${marker('\\w+')} *)+)(\\n*)`, 'g'),
    (_, run: string, breaks: string, offset: number) => {
      const breaksBefore = /\n*$/.exec(text.slice(Math.max(0, offset - 2), offset))?.[0].length ?? 0
      const closes = new RegExp(`${marker('end\\w+')} *$`).test(run)
      return run.replace(/\} +/g, '}') + (closes ? breaks.slice(breaksBefore) : '')
    },
  )
}

/** A link whose label is its address says it once. */
function withoutRepeatedUrls(segments: readonly Segment[]): Segment[] {
  const pathOf = (one: Segment | undefined): string | undefined =>
    typeof one === 'object' && one.kind === 'print' && bare(one.term).op === 'member' ? nameOf(one.term) : undefined
  const result = [...segments]
  for (let index = 0; index < result.length; index++) {
    const [label, open, url, rest] = result.slice(index, index + 4)
    const isRepeated =
      pathOf(label) &&
      pathOf(label) === pathOf(url) &&
      open === ' (' &&
      typeof rest === 'string' &&
      rest.startsWith(')')
    if (isRepeated) result.splice(index, 4, url as Segment, rest.slice(1))
  }
  return result
}

function readText(text: string, markers: Markers, landed: readonly Marked[]): Segment[] {
  const inUrls = new Map(
    landed
      .filter(one => one.kind === 'url' || (one.kind === 'print' && /^inUrl/.test(one.landing?.writer ?? '')))
      .map(one => [one.at, one]),
  )
  const inText = (segments: readonly Segment[], start: string): Segment[] => {
    let before = start
    return withoutRepeatedUrls(segments).map(segment => {
      const word = /[^\s()]*$/.exec(before.slice(-2000))?.[0] ?? ''
      before += typeof segment === 'string' ? segment : SOME_VALUE
      if (typeof segment === 'string') return segment
      if (segment.kind === 'if') return { ...segment, yes: inText(segment.yes, word), no: inText(segment.no, word) }
      if (segment.kind === 'for') return { ...segment, body: inText(segment.body, word) }
      if (segment.kind === 'url')
        return {
          ...(landed.find(one => one.kind === 'url' && one.step === segment.step && one.at === segment.at) ?? segment),
          isPlain: true,
        }
      if (inUrls.has(segment.at))
        return {
          ...segment,
          landing: onceEncoded(segment.term, { writer: urlWriter(word, 'inPlainUrl') }, 'inPlainText'),
        }
      return { ...segment, landing: segment.isRaw ? { writer: 'fromHtml' } : PLAIN }
    })
  }
  return inText(markers.read(withoutLogicLines(text)), '')
}

function readSubject(term: Term, { file }: Outcome): Segment[] {
  const at = { file, offset: Math.max(0, file.text.search(/^subject\s*:|^title\s*:(?![\s\S]*^subject\s*:)/m)) }
  const plain = (segments: readonly Segment[]): Segment[] =>
    segments.map(one => {
      if (typeof one === 'string') return one
      return one.kind === 'if' ? { ...one, yes: plain(one.yes), no: plain(one.no) } : { ...one, landing: PLAIN }
    })
  return plain(unfold(term, false, at, textOf))
}

export function readProgram(outcome: Outcome): Program {
  const { holes, config, html, text = '', subject = '' } = outcome
  const context = { locale: config.locale, timeZone: config.timeZone }
  if (!holes) return { subject: [subject], html: [html], text: [text], sample: {}, context }
  const landed: Marked[] = []
  return {
    subject: readSubject(holes.termOf(config.subject ?? config.title ?? subject), outcome),
    html: readHtml(outcome, holes.markers, landed),
    text: readText(text, holes.markers, landed),
    sample: config.input ?? {},
    context,
  }
}
