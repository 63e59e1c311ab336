import path from 'node:path'
import type { Origin } from '../diagnostics/origin.ts'
import { isWithin } from '../project/paths.ts'
import { BUILT_IN_FOLDERS } from '../template/find-component.ts'
import { chainOf } from './locate.ts'
import type { Finding } from './subject.ts'

/** A project cannot edit a built-in component, so a finding inside one moves to the tag that uses it. */
export function outsideBuiltIns(finding: Finding, root: string): Finding {
  const folders = BUILT_IN_FOLDERS.filter(folder => path.dirname(folder) !== root)
  const isOwn = ({ file }: Origin): boolean => !folders.some(folder => isWithin(folder, path.resolve(root, file.path)))
  return { ...finding, at: chainOf(finding.at).find(isOwn) ?? finding.at }
}
