import { createRequire } from 'node:module'
import path from 'node:path'
import { fileURLToPath } from 'node:url'
import { fail, MailError, messageOf } from '../../diagnostics/diagnostic.ts'
import { DEFAULT_LIMITS } from '../../diagnostics/limits.ts'
import { importModule } from '../../project/import-module.ts'
import { readSource } from '../../project/read-source.ts'
import { resolvePackage } from '../../project/require.ts'
import { originOfError } from '../../project/user-code.ts'

/** For a project that has no Tailwind of its own. */
const HELPERS = ['plugin', 'colors', 'defaultTheme']

async function resolveModule(name: string, folder: string): Promise<string> {
  const from = path.join(folder, 'index.js')
  try {
    return createRequire(from).resolve(name)
  } catch {
    // TypeScript without its extension, or a package that can only be imported.
    const { createJiti } = await import('jiti')
    const url = createJiti(from).esmResolve(name, { try: true })
    if (!url) throw new Error(`Cannot find \`${name}\`.`)
    return fileURLToPath(url)
  }
}

/** Loads what `@plugin` or `@config` names. */
export async function loadModule(
  name: string,
  folder: string,
  root: string,
): Promise<{ file: string; module: unknown }> {
  const file = await resolveModule(name, folder)
  const source = readSource(root, file, DEFAULT_LIMITS)
  const aliases = HELPERS.map(helper => [`tailwindcss/${helper}`, resolvePackage(`tailwindcss-4/${helper}`)])
  try {
    const module = (await importModule(file, source, Object.fromEntries(aliases))) as { default?: unknown }
    return { file, module: module.default ?? module }
  } catch (error) {
    if (error instanceof MailError) throw error
    return fail({
      code: 'bad-config',
      message: `${source.path} does not load: ${messageOf(error).split('\n')[0]}`,
      at: originOfError(error, root) ?? { file: source },
    })
  }
}
