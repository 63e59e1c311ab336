import type { Unchecked } from '../../project/config/unchecked.ts'
import { requirePackage } from '../../project/require.ts'

/** One entry of `build.templates`. */
export interface Templates {
  source?: string | string[] | ((config: Maizzle4Config) => string | string[])
  filetypes?: string | string[]
  destination?: { path?: string; extension?: string }
  assets?: Assets | Assets[] | false
  omit?: string | string[]
  skip?: string | string[]
  plaintext?: Unchecked
}

interface Assets {
  source?: string | string[]
  destination?: string
}

export type HtmlEvent = (html: string, config: Maizzle4Config) => unknown

export interface Events {
  beforeCreate?: (config: Maizzle4Config) => unknown
  beforeRender?: HtmlEvent
  afterRender?: HtmlEvent
  afterTransformers?: HtmlEvent
  afterBuild?: (files: string[], config: Maizzle4Config) => unknown
}

/** A config in Maizzle 4's shape. */
export interface Maizzle4Config {
  env?: string
  build?: {
    templates?: Templates | Templates[]
    tailwind?: { config?: string | Record<string, Unchecked>; css?: string; compiled?: string }
    [key: string]: Unchecked
  }
  events?: Events
  /** What `page.css` prints. */
  css?: string
  [key: string]: Unchecked
}

/** Merges layers, the weakest first, into a deep copy. Arrays merge by index, as projects rely on for `build.templates`. */
export function mergeLayers(...layers: (Maizzle4Config | undefined)[]): Maizzle4Config {
  return requirePackage('lodash/merge.js')({}, ...layers)
}
