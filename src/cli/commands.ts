import type { Command, Flag } from './command.ts'

const config: Flag = { type: 'string', short: 'c', value: 'file', help: 'Use this config file alone' }
const json: Flag = { type: 'boolean', help: 'Print the result as JSON' }

export const COMMANDS: readonly Command[] = [
  {
    name: 'build',
    usage: '[env] [files…]',
    summary: 'Build the emails for an environment (default: local)',
    flags: {
      config,
      strict: { type: 'boolean', help: 'Fail on warnings' },
      json,
      summary: { type: 'boolean', short: 's' },
      bin: { type: 'string', short: 'b' },
    },
    load: () => import('./build.ts'),
  },
]
