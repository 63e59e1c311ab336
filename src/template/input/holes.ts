import { fail } from '../../diagnostics/diagnostic.ts'
import type { Origin } from '../../diagnostics/origin.ts'
import { isPlainObject } from '../../project/merge.ts'
import type { Filter } from '../../runtime/filters/index.ts'
import { append, appendAll, findAll, isElement, type Node } from '../../syntax/tree.ts'
import { type Declared, expandInside, type Frame, type Step } from '../frame.ts'
import { FILL, PUSH } from '../interim.ts'
import type { Scope } from '../sandbox.ts'
import { Calls } from './calls.ts'
import { type Keyword, type Marked, Markers } from './markers.ts'
import { type Branch, type Loop, unfold } from './segments.ts'
import type { Term } from './term.ts'
import { isHole } from './term.ts'
import { bare, comparison, itemOf, kindOf, known, nameOf, truthOf } from './terms.ts'

/** An email's input, where it is left open until send time. The expander asks this wherever it meets a hole. */
export class Holes extends Calls {
  readonly value: unknown

  constructor(sample: object) {
    super(new Markers())
    this.value = this.holeOf({ op: 'input', sample })
  }

  /** The HTML for a value that holds holes. `write` gives it for a part that is known. */
  print(value: unknown, isRaw: boolean, at: Origin, write: (value: unknown, isRaw: boolean) => string): string {
    return this.markers.write(unfold(this.termOf(value), isRaw, at, write))
  }

  /** Stands where no choice fits, and fails at send time. */
  printMissing(at: Origin): string {
    return this.markers.token({ kind: 'print', term: known(undefined), isRaw: false, at })
  }

