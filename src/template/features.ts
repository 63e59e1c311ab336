import { Pending } from './pending.ts'

const LOADERS = {
  filters: () => import('./filters.ts'),
  typedAttributes: () => import('./typed-attributes.ts'),
  translations: () => import('./translate.ts'),
  boundInput: () => import('./input/bound.ts'),
  openInput: () => import('./input/open.ts'),
  definitions: () => import('./spellings/define.ts'),
  nesting: () => import('../syntax/nesting-options.ts'),
  componentPlugins: () => import('./component-plugins.ts'),
  dashed: () => import('./spellings/dashed.ts'),
  pug: () => import('./spellings/pug.ts'),
  stylus: () => import('./spellings/stylus.ts'),
}

type Name = keyof typeof LOADERS
type Feature<N extends Name> = Awaited<ReturnType<(typeof LOADERS)[N]>>

/** The parts of the language whose code is loaded when a template first uses them. */
export class Features {
  readonly #loaded = new Map<Name, unknown>()

  need<N extends Name>(name: N): Feature<N> {
    if (this.#loaded.has(name)) return this.#loaded.get(name) as Feature<N>
    throw new Pending(async () => this.#loaded.set(name, await LOADERS[name]()))
  }
}
