import type { Config } from '../project/config.ts'
import { optionsOf } from '../project/options.ts'

/** A lenient project's emails have been tried in inboxes as Maizzle inlined them, so its cascade is left alone too. */
export function withLeniency(config: Config, lenient: boolean): Config {
  const inline = optionsOf(config.css?.inline)
  if (!lenient) return config
  return { ...config, lenient, ...(inline && { css: { ...config.css, inline: { keepCascade: false, ...inline } } }) }
}