  /** Turns the markers in a prop's value, at any depth, back into holes. */
  revive(value: unknown): unknown {
    if (typeof value === 'string') return this.holeOf(this.termOf(value))
    if (Array.isArray(value)) return value.map(item => this.revive(item))
    if (!isPlainObject(value)) return value
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, this.revive(item)]))
  }

  /** A value that `{{ }}` has put into a prop. */
  asProp(value: unknown, isPresent = false): unknown {
    if (!isHole(value)) return value
    const of = this.termOf(value)
    return this.holeOf({ op: 'escaped', of, isPresent, sample: of.sample })
  }

  /** For the hole of `JSON.stringify(x)`, that of `x`: a prop would read the JSON back. */
  beforeJson(value: unknown): unknown {
    const term = isHole(value) ? bare(this.termOf(value)) : undefined
    if (term?.op !== 'call' || term.callee.op !== 'member') return undefined
    const { of, key } = term.callee
    const isJson = of.op === 'global' && of.name === 'JSON' && key.sample === 'stringify'
    return isJson && term.args[0] ? this.asProp(this.holeOf(term.args[0])) : undefined
  }

  /** What a typed attribute makes of a hole. `cast` checks a value that is known. */
  cast(value: unknown, { type, values = [] }: Declared, cast: (known: unknown) => unknown): unknown {
    return this.forEachChoice([value], ([one]) => {
      if (!isHole(one)) return one === undefined ? one : cast(one)
      const of = this.termOf(one)
      if (type === 'enum') return this.holeOf({ op: 'one-of', of: bare(of), values, sample: of.sample })
      if (type === 'number' && kindOf(of) === 'string') {
        return this.holeOf({
          op: 'call',
          callee: { op: 'global', name: 'Number' },
          args: [of],
          sample: Number(of.sample),
        })
      }
      if (type !== 'boolean') return of.op === 'escaped' ? this.asProp(one, true) : one
      if (kindOf(of) !== 'string') return one
      return this.refuse(`read the text ${nameOf(of)} as true or false`)
    })
  }

  filter(written: string, filter: Filter | undefined, operands: unknown[]): unknown {
    const args = operands.map(operand => this.termOf(operand))
    const [value, fallback = ''] = operands
    if (!filter) return this.refuse(`give the filter "${written}" ${args.map(nameOf).find(Boolean)}`)
    if (filter.name === 'orDefault' && kindOf(args[0] as Term) === 'string' && operands.length < 3)
      return this.logical('||', value, () => fallback)
    let sample: unknown
    try {
      sample = filter.apply({}, structuredClone(args.map(arg => arg.sample)) as [unknown])
    } catch {
      // The run with the sample itself reports what is wrong with it.
    }
    return this.holeOf({ op: 'filter', name: filter.name, written, args, sample })
  }

  /** Expands both ways that a condition can go. */
  branch(condition: unknown, yes: Step, no: Step, frame: Frame, at: Origin, out: Node[]): void {
    const test = this.termOf(condition)
    const truth = truthOf(test)
    if (truth !== undefined) return void (truth ? yes : no)(frame, out)
    const segment: Branch = { kind: 'if', test, yes: [], no: [], at }
    const [open, middle, close] = (['if', 'else', 'endif'] as const).map(keyword =>
      this.markers.token(segment, keyword),
    ) as [string, string, string]
    append(out, open)
    appendAll(out, this.#expand(yes, frame, segment, [open, close]))
    append(out, middle)
    appendAll(out, this.#expand(no, frame, segment, [open + middle, close]))
    append(out, close)
  }

  /** Expands a loop's body once, for any item. */
  loop(
    value: unknown,
    itemName: string,
    bodyFor: (item: unknown, key: unknown, loop: Scope) => Step,
    frame: Frame,
    at: Origin,
    out: Node[],
  ): void {
    const list = bare(this.termOf(value))
    const index: Term = { op: 'variable', name: 'index', sample: 0 }
    const isRecord = kindOf(list) === 'object'
    const key: Term = isRecord ? { op: 'variable', name: 'key', sample: '' } : index
    const segment: Loop = { kind: 'for', list, item: itemOf(list, itemName), key, index, body: [], at }
    const counted: Term = isRecord ? { op: 'call', callee: { op: 'global', name: 'Object.keys' }, args: [list] } : list
    const length: Term = { op: 'member', of: counted, key: known('length'), sample: 1 }
    const lastIndex: Term = { ...comparison('-', length, known(1)), sample: 0 }
    const terms = {
      index,
      length,
      first: comparison('===', index, known(0)),
      last: comparison('===', index, lastIndex),
      remaining: { ...comparison('-', lastIndex, index), sample: 0 },
    }
    const loop = Object.fromEntries(Object.entries(terms).map(([name, term]) => [name, this.holeOf(term)]))
    const ends: [string, string] = [this.markers.token(segment, 'for'), this.markers.token(segment, 'endfor')]
    appendAll(out, [
      ends[0],
      ...this.#expand(bodyFor(this.holeOf(segment.item), this.holeOf(key), loop), frame, segment, ends),
      ends[1],
    ])
  }

  /** The first of `candidates` in each branch of some nodes. */
  firstInEachBranch<N extends Node>(nodes: readonly Node[], candidates: readonly N[]): N[] {
    const firsts: N[] = []
    const open: { before: boolean; inYes?: boolean }[] = []
    let isFound = false
    const pass = (keyword: Keyword | undefined): void => {
      const top = open.at(-1)
      if (keyword === 'if') open.push({ before: isFound })
      else if (keyword === 'else' && top) [top.inYes, isFound] = [isFound, top.before]
      else if (keyword === 'endif') isFound = !!open.pop()?.inYes || isFound
    }
    for (const node of nodes) {
      if (typeof node === 'string')
        for (const piece of this.markers.scan(node)) pass(typeof piece === 'string' ? undefined : piece.keyword)
      else if (!isFound && candidates.includes(node as N)) isFound = firsts.push(node as N) > 0
    }
    return firsts
  }

  #expand(step: Step, frame: Frame, { at }: Marked, [open, close]: [string, string]): Node[] {
    const childCount = frame.children?.length
    const nodes = expandInside(step, frame, at)
    const fill = nodes.find(node => isElement(node) && node.name === FILL)
    if (fill || frame.children?.length !== childCount) {
      fail({
        code: 'send-time-value',
        message: `A component has to know its ${fill ? 'fills' : 'children'} at build time, and here the input decides on them.`,
        at,
        hint: `Put the condition or loop around the component's tag, or inside the ${fill ? 'fill' : 'child'}.`,
      })
    }
    // What is pushed takes its condition along. A style needs none, since it only does something where it matches.
    for (const push of findAll(nodes, ({ name }) => name === PUSH)) {
      if (findAll(push.content, ({ name }) => name === 'style').length) continue
      push.content = [open, ...push.content, close]
    }
    return nodes
  }
}
