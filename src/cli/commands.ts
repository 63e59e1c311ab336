import { CONFIG_FLAG, type Command, type Flag, JSON_FLAG } from './command.ts'
import type { Kind } from './make.ts'

const DIRECTORY_FLAG: Flag = { type: 'string', short: 'd', value: 'folder', help: 'Put the file in this folder' }

function maker(kind: Kind, usage: string, summary: string, flags: Command['flags'] = {}): Command {
  return {
    name: `make:${kind}`,
    usage,
    summary,
    flags: { directory: DIRECTORY_FLAG, ...flags },
    load: async () => {
      const { makeFile } = await import('./make.ts')
      return { run: invocation => makeFile(kind, invocation) }
    },
  }
}

/** What `--help` needs. The code of a command loads only when it runs. */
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
    load: () => import('./serve.ts'),
  },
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
    load: () => import('./check.ts'),
  },
  {
    name: 'send',
    usage: '<email…> --to <address>',
    summary: 'Send emails over SMTP, or to a local inbox',
    flags: {
      to: { type: 'string', multiple: true, value: 'address', help: 'A recipient; repeat it, or use commas' },
      cc: { type: 'string', multiple: true, value: 'address', help: 'A recipient of a copy' },
      from: { type: 'string', value: 'address', help: 'The sender (default: send.from in the config)' },
      subject: { type: 'string', value: 'text', help: "Use this subject in place of the email's own" },
      env: { type: 'string', value: 'name', help: 'Build for this environment (default: production, else local)' },
      input: { type: 'string', value: 'file', help: "A JSON file to use in place of the email's sample input" },
      locale: { type: 'string', value: 'name', help: 'Send the version in this locale' },
      smtp: { type: 'string', value: 'url', help: 'The server, as in smtp://user:password@host:587' },
      'dry-run': { type: 'boolean', help: 'Show what would be sent, and send nothing' },
      config: CONFIG_FLAG,
      json: JSON_FLAG,
    },
    load: () => import('./send.ts'),
  },
  {
    name: 'init',
    usage: '[dir]',
    summary: 'Write a starter project into a folder (default: this one)',
    flags: {},
    load: () => import('./init.ts'),
  },
  maker('template', '[name]', 'Create an email'),
  maker('layout', '[name]', 'Create a layout'),
  maker('component', '[name]', 'Create a component'),
  maker('config', '[env]', 'Create the config of an environment', {
    full: { type: 'boolean', short: 'f', help: 'Spell out the common options' },
  }),
  maker('tailwind', '[file]', 'Create a Tailwind config'),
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
    load: () => import('./component.ts'),
  },
]
