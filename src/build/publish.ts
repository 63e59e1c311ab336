import { readFileSync, rmdirSync, rmSync, statSync } from 'node:fs'
import path from 'node:path'
import { displayPath, isWithin } from '../project/paths.ts'
import { hashOf, type Manifest, STATE_FOLDER, type Written, writeManifest } from './manifest.ts'
import type { Stage } from './stage.ts'

export interface Publication {
  root: string
  env: string
  outputFolder: string
  manifest: Manifest
  /** Only some emails were built, so the files of the others are not stale. */
  isPartial: boolean
}

/** Removes a file of an earlier build, unless someone has changed it since, and then the folders that it leaves empty. */
function removeStale(file: string, hash: string, outputFolder: string): void {
  try {
    if (hashOf(readFileSync(file)) !== hash) return
    rmSync(file)
    for (
      let folder = path.dirname(file);
      folder !== outputFolder && isWithin(outputFolder, folder);
      folder = path.dirname(folder)
    ) {
      rmdirSync(folder)
    }
  } catch {
    // The file is gone already, or its folder holds others.
  }
}

/** Puts a stage's files in place and clears stale ones. It never waits, so a signal cannot stop it half-way. */
export function publish(stage: Stage, { root, env, outputFolder, manifest, isPartial }: Publication): void {
  const key = `${env}:${displayPath(root, outputFolder)}`
  const earlier: Written = manifest.outputs[key] ?? {}
  const save = (written: Written): void =>
    stage.attempt(path.join(root, STATE_FOLDER), () =>
      writeManifest(root, { ...manifest, outputs: { ...manifest.outputs, [key]: written } }),
    )

  const moveIntoPlace = stage.prepare()
  // Saved first, so that even a build that is killed has left nothing that the manifest does not know.
  save({ ...earlier, ...stage.written })
  moveIntoPlace()
  if (isPartial) return

  const fold = (name: string): string => name.normalize().toLowerCase()
  const current = new Map(Object.keys(stage.written).map(name => [fold(name), name]))
  const others = Object.entries(manifest.outputs).flatMap(([other, written]) => (other === key ? [] : [written]))
  for (const [name, hash] of Object.entries(earlier)) {
    const twin = current.get(fold(name))
    // Where the file system ignores case, a renamed email's old name is the new file.
    if (twin === name || (twin && isSameFile(path.resolve(root, name), path.resolve(root, twin)))) continue
    if (!others.some(written => written[name] === hash)) removeStale(path.resolve(root, name), hash, outputFolder)
  }
  save(stage.written)
}

function isSameFile(a: string, b: string): boolean {
  const [first, second] = [a, b].map(file => statSync(file, { bigint: true, throwIfNoEntry: false }))
  return first?.ino === second?.ino
}
