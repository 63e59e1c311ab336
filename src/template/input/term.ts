import type { Message } from '../../runtime/message.ts'

/** A computation that has to wait for send time. */
export type Term = Computation & {
  /** A value like the one that it will have, where the sample tells. */
  sample?: unknown
}

type Computation =
  | { op: 'known'; value: unknown }
  | { op: 'input' }
  /** A loop's item, key or index, or a function's parameter. It is told from others by its identity. */
  | { op: 'variable'; name: string }
  | { op: 'global'; name: string }
  | { op: 'member'; of: Term; key: Term; isOptional?: boolean }
  | { op: 'unary'; operator: string; of: Term }
  | { op: 'binary'; operator: string; left: Term; right: Term }
  /** Also `||`, `&&` and `??`. */
  | { op: 'choice'; test: Term; yes: Term; no: Term }
  | { op: 'text'; parts: Term[] }
  | { op: 'list'; items: Term[] }
  | { op: 'record'; entries: [string, Term][] }
  | { op: 'call'; callee: Term; args: Term[]; isNew?: boolean }
  | { op: 'lambda'; parameters: Term[]; body: Term }
  /** `name` is that of the filter's function. */
  | { op: 'filter'; name: string; written: string; args: Term[] }
  | { op: 'message'; message: Message; values: Term }
  /** An enum attribute has checked it. */
  | { op: 'one-of'; of: Term; values: unknown[] }
  /** It came through `{{ }}` in a prop, so even `{{{ }}}` prints it as text. `isPresent` says that it has to be given. */
  | { op: 'escaped'; of: Term; isPresent?: boolean }

/** A hole is the value that stands for a term while an email is expanded. This key gives the term. */
export const TERM = Symbol('term')

export function isHole(value: unknown): value is { [TERM]: Term } {
  return typeof value === 'object' && value !== null && (value as { [TERM]?: Term })[TERM] !== undefined
}

const TAKES_HOLES = Symbol('takes holes')

/** Marks a function of ours that templates may call with a hole. */
export function takingHoles<F extends object>(fn: F): F {
  return Object.assign(fn, { [TAKES_HOLES]: true })
}

export function takesHoles(fn: object): boolean {
  return TAKES_HOLES in fn
}
