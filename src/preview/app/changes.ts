import type { Change } from '../protocol.ts'

/**
 * Calls `onChange` when files have changed, and whenever some may have been missed. A hidden tab does not listen:
 * it would have emails rendered for nobody, and a browser opens only six connections to one server.
 */
export function followChanges(onChange: (change: Change) => void, onConnection?: (isUp: boolean) => void): void {
  let source: EventSource | undefined
  const connect = (): void => {
    source?.close()
    if (document.hidden) return
    source = new EventSource('/__mail/events')
    source.onmessage = ({ data }) => onChange(JSON.parse(data))
    source.onerror = () => onConnection?.(false)
    source.onopen = () => {
      onConnection?.(true)
      onChange({ hasAssets: false, affectsLists: true })
    }
  }
  document.addEventListener('visibilitychange', connect)
  connect()
}

/** Makes `work` run once at a time. Calls that come meanwhile lead to one more run. */
export function oneAtATime(work: () => Promise<void>): () => Promise<void> {
  let isRunning = false
  let isWanted = false
  return async () => {
    isWanted = true
    if (isRunning) return
    isRunning = true
    try {
      while (isWanted) {
        isWanted = false
        await work()
      }
    } finally {
      isRunning = false
    }
  }
}
