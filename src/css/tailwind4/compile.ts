import path from 'node:path'
import type { Config } from 'tailwindcss-4'
import { fail, MailError, messageOf } from '../../diagnostics/diagnostic.ts'
import { requirePackage } from '../../project/require.ts'
import { originOfError } from '../../project/user-code.ts'
import type { Files } from '../imports.ts'
import type { Look } from '../look.ts'
import { readSheet } from '../read-sheet.ts'
import { isRule } from '../sheet.ts'
import { type AstNode, type Flattened, flatten, toAst } from './ast.ts'
import { locate } from './errors.ts'
import { prepareInput } from './input.ts'
import { loadModule } from './modules.ts'

const SCREENS_CONFIG = 'mailwright:screens'
/** Tailwind's fallbacks for older browsers only add CSS that would have to be taken out again. */
const NO_POLYFILLS = 0

export interface Tailwind4 {
  /** The classes that `@source inline()` asks for. */
  safelist: Set<string>
  /** The plugins and configs that were loaded. */
  modules: string[]
  /** The CSS for these and all earlier candidates, or nothing if it is the same as the last time. */
  build(candidates: string[]): Flattened | undefined
}

/** Compiles `sources[own]`, with the theme that all of the sources define. */
export async function compileTailwind4(sources: readonly Look[], own: number, files: Files): Promise<Tailwind4> {
  const { compileAst } = requirePackage('tailwindcss-4') as typeof import('tailwindcss-4')
  const { sheet, screens } = prepareInput(sources, own, files)
  const ownKeyframes = new Set<string>()
  sheet.walkAtRules('keyframes', ({ parent, params }) => {
    if (!(parent && 'name' in parent && parent.name === 'theme')) ownKeyframes.add(params)
  })

  const modules: string[] = []
  const load = async (name: string, base: string) => {
    if (name === SCREENS_CONFIG) return { path: name, base, module: { theme: { extend: { screens } } } }
    const { file, module } = await loadModule(name, base, files.root)
    modules.push(file)
    return { path: file, base: path.dirname(file), module: module as Config }
  }
  const explain = (error: unknown): never => {
    if (error instanceof MailError) throw error
    const at = originOfError(error, files.root)
    if (at && modules.includes(path.resolve(files.root, at.file.path)))
      fail({ code: 'plugin-failed', message: `A Tailwind plugin failed: ${messageOf(error)}`, at })
    throw locate(error, sheet)
  }

  const ast = toAst(sheet)
  if (Object.keys(screens).length)
    ast.unshift({ kind: 'at-rule', name: '@config', params: `"${SCREENS_CONFIG}"`, nodes: [] })
  const compiler = await compileAst(ast, { base: files.root, polyfills: NO_POLYFILLS, loadModule: load }).catch(explain)

  const forced = readSheet(flatten(compiler.build([]), ownKeyframes).sheet).filter(item => item.isGenerated)
  let last: AstNode[] | undefined
  return {
    safelist: new Set(forced.filter(isRule).flatMap(rule => rule.selectors.flatMap(({ classes }) => classes))),
    modules,
    build(candidates) {
      const before = last
      try {
        last = compiler.build(candidates)
      } catch (error) {
        return explain(error)
      }
      return last === before ? undefined : flatten(last, ownKeyframes)
    },
  }
}
