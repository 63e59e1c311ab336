import { fail, type Problem } from '../diagnostics/diagnostic.ts'
import type { Config } from '../project/config.ts'
import { isPlainObject } from '../project/merge.ts'
import { toList } from '../project/options.ts'

export interface Options {
  clients: string[]
  ignore: string[]
  contrast: number
}

/** Less than this fails WCAG at every size. Many brand colours lie between it and the 4.5 that AA asks of small text. */
export const LEAST_CONTRAST = 3

export function splitList(list: string): string[] {
  return list.match(/[^\s,]+/g) ?? []
}

/** The config's `check`. Anything but an object under that name is the project's own data. */
export function optionsOfCheck({ check }: Config, at?: Problem['at']): Options {
  const given: Record<string, unknown> = isPlainObject(check) ? check : {}
  const refuse = (key: string, wanted: string): never =>
    fail({ code: 'bad-config', message: `check.${key} must be ${wanted}.`, at })
  const listOf = (key: string): string[] =>
    toList(given[key]).flatMap(entry =>
      typeof entry === 'string' ? splitList(entry) : refuse(key, 'a string or a list of strings'),
    )
  const { contrast = LEAST_CONTRAST } = given
  const isRatio = typeof contrast === 'number' && contrast >= 1 && contrast <= 21
  return {
    clients: listOf('clients'),
    ignore: listOf('ignore'),
    contrast: isRatio ? contrast : refuse('contrast', 'a number from 1 to 21'),
  }
}
