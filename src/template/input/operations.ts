import { diagnose, MailError } from '../../diagnostics/diagnostic.ts'
import type { Origin } from '../../diagnostics/origin.ts'
import { isPlainObject } from '../../project/merge.ts'
import type { Run } from '../frame.ts'
import type { Expression } from '../sandbox.ts'
import { instrument } from './instrument.ts'
import type { Markers } from './markers.ts'
import { type Segment, unfold } from './segments.ts'
import { isHole, TERM, type Term } from './term.ts'
import {
  asChoices,
  bare,
  choice,
  comparison,
  isPresent,
  kindOf,
  known,
  knownChoicesOf,
  nameOf,
  text,
  truthOf,
} from './terms.ts'

/** Past this many combinations of choices, an operation waits for send time. */
const MAX_CHOICES = 64
const COMPARES = /^([<>]=?|[=!]==?|in|instanceof)$/

/** What JavaScript's operators do when an operand is a hole. Rewritten code reaches them as `$$holes`. */
export class Operations {
  readonly instrument = instrument
  readonly markers: Markers
  /** The attempt that is under way. */
  run!: Run
  /** Kept, since a script's own `catch` may swallow it. */
  refusal: MailError | undefined

  constructor(markers: Markers) {
    this.markers = markers
  }

  /** The value that stands for a term. */
  holeOf(term: Term): unknown {
    if (term.op === 'known') return term.value
    const marker = (): string =>
      this.markers.exposed(this.markers.write(unfold(term, false, this.run.at as Origin, String)))
    const refuse = (): never => this.refuse(`take apart or change ${nameOf(term)}`)
    const keys = isPlainObject(term.sample) ? Object.keys(term.sample) : undefined
    const get = (key: string | symbol): unknown => {
      if (key === TERM) return term
      if (key === Symbol.toPrimitive) return (hint: string) => (hint === 'number' ? refuse() : marker())
      if (typeof key === 'symbol') return key === Symbol.iterator ? refuse() : undefined
      // What libraries probe for must not look like a field.
      if (key === 'then') return undefined
      return key === 'toJSON' || key === 'toString' ? marker : this.member(term, known(key))
    }
    return new Proxy(Object.create(Operations.prototype), {
      get: (_, key) => get(key),
      ownKeys: () => keys ?? refuse(),
      getOwnPropertyDescriptor: (_, key) =>
        keys?.includes(key as string) ? { value: get(key), enumerable: true, configurable: true } : undefined,
      has: refuse,
      set: refuse,
      deleteProperty: refuse,
    })
  }

  holdsHoles(value: unknown, seen = new Set<unknown>()): boolean {
    if (isHole(value)) return true
    if ((!Array.isArray(value) && !isPlainObject(value)) || seen.has(value)) return false
    seen.add(value)
    return Object.values(value).some(item => this.holdsHoles(item, seen))
  }

  termOf(value: unknown): Term {
    if (isHole(value)) return value[TERM]
    // Code that is not rewritten, such as a hook, gets a hole's marker when it makes text of it.
    if (typeof value === 'string' && this.markers.isIn(value)) return this.#termOfText(this.markers.read(value))
    if (!this.holdsHoles(value)) return known(value)
    if (!Array.isArray(value))
      return { op: 'record', entries: Object.entries(value as object).map(([key, item]) => [key, this.termOf(item)]) }
    const items = value.map(item => this.termOf(item))
    return { op: 'list', items, sample: items.map(({ sample }) => sample) }
  }

  refuse(action: string, offset?: number): never {
    const { at } = this.run
    const problem = diagnose('error', {
      code: 'send-time-value',
      message: `This code runs at build time, so it cannot ${action}, which is only known at send time.`,
      at: at && { ...at, offset: (at.offset ?? 0) + (offset ?? 0) },
      hint: 'Use <if>, <each>, "?:" or a built-in filter, which wait for send time; or pass the result in the input.',
    })
    this.refusal ??= new MailError([problem])
    throw this.refusal
  }

  decided(value: unknown, offset?: number): unknown {
    if (!isHole(value)) return value
    return this.refuse(`decide on ${nameOf(this.termOf(value))}`, offset)
  }

  choose(test: unknown, yes: () => unknown, no: () => unknown): unknown {
    const term = isHole(test) ? this.termOf(test) : known(test)
    const truth = truthOf(term)
    if (truth !== undefined) return truth ? yes() : no()
    return this.holeOf(choice(term, this.termOf(yes()), this.termOf(no())))
  }

