import { readdirSync } from 'node:fs'
import type { Config } from '../project/config.ts'
import { envOf } from '../project/options.ts'

/** Whether this is the local build of a project that has a production one, which hosts images and inlines CSS. */
export function isDraft(root: string, config: Config): boolean {
  return envOf(config) === 'local' && readdirSync(root).some(name => /^(maizzle\.)?config\.production\.\w+$/.test(name))
}
