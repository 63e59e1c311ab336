export interface Flag {
  type: 'boolean' | 'string'
  short?: string
  /** It may be given several times, and its value is a list. */
  multiple?: boolean
  /** The name of its value in the help. */
  value?: string
  /** Absent for a flag that is only accepted for the sake of existing scripts. */
  help?: string
}

export const CONFIG_FLAG: Flag = { type: 'string', short: 'c', value: 'file', help: 'Use this config file alone' }
export const JSON_FLAG: Flag = { type: 'boolean', help: 'Print the result as JSON' }

export interface Invocation {
  positionals: string[]
  flags: Record<string, string | string[] | boolean | undefined>
}

/** What the help needs of a command. Its code is loaded only when it runs. */
export interface Command {
  name: string
  aliases?: string[]
  usage: string
  summary: string
  flags: Record<string, Flag>
  /** `run` gives the exit code. */
  load(): Promise<{ run(invocation: Invocation): Promise<number> }>
}