  logical(operator: '||' | '&&' | '??', left: unknown, right: () => unknown): unknown {
    return this.forEachChoice([left], ([one]) => {
      const self = (): unknown => one
      const term = isHole(one) ? bare(this.termOf(one)) : known(one)
      if (operator === '??') return this.choose(this.binary('!=', one, null), self, right)
      if (operator === '||') return this.choose(one, self, right)
      return this.choose(one, right, term.op !== 'known' && kindOf(term) === 'boolean' ? () => false : self)
    })
  }

  binary(operator: string, left: unknown, right: unknown): unknown {
    return this.forEachChoice([left, right], ([a, b]) => {
      if (!isHole(a) && !isHole(b)) return this.#evaluate(`a ${operator} b`, a, b)
      const terms = [this.termOf(a), this.termOf(b)] as const
      const isNullCheck = /^[=!]=/.test(operator) && [a, b].some(one => (one ?? null) === null)
      if (isNullCheck && terms.some(isPresent)) return operator.startsWith('!')
      if (operator === '+' && terms.some(term => kindOf(term) === 'string')) return this.holeOf(text([...terms]))
      return this.holeOf({ ...comparison(operator, ...terms), sample: COMPARES.test(operator) || 1 })
    })
  }

  unary(operator: string, value: unknown): unknown {
    return this.forEachChoice([value], ([one]) => {
      if (!isHole(one)) return this.#evaluate(`${operator} a`, one)
      return this.holeOf({ op: 'unary', operator, of: this.termOf(one), sample: this.#evaluate(`${operator} a`, 1) })
    })
  }

  join(parts: unknown[]): unknown {
    return parts.some(part => isHole(part))
      ? this.holeOf(text(parts.map(part => (isHole(part) ? this.termOf(part) : known(`${part}`)))))
      : parts.map(part => `${part}`).join('')
  }

  get(object: unknown, key: unknown, isOptional: boolean): unknown {
    if (isOptional && (object === undefined || object === null)) return undefined
    if (!isHole(key) && !isHole(object)) return (object as Record<string, unknown>)[key as string]
    if (isHole(object)) return this.member(this.termOf(object), this.termOf(key), isOptional)
    // A lookup in a known table is a choice between its values.
    return this.forEachChoice([key], ([one]) => {
      const table = Object(object) as Record<string, unknown>
      if (!isHole(one)) return table[one as string]
      const [term, keys] = [this.termOf(one), Object.keys(table)]
      if (keys.length > MAX_CHOICES) return this.member(this.termOf(object), term)
      return this.holeOf(asChoices(term, keys, name => this.termOf(table[name as string])))
    })
  }

  protected member(of: Term, key: Term, isOptional = false): unknown {
    if (knownChoicesOf(of) && of.op !== 'known')
      return this.forEachChoice([this.holeOf(of)], ([one]) => this.get(one, this.holeOf(key), true))
    const sample = key.op === 'known' ? Object(of.sample)[key.value as string] : Object.values(Object(of.sample))[0]
    return this.holeOf({ op: 'member', of: bare(of), key, sample, isOptional })
  }

  /** Where an operand is a choice between known values, does the operation for each now, and chooses between the results. */
  forEachChoice(operands: unknown[], operate: (operands: unknown[]) => unknown): unknown {
    const counts = operands.map(one => (isHole(one) ? (knownChoicesOf(one[TERM])?.length ?? 1) : 1))
    const index = counts.findIndex(count => count > 1)
    if (index === -1 || counts.reduce((product, count) => product * count) > MAX_CHOICES) return operate(operands)
    const term = bare(this.termOf(operands[index])) as Term & { op: 'choice' }
    const resultFor = (side: Term): Term =>
      this.termOf(this.forEachChoice(operands.with(index, this.holeOf(side)), operate))
    return this.holeOf(choice(term.test, resultFor(term.yes), resultFor(term.no)))
  }

  #evaluate(code: string, a: unknown, b?: unknown): unknown {
    return (this.run.sandbox.expression(code) as Expression).evaluate({ a, b })
  }

  #termOfText(segments: readonly Segment[]): Term {
    const parts = segments.map((segment): Term => {
      if (typeof segment === 'string') return known(segment)
      if (segment.kind === 'if')
        return choice(segment.test, this.#termOfText(segment.yes), this.#termOfText(segment.no))
      if (segment.kind !== 'print') return this.refuse('read the text of a loop')
      return segment.isRaw ? segment.term : { op: 'escaped', of: segment.term, sample: segment.term.sample }
    })
    return parts.length > 1 ? text(parts) : (parts[0] ?? known(''))
  }
}
