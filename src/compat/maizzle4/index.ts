import path from 'node:path'
import { runBuild } from '../../build/run.ts'
import { ProjectCompiler } from '../../compiler.ts'
import { printSheet } from '../../css/sheet.ts'
import { compileStyles } from '../../css/styles.ts'
import { classCandidates } from '../../css/tailwind.ts'
import type { Diagnostic } from '../../diagnostics/diagnostic.ts'
import { emit } from '../../emit/index.ts'
import { normalizeText } from '../../project/read-source.ts'
import { createAttribute } from '../../syntax/attributes.ts'
import { unshield } from '../../syntax/shield.ts'
import { createElement } from '../../syntax/tree.ts'
import type { Email } from '../../transforms/email.ts'
import { transform } from '../../transforms/index.ts'
import { configFilesOf, openProject, type ProjectRequest } from '../open-project.ts'
import { type Served, serveProject } from '../serve.ts'
import { openHtml } from '../transform-alone.ts'
import { adapt, replaceInTurn } from './adapt.ts'
import { type Events, type Maizzle4Config, mergeLayers } from './config.ts'
import { loadLayers } from './open.ts'
import { stylesOf } from './styles.ts'

export * from './transforms.ts'

export interface RenderOptions extends Pick<Events, 'beforeRender' | 'afterRender' | 'afterTransformers'> {
  maizzle?: Maizzle4Config
  /** `css` is CSS text, which is compiled after the entry file. */
  tailwind?: { config?: string | object; css?: string; compiled?: string }
  /** Reads the project's config files, under `maizzle`. */
  useFileConfig?: boolean
}

export interface Rendered {
  html: string
  config: Maizzle4Config
  warnings: Diagnostic[]
}

function requestOf(env: string | undefined, config: Maizzle4Config = {}): ProjectRequest {
  return { root: path.resolve('.'), overrides: { ...config, env } as ProjectRequest['overrides'] }
}

function cssOf({ blocks }: Email): string {
  const items = blocks.filter(({ audience }) => audience !== 'outlook').flatMap(block => block.items)
  return unshield(printSheet(items, ''))
}

/** Compiles CSS as `page.css` is, with the utilities that `html` and Tailwind's `content` use. */
async function compileCss(css: string, html: string, config: Maizzle4Config): Promise<string> {
  const email = openHtml('', adapt(config, path.resolve('.')))
  const user = createElement('div', [createAttribute('class', classCandidates(html).join(' '))])
  email.tree = [createElement('style', [], [email.dialect.finder.shield(css)]), user]
  await compileStyles(email, true)
  return cssOf(email)
}

export async function render(html: string, options: RenderOptions = {}): Promise<Rendered> {
  if (typeof html !== 'string') throw new TypeError(`The email must be a string, and is of type ${typeof html}.`)
  if (html === '') throw new RangeError('The email is an empty string.')
  const { maizzle, tailwind: { css: extraCss, ...tailwind } = {}, useFileConfig, ...events } = options
  const request = requestOf(maizzle?.env ?? 'local')
  const files = useFileConfig ? await loadLayers({ env: maizzle?.env }, () => configFilesOf(request)) : undefined
  let config: Maizzle4Config = { ...mergeLayers(files?.config, maizzle, { build: { tailwind } }), events }

  const onEmail = (own: Maizzle4Config): void => {
    config = own
  }
  const compiler = new ProjectCompiler(adapt(config, request.root, { extraCss, onEmail }), request.root)
  let css = ''
  const onStyled = (email: Email): void => {
    css = cssOf(email)
  }
  const outcome = await compiler.compile({ path: '<email>', text: normalizeText(html) }, undefined, { onStyled })
  return { html: outcome.html, config: { ...config, css: tailwind.compiled ?? css }, warnings: outcome.warnings }
}

export async function build(
  env = 'local',
  config?: Maizzle4Config,
): Promise<{ files: string[]; warnings: Diagnostic[] }> {
  const request = requestOf(env, config)
  // A config that is given stands in for the files.
  const project = config?.build?.templates
    ? { root: request.root, config: adapt({ ...config, env }, request.root), warnings: [] }
    : await openProject(request)
  const { files, warnings } = await runBuild(project, {})
  return { files, warnings }
}

export function serve(env = 'local', config?: Maizzle4Config): Promise<Served> {
  return serveProject(requestOf(env, config))
}

/** Runs every transform that `config` turns on. */
async function processHtml(html: string, config: Maizzle4Config = {}): Promise<string> {
  const email = openHtml(html, adapt({ env: 'production', ...config }, path.resolve('.')))
  await transform(email)
  return replaceInTurn((await emit(email)).html, config.replaceStrings)
}

export { processHtml as process }

export const postcss = {
  process(css = '', config: Maizzle4Config = {}): Promise<string> {
    return compileCss(stylesOf(config, path.resolve('.')).filters.postcss(css), '', config)
  },
}

export const tailwindcss = {
  compile({ css = '', html = '', config = {} as Maizzle4Config } = {}): Promise<string> {
    return compileCss(stylesOf(config, path.resolve('.'), css).pageCss, html, config)
  },
}
