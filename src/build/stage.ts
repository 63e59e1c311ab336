import {
  accessSync,
  constants,
  copyFileSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs'
import path from 'node:path'
import { fail, messageOf } from '../diagnostics/diagnostic.ts'
import { displayPath, kindOfPath } from '../project/paths.ts'
import { hashOf, STATE_FOLDER, type Written } from './manifest.ts'

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0)
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM'
  }
}

/** Holds a build's files under `.mail/` until all of them exist, and then moves them into place. */
export class Stage {
  readonly written: Written = {}
  readonly #root: string
  readonly #folder: string
  readonly #files: { staged: string; target: string }[] = []

  constructor(root: string) {
    this.#root = root
    const state = path.join(root, STATE_FOLDER)
    this.#folder = this.attempt(state, () => {
      if (mkdirSync(state, { recursive: true })) writeFileSync(path.join(state, '.gitignore'), '*\n')
      for (const entry of readdirSync(state)) {
        const pid = /^stage-(\d+)-/.exec(entry)?.[1]
        if (pid && !isRunning(Number(pid))) rmSync(path.join(state, entry), { recursive: true, force: true })
      }
      return mkdtempSync(path.join(state, `stage-${process.pid}-`))
    })
  }

  write(target: string, content: string | Buffer): void {
    const staged = path.join(this.#folder, String(this.#files.length))
    this.attempt(target, () => writeFileSync(staged, content))
    this.#files.push({ staged, target })
    this.written[displayPath(this.#root, target)] = hashOf(content)
  }

  copy(source: string, target: string): void {
    this.write(
      target,
      this.attempt(target, () => readFileSync(source)),
    )
  }

  /**
   * Does all that can fail for lack of space or rights, and gives the function that does the rest: renames, each of
   * which replaces a whole file by a whole file.
   */
  prepare(): () => void {
    for (const { target } of this.#files) {
      if (kindOfPath(target) === 'folder') this.#refuse(target, 'a folder of that name is in the way')
    }
    const devices = new Map<string, number>()
    const stageDevice = statSync(this.#folder).dev
    for (const file of this.#files) {
      const folder = path.dirname(file.target)
      this.attempt(file.target, () => {
        if (!devices.has(folder)) {
          mkdirSync(folder, { recursive: true })
          accessSync(folder, constants.W_OK)
          devices.set(folder, statSync(folder).dev)
        }
        if (devices.get(folder) === stageDevice) return
        // A rename cannot cross file systems, so the file first gets a hidden name beside its place.
        const source = file.staged
        file.staged = path.join(folder, `.${path.basename(this.#folder)}-${path.basename(source)}`)
        copyFileSync(source, file.staged)
      })
    }
    return () => {
      for (const { staged, target } of this.#files) this.attempt(target, () => renameSync(staged, target))
    }
  }

  /** Removes whatever has not been moved into place. */
  discard(): void {
    for (const { staged } of this.#files) if (path.dirname(staged) !== this.#folder) rmSync(staged, { force: true })
    rmSync(this.#folder, { recursive: true, force: true })
  }

  attempt<T>(target: string, action: () => T): T {
    try {
      return action()
    } catch (error) {
      const isFull = ['ENOSPC', 'EDQUOT'].includes((error as NodeJS.ErrnoException).code ?? '')
      return this.#refuse(target, isFull ? 'the disk is full' : messageOf(error))
    }
  }

  #refuse(target: string, reason: string): never {
    return fail({ code: 'write-failed', message: `Cannot write ${displayPath(this.#root, target)}: ${reason}.` })
  }
}
