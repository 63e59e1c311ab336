import path from 'node:path'
import type { Project } from '../compat/open-project.ts'
import { type Diagnostic, fail, inFile } from '../diagnostics/diagnostic.ts'
import { enforce } from '../diagnostics/limits.ts'
import { nearest } from '../diagnostics/suggest.ts'
import { limitsOf } from '../project/options.ts'
import { displayPath, kindOfPath } from '../project/paths.ts'
import { formatBundle } from './bundle.ts'
import { Gathering } from './collect.ts'
import { statusOf, writeAllOrNothing } from './write-files.ts'

export interface Exported {
  name: string
  /** Paths start at the project root. */
  output: string
  files: string[]
  packages: string[]
  warnings: Diagnostic[]
}

/** Starts from a name, a tag, a title such as "Site Button", or a path. Gives the component's name. */
function addFirst(wanted: string, gathering: Gathering): string {
  const { root, finder, dialect } = gathering
  const tag = wanted
    .replace(/^<|\s*\/?>$/g, '')
    .trim()
    .replace(/\s+/g, '-')
    .toLowerCase()
  const byPath = path.resolve(root, wanted)
  const isPath = /\.(html?|pug)$|[\\/]/i.test(wanted) && kindOfPath(byPath) === 'file'
  const names = isPath
    ? finder.names().filter(name => finder.byName(name) === byPath)
    : [tag, tag.replace(dialect.componentPrefix, '')].map(name => name.replace(/[\\/]/g, '.'))
  for (const name of names) {
    const file = finder.byDashedName(name) ?? finder.byName(name)
    if (!file) continue
    gathering.addComponent(name, file)
    return name
  }
  const library = isPath ? byPath : gathering.findLibrary(tag)
  if (library) {
    gathering.add(library, 'template')
    return isPath ? path.parse(library).name : tag
  }
  const suggestion = nearest(tag.replace(dialect.componentPrefix, ''), finder.names())
  return fail({
    code: 'missing-component',
    message: `There is no component "${wanted}".`,
    hint: suggestion ? `Did you mean "${suggestion}"?` : 'Give its name, as in "site-button", or its path.',
  })
}

/** Writes one file with a component and all that it uses. */
export function exportComponent(
  project: Project,
  wanted: string,
  options: { output?: string; force?: boolean } = {},
): Exported {
  const { root } = project
  const gathering = new Gathering(project)
  const name = addFirst(wanted, gathering)
  gathering.addMissingLibraries()
  if (!gathering.files.size) {
    fail({
      code: 'bad-argument',
      message: `"${name}" comes with ${[...gathering.packages][0] ?? 'Mailwright'}, and is not this project's own.`,
    })
  }

  const files = new Map([...gathering.files].sort(([a], [b]) => (a < b ? -1 : 1)))
  const packages = [...gathering.packages].sort()
  const bundle = Buffer.from(formatBundle({ name, components: gathering.components, packages, files }))
  const target = path.resolve(root, options.output || `${name.replace(/[^\p{L}\p{N}._-]+/gu, '-')}.component.json`)
  const output = displayPath(root, target)
  // Import reads no larger file.
  enforce(limitsOf(project.config), 'sourceSize', bundle.length, inFile(output))
  if (!options.force && statusOf(target, bundle) === 'replaced') {
    fail({
      code: 'file-exists',
      message: `${output} exists, with other content.`,
      hint: 'Pass --force, or name another file with --output.',
    })
  }
  writeAllOrNothing(root, new Map([[target, bundle]]))
  return { name, output, files: [...files.keys()], packages, warnings: gathering.report.warnings }
}
