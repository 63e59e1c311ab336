import { words } from '../../syntax/tree.ts'
import type { Expression } from '../sandbox.ts'
import { Operations } from './operations.ts'
import { isHole, type Term, takesHoles } from './term.ts'
import { itemOf, known, nameOf, text } from './terms.ts'

type Callable = (...args: unknown[]) => unknown

/** Every JavaScript engine has these, so a call to one can wait for send time. */
const GLOBALS = [
  ...words(`Math Number String Boolean JSON Object Array Date Intl RegExp Intl.NumberFormat Intl.DateTimeFormat Intl.ListFormat
    Intl.PluralRules Intl.RelativeTimeFormat parseInt parseFloat isNaN isFinite encodeURI encodeURIComponent decodeURIComponent`),
]
/** These only move the values of a list or an object around, and never look at them. */
const STORES = words('push unshift concat assign log call bind')
const MOVES = words(
  'map flatMap forEach reduce flat slice splice reverse at pop shift entries keys values fromEntries freeze isArray hasOwn apply',
)
const KEEPS_ITEMS = words('filter slice sort toSorted reverse toReversed concat')

/** Templates run in a realm of their own. */
const isOurRealm = (fn: object): boolean => fn instanceof Function
const isNative = (fn: Callable): boolean => Function.prototype.toString.call(fn).endsWith('{ [native code] }')

/** What calling a function does when a hole takes part. */
export class Calls extends Operations {
  #globals: Map<unknown, string> | undefined

  invoke(fn: unknown, args: unknown[], isOptional: boolean, offset?: number): unknown {
    if (isOptional && (fn === undefined || fn === null)) return undefined
    if (typeof fn !== 'function') throw new TypeError('What is called here is not a function.')
    return this.forEachChoice(args, given => {
      if (!this.#mustWait(fn as Callable, given, offset)) return fn(...given)
      return fn.name === 'String'
        ? this.join(given.slice(0, 1))
        : this.#later(this.#operandOf(fn, offset), given, offset)
    })
  }

  construct(fn: unknown, args: unknown[], _isOptional: boolean, offset?: number): unknown {
    if (!this.#mustWait(fn as Callable, args, offset)) return Reflect.construct(fn as Callable, args)
    return this.holeOf({
      op: 'call',
      callee: this.#operandOf(fn, offset),
      args: args.map(arg => this.#operandOf(arg, offset)),
      isNew: true,
    })
  }

  call(object: unknown, key: string, args: unknown[], isOptional: boolean, offset?: number): unknown {
    // The items count as operands too, so that `[a, b ? 'x' : ''].filter(Boolean).join(' ')` stays a known choice.
    const items =
      Array.isArray(object) && !STORES.has(key) && !MOVES.has(key) && object.some(item => isHole(item))
        ? object
        : undefined
    return this.forEachChoice([object, ...args, ...(items ?? [])], ([receiver, ...rest]) =>
      this.#callMethod(items ? rest.slice(args.length) : receiver, key, rest.slice(0, args.length), isOptional, offset),
    )
  }

  #callMethod(object: unknown, key: string, args: unknown[], isOptional: boolean, offset?: number): unknown {
    const later = (): unknown =>
      this.#later({ op: 'member', of: this.#operandOf(object, offset), key: known(key) }, args, offset)
    if (isHole(object)) return later()
    const method = this.get(object, key, isOptional) as Callable | undefined
    if (isOptional && !method) return undefined
    if (typeof method !== 'function') throw new TypeError(`${key} is not a function`)
    const isOpenCall = args.some(arg => isHole(arg))
    if (STORES.has(key) || (MOVES.has(key) && !isOpenCall)) return method.apply(object, args)
    if (key === 'join' && Array.isArray(object) && this.holdsHoles(object)) {
      return this.holeOf(text(object.flatMap(item => [this.termOf(args[0] ?? ','), this.termOf(item ?? '')]).slice(1)))
    }
    if (
      this.#mustWait(method, args, offset) ||
      (isNative(method) && Array.isArray(object) && object.some(item => isHole(item)))
    )
      return later()
    if (!isNative(method)) return method.apply(object, args)

    // In `plans.find(plan => plan.id === input.plan)`, the hole shows only in what the function returns.
    let hasMetHole = false
    const watch =
      (fn: Callable): Callable =>
      (...given) => {
        const result = fn(...given)
        hasMetHole ||= isHole(result)
        return result
      }
    const result = method.apply(
      object,
      args.map(arg => (typeof arg === 'function' ? watch(arg as Callable) : arg)),
    )
    return hasMetHole ? later() : result
  }

  /** A template's own functions are rewritten, and can take holes. One from the config or a package would misread them. */
  #mustWait(fn: Callable, args: unknown[], offset?: number): boolean {
    if (isNative(fn)) return args.some(arg => this.holdsHoles(arg))
    const open = args.find(arg => isHole(arg))
    if (open === undefined || !isOurRealm(fn) || takesHoles(fn)) return false
    return this.refuse(`give ${fn.name || 'a function of the config'} ${nameOf(this.termOf(open))}`, offset)
  }

  #later(callee: Term, args: unknown[], offset?: number): unknown {
    const receiver = callee.op === 'member' ? callee.of : known(undefined)
    const key = callee.op === 'member' ? String(callee.key.sample) : ''
    const terms = args.map(arg =>
      this.#operandOf(arg, offset, key === 'reduce' ? [known(args[1]), receiver] : [receiver]),
    )
    return this.holeOf({ op: 'call', callee, args: terms, sample: sampleOfCall(callee, key, terms) })
  }

  /** `lists` have the items that a function's parameters will get, as far as that is known. */
  #operandOf(value: unknown, offset?: number, lists: Term[] = []): Term {
    this.#globals ??= new Map(
      GLOBALS.map(name => [(this.run.sandbox.expression(name) as Expression).evaluate({}), name]),
    )
    const name = this.#globals.get(value)
    if (name) return { op: 'global', name, sample: value }
    if (isHole(value)) return this.termOf(value)
    const formatter = /^\[object (Intl\.\w+)\]$/.exec(Object.prototype.toString.call(value))?.[1]
    if (formatter) {
      const { locale, ...options } = (value as Intl.NumberFormat).resolvedOptions()
      return {
        op: 'call',
        callee: { op: 'global', name: formatter },
        args: [known(locale), known(options)],
        isNew: true,
        sample: value,
      }
    }
    if (typeof value !== 'function') return this.termOf(value)
    if (isOurRealm(value) || isNative(value as Callable))
      return this.refuse(`hand ${value.name || 'a function'} input`, offset)
    const parameters = Array.from({ length: value.length }, (_, index) =>
      itemOf(lists[index] ?? known([]), `item${index || ''}`),
    )
    return {
      op: 'lambda',
      parameters,
      body: this.termOf((value as Callable)(...parameters.map(one => this.holeOf(one)))),
    }
  }
}

function sampleOfCall(callee: Term, key: string, args: Term[]): unknown {
  const receiver = callee.op === 'member' ? callee.of.sample : undefined
  const [first] = args
  if (KEEPS_ITEMS.has(key)) return receiver
  if (first?.op === 'lambda')
    return key === 'map' ? [first.body.sample] : key === 'find' ? itemOf(known(receiver), '').sample : first.body.sample
  try {
    const samples = args.map(({ sample }) => sample)
    return receiver === undefined
      ? (callee.sample as Callable)(...samples)
      : Object(Array.isArray(receiver) ? [...receiver] : receiver)[key](...samples)
  } catch {
    return undefined
  }
}
