import { fail } from '../../diagnostics/diagnostic.ts'
import { Report } from '../../diagnostics/report.ts'
import { checkConfig, originOfKey } from '../../project/check-config.ts'
import type { ConfigFile, ConfigFiles } from '../../project/load-config.ts'
import { toList } from '../../project/options.ts'
import type { Project, ProjectRequest } from '../open-project.ts'
import { adapt } from './adapt.ts'
import { type Maizzle4Config, mergeLayers } from './config.ts'
import { toOptions } from './options.ts'

export interface Layers {
  config: Maizzle4Config
  files: ConfigFile[]
}

/** Every base file counts, then the overrides, then the environment's file. */
export async function loadLayers(overrides: Maizzle4Config, findFiles: () => Promise<ConfigFiles>): Promise<Layers> {
  const env = overrides.env ?? 'local'
  // Projects tell environments apart by this, in their config and in Tailwind's.
  process.env.NODE_ENV = env
  const { bases, environment } = await findFiles()
  const files: ConfigFile[] = []
  for (const load of bases) files.push(await load())
  const layers = [...files.map(file => file.config), overrides, { env }, environment?.config]
  return { config: mergeLayers(...(layers as Maizzle4Config[])), files: [...files, ...toList(environment)] }
}

function checkSources({ config, files }: Layers): void {
  if (toList(config.build?.templates).every(templates => templates?.source)) return
  const file = files.findLast(one => one.config.build?.templates)
  fail({
    code: 'bad-config',
    message: 'Each entry of build.templates needs a source.',
    at: file && originOfKey(file.source, 'templates'),
    hint: 'Name the folder of the emails, as in source: "src/templates".',
  })
}

export async function openMaizzle4Project(
  { root, overrides }: ProjectRequest,
  findFiles: () => Promise<ConfigFiles>,
): Promise<Project> {
  const layers = await loadLayers((overrides ?? {}) as Maizzle4Config, findFiles)
  checkSources(layers)
  const report = new Report()
  report.lenient = layers.config.lenient ?? true
  for (const { config, source } of layers.files) checkConfig(toOptions(config as Maizzle4Config), source, report)
  return { root, config: adapt(layers.config, root), warnings: report.warnings }
}
