import path from 'node:path'
import { escapePath, globSync } from 'tinyglobby'
import type { Origin } from '../diagnostics/origin.ts'
import type { Report } from '../diagnostics/report.ts'
import type { Config } from '../project/config.ts'
import { kindOfPath, toPosix } from '../project/paths.ts'
import type { Dialect } from '../template/dialect.ts'
import type { ComponentFinder } from '../template/find-component.ts'

/** How a file is read, which decides what it can refer to. An asset refers to nothing. */
export type Kind = 'template' | 'stylesheet' | 'script' | 'text' | 'asset'

/** Hears of what a file refers to. */
export interface Collector {
  root: string
  config: Config
  dialect: Dialect
  finder: ComponentFinder
  report: Report
  /** `file` is absolute. */
  add(file: string, kind: Kind, at: Origin): void
  addComponent(name: string, file: string, at: Origin): void
  addPackage(specifier: string): void
  /** A dashed tag that has no file. */
  needDefinition(name: string, at: Origin): void
}

const EXPRESSION = /\{\{\{?.*?\}\}\}?|\[\[.*?\]\]|[$#]\{.*?\}/

/** The fixed parts of a name, between its expressions. */
export function fixedParts(written: string): string[] {
  return written.split(EXPRESSION)
}

/** The file that a path names. For `icons/{{ name }}.png`, every file that it could name. */
export function filesAt(folder: string, written: string): string[] {
  const parts = fixedParts(written.replaceAll('\\', '/'))
  const [first = ''] = parts
  if (parts.length === 1) return [path.join(folder, first)].filter(file => kindOfPath(file) === 'file')
  // Without a fixed start, it could be any file.
  if (!/\w/.test(first)) return []
  const start = first.slice(0, first.lastIndexOf('/') + 1)
  const pattern = [first.slice(start.length), ...parts.slice(1)].map(part => escapePath(part)).join('*')
  const cwd = toPosix(path.join(folder, start))
  return globSync(pattern, { cwd, absolute: true, expandDirectories: false }).map(file => path.resolve(file))
}
