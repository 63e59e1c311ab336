import type { Config } from '../project/config.ts'
import { limitsOf } from '../project/options.ts'
import { readSource } from '../project/read-source.ts'
import { type CssSource, USES_TAILWIND } from './demand.ts'
import { gatherCode } from './imports.ts'
import { ONLY_IN_VERSION_4 } from './tailwind4/entries.ts'

/** What a text of CSS needs, as far as that can be told without compiling it. */
export interface Look extends CssSource {
  /** Changes when a file that it imports does. */
  id: number
  isVersion4: boolean
  usesTailwind: boolean
  /** Its CSS and that of its imports, less `@theme`, if any of it has to do with variables. */
  variables: string
  /** The files that it imports or tries to. */
  files: string[]
}

export function lookAt(source: CssSource, id: number, root: string, config: Config): Look {
  const files: string[] = []
  const read = (file: string): string => {
    files.push(file)
    return readSource(root, file, limitsOf(config)).text
  }
  const code = gatherCode(source.css, source.from, { root, read, miss: file => files.push(file, `${file}.css`) })
  return {
    ...source,
    id,
    isVersion4: ONLY_IN_VERSION_4.test(code),
    usesTailwind: USES_TAILWIND.test(code) || /--(spacing|alpha)\(|@import\s*["']tailwindcss\//.test(code),
    variables: code.includes('--') ? code.replace(/@theme[^{]*\{[^{}]*/g, '') : '',
    files,
  }
}
