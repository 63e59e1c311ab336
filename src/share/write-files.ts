import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import { Stage } from '../build/stage.ts'
import { kindOfPath } from '../project/paths.ts'

export type Status = 'added' | 'replaced' | 'unchanged'

/** What writing these bytes would do. */
export function statusOf(file: string, bytes: Buffer): Status {
  if (!kindOfPath(file)) return 'added'
  try {
    return readFileSync(file).equals(bytes) ? 'unchanged' : 'replaced'
  } catch {
    return 'replaced'
  }
}

/** The file itself, or the outermost of its folders that writing it would create. */
function firstNewPart(file: string): string {
  const parent = path.dirname(file)
  return existsSync(parent) ? file : firstNewPart(parent)
}

function undo(created: Set<string>, replaced: Map<string, Buffer>): void {
  for (const part of created) if (existsSync(part)) rmSync(part, { recursive: true })
  for (const [file, bytes] of replaced) if (!readFileSync(file).equals(bytes)) writeFileSync(file, bytes)
}

/** Writes all of the files, whose paths are absolute, or leaves the project as it was. */
export function writeAllOrNothing(root: string, files: ReadonlyMap<string, Buffer>): void {
  const created = new Set<string>()
  const replaced = new Map<string, Buffer>()
  const stage = new Stage(root)
  try {
    for (const [file, bytes] of files) {
      const kind = kindOfPath(file)
      if (kind === 'file')
        replaced.set(
          file,
          stage.attempt(file, () => readFileSync(file)),
        )
      if (!kind) created.add(firstNewPart(file))
      stage.write(file, bytes)
    }
    const moveIntoPlace = stage.prepare()
    moveIntoPlace()
  } catch (error) {
    undo(created, replaced)
    throw error
  } finally {
    stage.discard()
  }
}
