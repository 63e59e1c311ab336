import path from 'node:path'
import type { Project } from '../compat/open-project.ts'
import { type Diagnostic, diagnose, fail, inFile, MailError } from '../diagnostics/diagnostic.ts'
import { Report } from '../diagnostics/report.ts'
import { limitsOf } from '../project/options.ts'
import { displayPath, isWithin } from '../project/paths.ts'
import { readSource } from '../project/read-source.ts'
import { ComponentFinder, searchPathsOf } from '../template/find-component.ts'
import { type Bundle, parseBundle } from './bundle.ts'
import { isInstalled, objectionToPlace } from './paths.ts'
import { type Status, statusOf, writeAllOrNothing } from './write-files.ts'

export interface Imported {
  name: string
  files: { path: string; status: Status }[]
  warnings: Diagnostic[]
}

/** The bundle's components whose name means another file in this project, or none. */
function misplaced(
  { root, config }: Project,
  { components }: Bundle,
): { name: string; file: string; found?: string }[] {
  const finder = new ComponentFinder(searchPathsOf(config, root))
  return [...components]
    .filter(([name, file]) => finder.byDashedName(name) !== path.join(root, file))
    .map(([name, file]) => ({ name, file, found: finder.byName(name) }))
    .filter(({ file, found }) => found !== path.join(root, file))
}

function isOwn(root: string, file: string | undefined): file is string {
  return !!file && isWithin(root, file) && !displayPath(root, file).split('/').includes('node_modules')
}

function refuseConflicts(project: Project, bundle: Bundle, files: Imported['files']): void {
  const { root } = project
  const conflicts = [
    ...files.filter(({ status }) => status === 'replaced').map(file => `${file.path} exists, with other content.`),
    // A second file of one name would change the emails that use the first, just as overwriting it would.
    ...misplaced(project, bundle).flatMap(({ name, file, found }) =>
      isOwn(root, found)
        ? `The component "${name}" exists as ${displayPath(root, found)}, and the bundle has it as ${file}.`
        : [],
    ),
  ]
  if (!conflicts.length) return
  const hint = 'Nothing was imported. Pass --force to import all the same.'
  throw new MailError(
    conflicts.map((message, index) =>
      diagnose('error', { code: 'file-exists', message, hint: index === conflicts.length - 1 ? hint : undefined }),
    ),
  )
}

function warnOfHiddenBuiltIns(project: Project, bundle: Bundle, report: Report): void {
  const hidden = misplaced(project, bundle).filter(
    ({ file, found }) =>
      found && !isOwn(project.root, found) && statusOf(found, bundle.files.get(file) as Buffer) !== 'unchanged',
  )
  if (!hidden.length) return
  report.warn({
    code: 'file-exists',
    message: `The bundle has its own version of built-in or installed components: ${hidden.map(({ name }) => name).join(', ')}.`,
    hint: 'Your emails may now use that version.',
  })
}

function warnOfGaps(project: Project, bundle: Bundle, report: Report): void {
  const { root } = project
  for (const { name, file, found } of misplaced(project, bundle)) {
    report.warn({
      code: 'missing-component',
      message: `In this project, "${name}" ${found ? `means ${displayPath(root, found)}` : 'is not found'}, although it was imported as ${file}.`,
      hint: 'Move the file, or change components.folders or components.namespaces in the config.',
    })
  }
  for (const name of bundle.packages) {
    if (isInstalled(name, root)) continue
    report.warn({
      code: 'missing-package',
      message: `The component uses the package "${name}", which is not installed.`,
    })
  }
}

/** Adds a bundle's files to the project: all of them, or none. No code in the bundle runs. */
export function importComponent(project: Project, bundleFile: string, { force = false } = {}): Imported {
  const { root } = project
  const limits = limitsOf(project.config)
  const source = readSource(root, bundleFile, limits)
  const bundle = parseBundle(source)
  for (const name of bundle.files.keys()) {
    const objection = objectionToPlace(root, name)
    if (!objection) continue
    const message = `The bundle would write ${name}, which ${objection}.`
    fail({ code: 'bad-bundle', message, at: inFile(source.path), hint: 'Nothing was imported.' })
  }

  const files = [...bundle.files].map(([name, bytes]) => ({
    path: name,
    status: statusOf(path.join(root, name), bytes),
  }))
  if (!force) refuseConflicts(project, bundle, files)
  const report = new Report()
  warnOfHiddenBuiltIns(project, bundle, report)
  const changed = files.filter(({ status }) => status !== 'unchanged')
  writeAllOrNothing(
    root,
    new Map(changed.map(file => [path.join(root, file.path), bundle.files.get(file.path) as Buffer])),
  )
  warnOfGaps(project, bundle, report)
  return { name: bundle.name, files, warnings: report.warnings }
}
