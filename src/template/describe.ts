import { type Diagnostic, diagnosticsOf, inFile, MailError } from '../diagnostics/diagnostic.ts'
import { Report } from '../diagnostics/report.ts'
import type { Config } from '../project/config.ts'
import { displayPath, isWithin } from '../project/paths.ts'
import { findSources } from '../project/sources.ts'
import { BUILT_IN_FOLDERS } from './find-component.ts'
import type { Declared } from './frame.ts'
import type { Library } from './library.ts'
import { untilSettled } from './pending.ts'

export interface ComponentDescription {
  /** As it is written in an email, such as `x-button`. */
  tag: string
  /** Absolute. */
  file: string
  isBuiltIn: boolean
  description?: string
  attributes: Omit<Declared, 'fallback'>[]
  /** Their names, with `default` for the content. */
  slots: string[]
  /** Why the file cannot be read, if it cannot. */
  errors: Diagnostic[]
}

function slotsIn(text: string): string[] {
  const tags = text.matchAll(/<(?:yield|content|:?slot)\b(?::([\w-]+)|[^<>]*?\sname="([\w -]+)")?/gi)
  return [...new Set([...tags].map(([, after, named]) => after ?? named ?? 'default'))]
}

function emailsOf(root: string, config: Config): Set<string> {
  try {
    return new Set(findSources(root, config).emails.map(({ source }) => source))
  } catch (error) {
    // A project without emails still has components.
    if (error instanceof MailError) return new Set()
    throw error
  }
}

/** Every component and layout that a project's emails can use. */
export async function describeComponents(library: Library, config: Config): Promise<ComponentDescription[]> {
  const finder = library.finderOf(config)
  const prefix = typeof config.components?.tagPrefix === 'string' ? config.components.tagPrefix : 'x-'
  const described = new Map<string, ComponentDescription>()
  const emails = emailsOf(library.root, config)
  for (const name of finder.names()) {
    const file = finder.byName(name)
    if (!file || described.has(file) || emails.has(file) || /\.md$/i.test(file)) continue
    const shown = displayPath(library.root, file)
    const isBuiltIn = BUILT_IN_FOLDERS.some(folder => isWithin(folder, file))
    const found: ComponentDescription = { tag: prefix + name, file, isBuiltIn, attributes: [], slots: [], errors: [] }
    described.set(file, found)
    try {
      const report = new Report()
      const template = await untilSettled(report, () =>
        library.componentsFor(config, library.dialectOf(config), report, new Set()).file(file, inFile(shown)),
      )
      found.description = template.description
      found.attributes = template.attributes?.map(({ fallback: _, ...declared }) => declared) ?? []
      found.slots = slotsIn(template.file.text)
      // Only under its dashed name does a component get its root class, and its styles into the head.
      const isDashed =
        name.includes('-') && finder.byDashedName(name) === file && !/<yield|<slot:/i.test(template.file.text)
      if (isDashed && !config.lenient) found.tag = name
    } catch (error) {
      found.errors = diagnosticsOf(error, shown)
    }
  }
  return [...described.values()]
}
