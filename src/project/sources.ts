import path from 'node:path'
import { globSync, isDynamicPattern } from 'tinyglobby'
import { fail } from '../diagnostics/diagnostic.ts'
import { nearest } from '../diagnostics/suggest.ts'
import type { BuildGroup, Config } from './config.ts'
import { contentExtensions, contentGlobs, envOf, groupsOf, toList } from './options.ts'
import { displayPath, isWithin, kindOfPath } from './paths.ts'

/** A file of the project, and where it goes. Both paths are absolute. */
export interface Placement {
  source: string
  target: string
  /** Replaces the last extension of an email's target. */
  extension?: string
  /** The output folder of an email's group. */
  folder?: string
}

export interface Sources {
  /** That of the first group. */
  outputFolder: string
  emails: Placement[]
  /** Files that are copied as they are. */
  assets: Placement[]
}

export function outputFolderOf(root: string, config: Config, group = groupsOf(config)[0]): string {
  return path.resolve(root, group?.output?.path?.replaceAll('\\', '/') || `build_${envOf(config)}`)
}

/** The folder that a glob starts in. */
export function baseOf(glob: string): string {
  const segments = glob.split('/')
  const firstDynamic = segments.findIndex(segment => segment && isDynamicPattern(segment))
  return (firstDynamic === -1 ? segments : segments.slice(0, firstDynamic)).join('/').replace(/\\(?=[^\w])/g, '')
}

/** Finds files, whatever the case of their extension. A name that exists is never read as a pattern. */
function findFiles(root: string, globs: string[], exclusions: string[], outputFolder: string, dot = false): string[] {
  const found = globs.flatMap(glob => {
    const literal = path.resolve(root, glob)
    const kind = kindOfPath(literal)
    if (kind === 'file') return literal
    const base = kind ? glob : baseOf(glob)
    const pattern = kind
      ? '**/*'
      : glob
          .split('/')
          .slice(base ? base.split('/').length : 0)
          .join('/')
    const options = {
      cwd: path.resolve(root, base),
      absolute: true,
      dot,
      caseSensitiveMatch: false,
      expandDirectories: false,
    }
    return pattern
      ? globSync(pattern, { ...options, ignore: ['**/node_modules/**', '**/.git/**', '**/.mail/**'] }).map(file =>
          path.resolve(file),
        )
      : []
  })
  const excluded = new Set(exclusions.length ? findFiles(root, exclusions, [], outputFolder, dot) : [])
  const isEarlierOutput = (file: string): boolean =>
    isWithin(outputFolder, file) && !globs.some(glob => isWithin(outputFolder, path.resolve(root, baseOf(glob))))
  return [...new Set(found)].filter(file => !excluded.has(file) && !isEarlierOutput(file)).sort()
}

function splitGlobs(globs: string[]): [wanted: string[], excluded: string[]] {
  return [
    globs.filter(glob => !glob.startsWith('!')),
    globs.filter(glob => glob.startsWith('!')).map(glob => glob.slice(1)),
  ]
}

function globsOf(content: string | readonly string[] | undefined): string[] {
  return contentGlobs({ build: { content: [content ?? []].flat() } })
}

function staticAssets(root: string, group: BuildGroup, outputFolder: string, dot: boolean): Placement[] {
  return toList(group.static).flatMap(({ source, destination = '' }) => {
    const [wanted, excluded] = splitGlobs(globsOf(source))
    return wanted.flatMap(glob => {
      const base = path.resolve(root, baseOf(glob))
      const folder = kindOfPath(base) === 'file' ? path.dirname(base) : base
      // The whole folder goes, whatever the rest of the glob says: projects rely on that.
      return findFiles(root, [baseOf(glob) || glob], excluded, outputFolder, dot).map(file => ({
        source: file,
        target: path.join(outputFolder, destination, path.relative(folder, file)),
      }))
    })
  })
}

