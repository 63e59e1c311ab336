import { type Stats, statSync } from 'node:fs'
import path from 'node:path'
import { type FSWatcher, watch } from 'chokidar'
import { displayPath, isWithin } from '../project/paths.ts'

export interface WatcherEvents {
  /** `isEdit` is false for a file that has come or gone. */
  onChange(file: string, isEdit: boolean): void
  onError(error: Error): void
}

/** Chokidar drops a file's changes for 50 ms after each one that it reports. */
const SECOND_LOOK_MS = 60
const PASSED_OVER = /(^|\/)(node_modules(\/|$)|\.)|^(vendor|build_[^/]+)\/|~$/
const WATCHED_DOTFILES = /^(\.env(\.[\w.-]+)?|\.mail(\/inbox(\/[\w-]+\.json)?)?)$/

function isPassedOver(folder: string, file: string): boolean {
  const name = displayPath(folder, file)
  return PASSED_OVER.test(name) && !WATCHED_DOTFILES.test(name)
}

function stampOf(stats: Stats | undefined): string | undefined {
  return stats?.isFile() ? `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : undefined
}

function statOf(file: string): Stats | undefined {
  try {
    return statSync(file)
  } catch {
    return undefined
  }
}

/** Watches a project's folder, and whatever else the project turns out to depend on. */
export class Watcher {
  readonly ready: Promise<void>
  readonly #root: string
  readonly #events: WatcherEvents
  readonly #stamps = new Map<string, string>()
  readonly #watchers = new Map<string, FSWatcher>()
  #isClosed = false

  constructor(root: string, events: WatcherEvents) {
    this.#root = root
    this.#events = events
    this.ready = this.#watch(root)
  }

  /** Also watches a file or folder that lies outside the project, or in a part of it that is passed over. */
  include(target: string): void {
    const isCovered = isWithin(this.#root, target) && !isPassedOver(this.#root, target)
    if (!isCovered && !this.#watchers.has(target) && !this.#isClosed) void this.#watch(target)
  }

  /** Reports the file if it has changed, without waiting for the system to say so. */
  look(file: string): void {
    const [before, now] = [this.#stamps.get(file), stampOf(statOf(file))]
    if (before === now || this.#isClosed) return
    if (now === undefined) this.#stamps.delete(file)
    else this.#stamps.set(file, now)
    this.#events.onChange(file, before !== undefined && now !== undefined)
  }

  async close(): Promise<void> {
    this.#isClosed = true
    await Promise.all([...this.#watchers.values()].map(watcher => watcher.close()))
  }

  /** `isAgain` is set where it takes over from another watcher, so that a file which it finds may be news. */
  #watch(target: string, isAgain = false): Promise<void> {
    const stamp = stampOf(statOf(target))
    if (stamp) this.#stamps.set(target, stamp)
    const watcher = watch(target, {
      ignored: (file: string) => isPassedOver(target, file),
      disableGlobbing: true,
      ignorePermissionErrors: true,
      alwaysStat: true,
      atomic: false,
    })
    this.#watchers.set(target, watcher)
    let isReady = false
    const folderIds = new Map<string, number | undefined>()
    watcher.on('addDir', (folder, stats) => folderIds.set(path.resolve(folder), stats?.ino))
    watcher.on('unlinkDir', folder => folderIds.delete(path.resolve(folder)))
    // Chokidar goes on watching a folder that another has been renamed over.
    watcher.on('raw', (event, name, details) => {
      const folder = path.resolve(details?.watchedPath ?? target, name ?? '')
      const id = event === 'rename' && folderIds.has(folder) && statOf(folder)?.ino
      if (!id || id === folderIds.get(folder)) return
      folderIds.clear()
      void watcher.close().then(() => (this.#isClosed ? undefined : this.#watch(target, true)))
    })
    watcher.on('error', this.#events.onError)
    watcher.on('all', (event, name, stats) => {
      const file = path.resolve(name)
      const first = !isReady && !isAgain && event === 'add' && !this.#stamps.has(file) && stampOf(stats)
      if (first) return void this.#stamps.set(file, first)
      this.look(file)
      setTimeout(() => this.look(file), SECOND_LOOK_MS).unref()
    })
    return new Promise(resolve =>
      watcher.once('ready', () => {
        isReady = true
        for (const file of isAgain ? this.#stamps.keys() : []) this.look(file)
        resolve()
      }),
    )
  }
}
