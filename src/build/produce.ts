import { mkdirSync } from 'node:fs'
import path from 'node:path'
import type { ProjectCompiler } from '../compiler.ts'
import { fail, inFile } from '../diagnostics/diagnostic.ts'
import type { Outcome } from '../pipeline.ts'
import { displayPath } from '../project/paths.ts'
import type { Placement } from '../project/sources.ts'
import type { Variant } from '../project/variants.ts'

/** One email, rendered, with the place that its source and variant give it. */
export interface Product extends Placement, Outcome {}

/** The file that the `path` of a collection's entry names. Data cannot lead it out of `folder`. */
function entryTarget(written: unknown, folder: string, source: string, { entry }: Variant): string {
  const segments = String(written).replace(/^\//, '').replace(/\/$/, '/index').split(/[\\/]/)
  if (segments.some(segment => /^(\.|$)|[<>:"|?*]|\{\{|\p{Cc}/u.test(segment))) {
    fail({
      code: 'unsafe-output',
      message: `For the ${entry?.name} "${entry?.label}", the path is "${written}", which is no file name inside the output folder.`,
      at: inFile(source),
      hint: 'Look for an empty or missing field in the data, or use the slugify filter.',
    })
  }
  const target = path.join(folder, ...segments)
  return /\.[a-z]\w*$/i.test(target) ? target : `${target}.html`
}

export async function produce(
  compiler: ProjectCompiler,
  email: Placement,
  variant: Variant,
  outputFolder: string,
): Promise<Product> {
  const { root, config } = compiler
  const { source } = email
  const folder = path.join(outputFolder, variant.locale ?? '')
  const target = path.join(folder, path.relative(outputFolder, email.target))
  // Hooks written for Maizzle put files of their own there.
  if (config.lenient && (config.afterRender || config.afterTransformers))
    mkdirSync(path.dirname(target), { recursive: true })

  const outcome = await compiler.compileFile(source, { place: displayPath(root, target), variant })
  return {
    ...outcome,
    source,
    target: variant.entry ? entryTarget(outcome.config.path, folder, displayPath(root, source), variant) : target,
  }
}
