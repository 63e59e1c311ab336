import { CONFIG_FLAG, type Command, JSON_FLAG } from '../command.ts'

export const send: Command[] = [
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
    load: () => import('../send.ts'),
  },
]
