import type { Command, Flag } from '../command.ts'

export type Kind = 'template' | 'layout' | 'component' | 'config' | 'tailwind'

const DIRECTORY_FLAG: Flag = { type: 'string', short: 'd', value: 'folder', help: 'Put the file in this folder' }

function maker(kind: Kind, usage: string, summary: string, flags: Command['flags'] = {}): Command {
  return {
    name: `make:${kind}`,
    usage,
    summary,
    flags: { directory: DIRECTORY_FLAG, ...flags },
    load: async () => {
      const { makeFile } = await import('../make.ts')
      return { run: invocation => makeFile(kind, invocation) }
    },
  }
}

export const make: Command[] = [
  maker('template', '[name]', 'Create an email'),
  maker('layout', '[name]', 'Create a layout'),
  maker('component', '[name]', 'Create a component'),
  maker('config', '[env]', 'Create the config of an environment', {
    full: { type: 'boolean', short: 'f', help: 'Spell out the common options' },
  }),
  maker('tailwind', '[file]', 'Create a Tailwind config'),
]
