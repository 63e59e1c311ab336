/** A map that makes what it lacks. Past `capacity` it forgets the oldest entry, so a long-lived process stays flat. */
export class Cache<Key, Value> {
  readonly #entries = new Map<Key, Value>()
  readonly #capacity: number

  constructor(capacity: number = Infinity) {
    this.#capacity = capacity
  }

  get(key: Key, create: () => Value): Value {
    const found = this.#entries.get(key)
    if (found !== undefined || this.#entries.has(key)) return found as Value
    const value = create()
    if (this.#entries.size >= this.#capacity) this.#entries.delete(this.#entries.keys().next().value as Key)
    this.#entries.set(key, value)
    return value
  }

  values(): Iterable<Value> {
    return this.#entries.values()
  }

  delete(test: (value: Value) => boolean): void {
    for (const [key, value] of this.#entries) if (test(value)) this.#entries.delete(key)
  }
}
