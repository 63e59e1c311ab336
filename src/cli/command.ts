export interface Flag {
  type: 'boolean' | 'string'
  short?: string
  /** The name of its value in the help. */
  value?: string
  /** Absent for a flag that is only accepted for the sake of existing scripts. */
  help?: string
}

export interface Invocation {
  positionals: string[]
  flags: Record<string, string | boolean | undefined>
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
