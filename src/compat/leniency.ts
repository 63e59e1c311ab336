import type { Config } from '../project/config.ts'
import { optionsOf, toList } from '../project/options.ts'

const isDotted = (path: string): boolean => path.startsWith('./')

/** Maizzle 5 compares `output.from` with a source's path as text, so it cuts nothing if only one starts with `./`. */
function withMaizzleNames(config: Config): Config {
  const { build } = config
  const globs = toList(build?.content).filter(glob => !glob.startsWith('!'))
  const from = toList(build?.output?.from ?? 'emails')
  const fitting = from.filter(folder => globs.some(glob => isDotted(glob) === isDotted(folder)))
  if (!globs.length || build?.templates || fitting.length === from.length) return config
  return { ...config, build: { ...build, output: { ...build?.output, from: fitting } } }
}

/** A lenient project's emails have been tried in inboxes as Maizzle inlined them, so its cascade is left alone too. */
export function withLeniency(config: Config, lenient: boolean): Config {
  const inline = optionsOf(config.css?.inline)
  if (!lenient) return config
  return {
    ...withMaizzleNames(config),
    lenient,
    ...(inline && { css: { ...config.css, inline: { keepCascade: false, ...inline } } }),
  }
}
