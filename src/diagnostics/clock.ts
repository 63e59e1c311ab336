/** Adds up where a build's time goes. */
export class Clock {
  /** Milliseconds by stage, in the order in which each first ended. */
  readonly stages = new Map<string, number>()
  /** The first lap counts from the start of the process. */
  #last = 0

  /** Books the time since the last lap to a stage. */
  lap(stage: string): void {
    const now = performance.now()
    this.stages.set(stage, (this.stages.get(stage) ?? 0) + now - this.#last)
    this.#last = now
  }
}