function findGroup(root: string, config: Config, group: BuildGroup): Pick<Sources, 'emails' | 'assets'> {
  const outputFolder = outputFolderOf(root, config, group)
  // Maizzle builds all that a glob's folder holds, and a project may count on a subfolder or a `.htaccess` in it.
  const takesWholeFolders = !!config.lenient
  const [wanted, excluded] = splitGlobs(contentGlobs({ build: group }))
  const extensions = contentExtensions({ build: group })
  const omitted = toList(group.omit).map(part => part.replaceAll('\\', '/').replace(/^\.\//, ''))
  const find = (globs: string[], dot = false): string[] =>
    findFiles(root, globs, excluded, outputFolder, dot).filter(
      file => !omitted.some(part => part && displayPath(root, file).includes(part)),
    )
  const leading = toList(group.output?.from ?? 'emails').map(folder => path.resolve(root, folder))
  const place = (source: string): Placement => {
    const from = leading.find(folder => isWithin(folder, path.dirname(source))) ?? root
    return { source, target: path.join(outputFolder, path.relative(from, source).replace(/^(\.\.[\\/])+/, '')) }
  }
  const isTemplate = (file: string): boolean =>
    extensions.some(extension => file.toLowerCase().endsWith(`.${extension}`))

  const folders = wanted
    .filter(glob => isDynamicPattern(glob))
    .map(baseOf)
    .filter(base => path.resolve(root, base) !== root)
  // An extension that one glob names counts for the folders of all.
  const widened = wanted.map(glob => glob.replace(/(?<=\*)\.\w+$/, '.*'))
  const templates = find(takesWholeFolders ? [...widened, ...folders] : widened).filter(isTemplate)
  const uncompiled = new Set(find(globsOf(group.copyOnly)))
  // A glob such as `emails/**/*.html` also brings the other files of its folder, for instance images.
  const siblings = find(folders, takesWholeFolders).filter(file => !isTemplate(file))
  const placeEmail = (source: string): Placement => ({
    source,
    target: place(source).target.replace(/\.pug$/i, '.html'),
    extension: group.output?.extension,
    folder: outputFolder,
  })
  const copied = [...siblings, ...templates.filter(file => uncompiled.has(file))]
  return {
    emails: templates.filter(file => !uncompiled.has(file)).map(placeEmail),
    assets: [...copied.map(place), ...staticAssets(root, group, outputFolder, takesWholeFolders)],
  }
}

export function findSources(root: string, config: Config): Sources {
  const groups = groupsOf(config).map(group => findGroup(root, config, group))
  const emails = groups.flatMap(group => group.emails)
  if (!emails.length) {
    fail({
      code: 'no-emails',
      message: `No email matches ${splitGlobs(contentGlobs(config))[0].join(', ') || 'build.content'}.`,
      hint: 'Run the command in the project folder, or set build.content in the config.',
    })
  }
  // Config layers add up, so a folder may be listed twice. Of two files for one place, the later wins.
  const assets = new Map(groups.flatMap(group => group.assets).map(one => [one.target, one]))
  return {
    outputFolder: outputFolderOf(root, config),
    emails,
    assets: [...assets.values()].filter(one => one.source !== one.target),
  }
}

/** The emails that arguments name: by path, folder, glob, or name without the extension. */
export function chooseEmails(root: string, sources: Sources, names: readonly string[]): Placement[] {
  const { emails, outputFolder } = sources
  const outputName = ({ target, folder = outputFolder }: Placement): string => displayPath(folder, target)
  const shortName = (email: Placement): string => outputName(email).replace(/\.[^./]+$/, '')
  const chosen = names.flatMap(name => {
    const files = new Set(findFiles(root, globsOf(name), [], outputFolder))
    const matching = emails.filter(
      email => files.has(email.source) || [shortName(email), outputName(email)].includes(name),
    )
    if (matching.length) return matching
    const suggestion = nearest(
      name,
      emails.flatMap(email => [displayPath(root, email.source), shortName(email)]),
    )
    return fail({
      code: 'no-emails',
      message: `${name} is not one of the project's emails.`,
      hint: suggestion ? `Did you mean ${suggestion}?` : 'The emails are the files that build.content matches.',
    })
  })
  return [...new Set(chosen)]
}
