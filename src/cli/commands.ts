import { CONFIG_FLAG, type Command, JSON_FLAG } from './command.ts'
import { check } from './commands/check.ts'
import { component } from './commands/component.ts'
import { init } from './commands/init.ts'
import { make } from './commands/make.ts'
import { send } from './commands/send.ts'
import { serve } from './commands/serve.ts'

export const COMMANDS: readonly Command[] = [
  {
    name: 'build',
    usage: '[env] [files…]',
    summary: 'Build the emails for an environment (default: local)',
    flags: {
      config: CONFIG_FLAG,
      target: {
        type: 'string',
        value: 'name',
        help: 'What emails with input become: handlebars, liquid, jinja, go or module',
      },
      strict: { type: 'boolean', help: 'Fail on warnings' },
      workers: { type: 'string', value: 'count', help: 'Threads to use (default: as many as the build repays)' },
      profile: { type: 'boolean', help: 'Print the time of each stage' },
      json: JSON_FLAG,
      summary: { type: 'boolean', short: 's' },
      bin: { type: 'string', short: 'b' },
    },
    load: () => import('./build.ts'),
  },
  ...serve,
  ...check,
  ...send,
  ...init,
  ...make,
  ...component,
]
