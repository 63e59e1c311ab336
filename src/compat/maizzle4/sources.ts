import path from 'node:path'
import { escapePath } from 'tinyglobby'
import { fail } from '../../diagnostics/diagnostic.ts'
import type { BuildGroup, Config, StaticFiles } from '../../project/config.ts'
import { toList } from '../../project/options.ts'
import { isWithin, kindOfPath } from '../../project/paths.ts'
import type { Maizzle4Config, Templates } from './config.ts'

function sourcesOf({ source }: Templates, config: Maizzle4Config): string[] {
  const sources = toList(typeof source === 'function' ? source(config) : source)
  if (sources.some(one => typeof one !== 'string')) {
    fail({ code: 'bad-config', message: 'build.templates.source must give a path or a list of paths.' })
  }
  return sources.map(one => path.posix.normalize(one.replaceAll('\\', '/')).replace(/(?<=.)\/$/, ''))
}

function staticFilesOf({ assets }: Templates): StaticFiles[] {
  return toList(assets).flatMap(({ source, destination = 'assets' }) =>
    toList(source).length && source ? { source: toList(source), destination } : [],
  )
}

function toGroup(templates: Templates, config: Maizzle4Config, root: string): BuildGroup {
  const sources = sourcesOf(templates, config)
  const types = toList(templates.filetypes ?? 'html').join('|')
  const isFile = (source: string): boolean => kindOfPath(path.resolve(root, source)) === 'file'
  const folders = sources.map(source => (isFile(source) ? path.posix.dirname(source) : source))
  return {
    content: sources.map(source => (isFile(source) ? source : `${escapePath(source)}/**/*.@(${types})`)),
    output: {
      path: templates.destination?.path,
      // Where one source lies in another, its files start at the inner one.
      from: folders.toSorted((a, b) => b.length - a.length),
      extension: templates.destination?.extension ?? 'html',
    },
    static: staticFilesOf(templates),
    omit: templates.omit,
    copyOnly: folders.flatMap(folder => toList(templates.skip).flatMap(file => (file ? `${folder}/${file}` : []))),
  }
}

export function groupsOfTemplates(config: Maizzle4Config, root: string): BuildGroup[] {
  return toList(config.build?.templates).map(templates => toGroup(templates, config, root))
}

/** The plain-text setting of the email that `build.current` names. That of its `build.templates` entry is the stronger. */
export function plaintextOf(config: Maizzle4Config, root: string): Config['plaintext'] {
  const { dir = '', name = '' } = config.build?.current?.path ?? {}
  const entries = toList(config.build?.templates)
  const folderOf = ({ destination }: Templates): string =>
    path.resolve(root, destination?.path ?? `build_${config.env}`)
  const [entry = entries[0]] = entries
    .filter(one => isWithin(folderOf(one), path.resolve(root, dir)))
    .sort((a, b) => folderOf(b).length - folderOf(a).length)

  const option = entry?.plaintext ?? config.plaintext
  if (!option?.destination) return !!option
  const { path: place, extension = 'txt' } = option.destination
  if (!place) return { output: { extension } }
  const ownExtension = path.extname(place)
  return {
    output: ownExtension ? { path: place, extension: ownExtension } : { path: `${place}/${name}.txt`, extension },
  }
}
