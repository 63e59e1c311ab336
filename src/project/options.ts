import { DEFAULT_LIMITS, type Limits } from '../diagnostics/limits.ts'
import type { BuildGroup, Config } from './config.ts'

/** The options of a feature that `true` or an object turns on; undefined when it is off. */
export function optionsOf<T extends object>(value: T | boolean | string | null | undefined): Partial<T> | undefined {
  if (!value) return undefined
  return typeof value === 'object' ? value : {}
}

export function toList<T>(value: T | T[] | false | null | undefined): T[] {
  if (value === undefined || value === null || value === false) return []
  return Array.isArray(value) ? value : [value]
}

export function limitsOf(config: Config): Limits {
  const limits = { ...DEFAULT_LIMITS }
  for (const name of Object.keys(limits) as (keyof Limits)[]) {
    const value = config.limits?.[name]
    if (typeof value === 'number') limits[name] = value
  }
  return limits
}

export function envOf(config: Config): string {
  return config.env ?? 'local'
}

export function groupsOf({ build = {} }: Config): BuildGroup[] {
  return build.groups?.length ? build.groups : [build]
}

export function contentGlobs(config: Config): string[] {
  const globs = groupsOf(config).flatMap(({ content }) => toList(content ?? 'emails/**/*.{html,pug}'))
  return globs.map(glob =>
    // A backslash before a glob character is an escape; any other is a Windows separator.
    glob.replace(/\\(?![()[\]{}!])/g, '/').replace(/^(!?)\.\//, '$1'),
  )
}

/** The extensions that the content globs name, in lower case and without a dot. */
export function contentExtensions(config: Config): string[] {
  return contentGlobs(config)
    .filter(glob => !glob.startsWith('!'))
    .flatMap(glob => {
      const [, several, one] = /\.(?:(?:\{|[@+]?\()([\w,|.]+)[})]|(\w+))$/.exec(glob) ?? []
      return (several?.split(/[,|]/) ?? [one ?? 'html']).map(extension => extension.toLowerCase())
    })
}

export function escapeRegExp(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&')
}
