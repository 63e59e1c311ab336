import type { Command } from '../command.ts'

export const init: Command[] = [
  {
    name: 'init',
    usage: '[dir]',
    summary: 'Write a starter project into a folder (default: this one)',
    flags: {},
    load: () => import('../init.ts'),
  },
]
