import type { SMTPTransportOptions, Transporter } from 'nodemailer'
import { parseConnectionUrl } from 'nodemailer/lib/shared'
import wellKnown from 'nodemailer/lib/well-known'
import type { Project } from '../compat/open-project.ts'
import { fail } from '../diagnostics/diagnostic.ts'
import { isAddress } from './addresses.ts'
import { readEnvFile } from './env-file.ts'
import { secretsOf } from './secrets.ts'

export const URL_VARIABLE = 'MAIL_SMTP_URL'

/** Where messages go, if not to the local inbox. */
export interface Transport {
  /** Safe to print. */
  name: string
  /** For `createTransport`, or its result. */
  settings: object | Transporter
  secrets: string[]
  /** The settings are options for nodemailer's own SMTP client. */
  isSmtp?: boolean
  /** The login name, if that is an address. */
  account?: string
  skipsVerification?: boolean
  /** It only formats a message, as nodemailer's stream and JSON transports do. */
  deliversNothing?: boolean
}

type Options = SMTPTransportOptions & Record<string, unknown>

/** nodemailer's own are 2 minutes, 30 seconds and 10 minutes, which is long for someone at a terminal. */
const TIMEOUTS = { connectionTimeout: 15_000, dnsTimeout: 15_000, greetingTimeout: 15_000, socketTimeout: 60_000 }
const LOOPBACK = /^(localhost|127(\.\d+){3}|\[?::1\]?)$/i

function parseUrl(text: string, source: string): Options {
  const url = URL.canParse(text) ? new URL(text) : undefined
  // A raw / ? or # in a password ends the host early, and a part of the login would be taken for the server.
  const isWhole =
    url && url.pathname.length <= 1 && !url.hash && !url.search.includes('@') && !/\s/.test(text.replace(/.*@/, ''))
  if (isWhole && url.hostname && /^smtps?:$/.test(url.protocol)) {
    try {
      return parseConnectionUrl(text) as Options
    } catch {
      // Its message would hold the URL.
    }
  }
  return fail({
    code: 'bad-transport',
    message: `${source} is not an SMTP URL.`,
    hint: 'Write smtp://user:password@host:587, or smtps:// for port 465. In a login, write / ? # % as %2F %3F %23 %25.',
  })
}

function smtpTransport(given: Options): Transport {
  const options: Options = { ...given, ...(given.service && wellKnown(given.service)) }
  const { host = 'localhost', secure, auth, tls, ignoreTLS } = options
  const port = options.port ?? (secure ? 465 : 587)
  const login = (auth || undefined) as Record<string, unknown> | undefined
  return {
    name: `${host.includes(':') ? `[${host}]` : host}:${port}`,
    settings: {
      ...TIMEOUTS,
      // Otherwise whoever hides the server's offer of STARTTLS reads the password.
      requireTLS: !!login && !ignoreTLS && !LOOPBACK.test(host),
      ...options,
      tls: { rejectUnauthorized: true, ...tls },
      // A pool sends a message again when its connection closes.
      pool: false,
    },
    secrets: secretsOf(login),
    isSmtp: true,
    account: isAddress(login?.user) ? login.user : undefined,
    skipsVerification: tls?.rejectUnauthorized !== undefined && !tls.rejectUnauthorized,
  }
}

function configuredTransport(transport: unknown): Transport {
  const source = 'send.transport in the config'
  if (typeof transport === 'string') return smtpTransport(parseUrl(transport.trim(), source))

  const { url, ...options } = transport as Options
  const { send, sendMail } = transport as Record<string, unknown>
  const isCustom = typeof send === 'function' || typeof sendMail === 'function'
  if (!isCustom && url) return smtpTransport({ ...options, ...parseUrl(url, source) })
  const inner = (sendMail ? (options.options ?? {}) : options) as Options
  const deliversNothing = !!(inner.streamTransport || inner.jsonTransport)
  if (isCustom || deliversNothing || options.sendmail || options.SES) {
    const secrets = secretsOf({ ...inner, ...inner.auth })
    return { name: "the config's transport", settings: transport as object, secrets, deliversNothing }
  }
  if (options.service && !options.host && !wellKnown(options.service)) {
    fail({
      code: 'bad-transport',
      message: `${source} names the service "${options.service}", which nodemailer does not know.`,
    })
  }
  if (options.host || options.port || options.service) return smtpTransport(options)
  return fail({
    code: 'bad-transport',
    message: `${source} names no server.`,
    hint: 'Give it an SMTP URL, nodemailer options with a host or a service, or a nodemailer transport.',
  })
}

/** The first of `smtp`, the environment, `.env` and the config. Front matter has no say in it. */
export function chooseTransport({ root, config }: Project, smtp?: string): Transport | undefined {
  if (smtp !== undefined) return smtpTransport(parseUrl(smtp.trim(), 'The value of --smtp'))
  const fromEnvironment = process.env[URL_VARIABLE]?.trim()
  if (fromEnvironment) return smtpTransport(parseUrl(fromEnvironment, URL_VARIABLE))
  const fromFile = readEnvFile(root, URL_VARIABLE)
  if (fromFile) return smtpTransport(parseUrl(fromFile, `${URL_VARIABLE} in .env`))
  return config.send?.transport ? configuredTransport(config.send.transport) : undefined
}
