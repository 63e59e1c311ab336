import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import path from 'node:path'
import type { Unchecked } from '../project/config/unchecked.ts'
import type { Config } from '../project/config.ts'
import { kindOfPath } from '../project/paths.ts'

export const MAIZZLE_PACKAGE = '@maizzle/framework'

export function readPackage(folder: string): Record<string, Unchecked> | undefined {
  try {
    return JSON.parse(readFileSync(path.join(folder, 'package.json'), 'utf8').replace(/^\uFEFF/, ''))
  } catch {
    return undefined
  }
}

export function namesMaizzle(root: string): boolean {
  const { dependencies, devDependencies } = readPackage(root) ?? {}
  return Object.keys({ ...dependencies, ...devDependencies }).some(name => /^(@maizzle\/|maizzle$)/.test(name))
}

/** The major version of Maizzle that the project has installed, or else the one that it asks for. */
function maizzleMajor(root: string): number {
  const folders = createRequire(path.join(root, 'config.js')).resolve.paths(MAIZZLE_PACKAGE) ?? []
  const installed = folders.map(folder => readPackage(path.join(folder, MAIZZLE_PACKAGE))).find(Boolean)
  const { dependencies, devDependencies } = readPackage(root) ?? {}
  const version = installed?.version ?? { ...dependencies, ...devDependencies }[MAIZZLE_PACKAGE]
  return Number(/\d+/.exec(String(version))?.[0])
}

/** Maizzle 4 cannot build without `build.templates`. A config that is half-way to version 5 has both shapes. */
export function isMaizzle4(configs: readonly Config[], root: string): boolean {
  if (!configs.some(({ build }) => build?.templates)) return false
  const hasLaterShape = configs.some(({ build, css }) => build?.content || build?.output || css?.inline)
  return !hasLaterShape || maizzleMajor(root) <= 4
}

/** A guess from the text of the base config, for what has to be settled before it is loaded. */
export function looksLikeMaizzle4(root: string): boolean {
  return ['config.js', 'config.cjs', 'maizzle.config.js', 'maizzle.config.cjs'].some(name => {
    const file = path.join(root, name)
    const text = kindOfPath(file) === 'file' ? readFileSync(file, 'utf8') : ''
    return [/\bmodule\.exports\b/, /\bbuild\s*:/, /\btemplates\s*:/, /\bsource\b/].every(sign => sign.test(text))
  })
}
