import { CONFIG_FLAG, type Command, JSON_FLAG } from '../command.ts'

export const check: Command[] = [
  {
    name: 'check',
    usage: '[env] [files…]',
    summary: 'Find faults in the emails before they are sent',
    flags: {
      config: CONFIG_FLAG,
      clients: {
        type: 'string',
        multiple: true,
        value: 'list',
        help: 'Check for these mail clients, as in gmail,outlook.windows',
      },
      strict: { type: 'boolean', help: 'Fail on warnings' },
      json: JSON_FLAG,
    },
    load: () => import('../check.ts'),
  },
]
