import { CONFIG_FLAG, type Command, JSON_FLAG } from '../command.ts'

export const component: Command[] = [
  {
    name: 'component',
    usage: 'export <name> | import <file>',
    summary: 'Share a component, with all that it uses, as one file',
    flags: {
      output: {
        type: 'string',
        short: 'o',
        value: 'file',
        help: 'Export to this file (default: <name>.component.json)',
      },
      force: { type: 'boolean', help: 'Overwrite files that exist' },
      config: CONFIG_FLAG,
      json: JSON_FLAG,
    },
    load: () => import('../component.ts'),
  },
]
