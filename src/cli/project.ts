import { openProject, type Project } from '../compat/open-project.ts'
import { kindOfPath } from '../project/paths.ts'
import type { Invocation } from './command.ts'

/** Splits `[env] [files…]`. A first argument that looks like a path is a file. */
export function splitTargets([first, ...rest]: string[]): { env: string | undefined; files: string[] } {
  const isFile =
    first !== undefined &&
    (/[\\/*]|\.(html?|md)$/i.test(first) || (first.includes('.') && kindOfPath(first) === 'file'))
  return isFile ? { env: undefined, files: [first, ...rest] } : { env: first, files: rest }
}

export function projectOf(env: string | undefined, { config }: Invocation['flags']): Promise<Project> {
  return openProject({
    root: process.cwd(),
    overrides: { env },
    configFile: typeof config === 'string' ? config : undefined,
  })
}

/** With `--json`, what configs and hooks print goes to standard error, so that standard output stays JSON. */
export function keepLogsOffStdout(): void {
  globalThis.console = new console.Console(process.stderr)
}
