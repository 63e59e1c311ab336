import { CONFIG_FLAG, type Command } from '../command.ts'

export const serve: Command[] = [
  {
    name: 'serve',
    aliases: ['dev'],
    usage: '[env]',
    summary: 'Preview the emails in a browser, live',
    flags: {
      port: { type: 'string', short: 'p', value: 'number', help: 'Listen on this port, or the next free one' },
      host: { type: 'string', value: 'address', help: 'Listen on this address (default: localhost)' },
      open: { type: 'boolean', help: 'Open the preview in the browser' },
      config: CONFIG_FLAG,
      bin: { type: 'string', short: 'b' },
      noclear: { type: 'boolean' },
    },
    load: () => import('../serve.ts'),
  },
]
