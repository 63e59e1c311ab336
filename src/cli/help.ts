import type { Command } from './command.ts'

function table(rows: [string, string][]): string {
  const width = Math.max(...rows.map(([name]) => name.length))
  return rows.map(([name, text]) => `  ${name.padEnd(width)}  ${text}`).join('\n')
}

export function generalHelp(commands: readonly Command[]): string {
  return `Mailwright builds HTML emails from components, layouts and Tailwind.

Usage: mail <command> [options]

Commands:
${table(commands.map(({ name, usage, summary }) => [`${name} ${usage}`, summary]))}

Options:
${table([
  ['-h, --help', 'Show help, also for a command'],
  ['-v, --version', 'Show the version'],
])}
`
}

export function commandHelp({ name, aliases, usage, summary, flags }: Command): string {
  const rows = Object.entries(flags).flatMap(([flag, { short, value, help }]): [string, string][] =>
    help ? [[`${short ? `-${short}, ` : '    '}--${flag}${value ? ` <${value}>` : ''}`, help]] : [],
  )
  return `${summary}.

Usage: mail ${[name, ...(aliases ?? [])].join('|')} ${usage} [options]

Options:
${table([...rows, ['-h, --help', 'Show this help']])}
`
}
