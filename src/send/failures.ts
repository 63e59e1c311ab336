import type { NodemailerError } from 'nodemailer'
import { messageOf, type Problem } from '../diagnostics/diagnostic.ts'
import { toOneLine } from './addresses.ts'
import { withoutSecrets } from './secrets.ts'
import type { Transport } from './transport.ts'

export type SendError = NodemailerError & { recipient?: string; rejectedErrors?: SendError[] }

const UNREACHABLE = /\b(ECONNREFUSED|EHOSTUNREACH|ENETUNREACH|EADDRNOTAVAIL|ENOTFOUND|EAI_AGAIN|EDNS)\b/
/** nodemailer files a failed handshake under ESOCKET, so only its words tell. */
const TLS_FAULT = /certificate|\bssl\b|\btls\b|starttls/i
const LOGIN_CODES = ['EAUTH', 'ENOAUTH', 'EOAUTH2']
/** As for a `sendmail` program that cannot be run. */
const NEVER_STARTED = ['ENOENT', 'EACCES', 'ECONFIG']
const LOGIN_REQUIRED = 530
const MAX_REPLY_LENGTH = 400

/** What the server or the transport said, fit to print. */
function reasonOf(error: SendError, { secrets }: Transport): string {
  const text = withoutSecrets(error.response || messageOf(error), secrets)
  return toOneLine(text).slice(0, MAX_REPLY_LENGTH).replace(/\.$/, '')
}

export function listRefusals(errors: readonly SendError[], transport: Transport): string {
  return errors.map(error => `${error.recipient} (${reasonOf(error, transport)})`).join(', ')
}

function tlsHint(reason: string): string {
  if (/wrong version|packet length/i.test(reason))
    return 'This port does not start with TLS. Use smtp:// in place of smtps://.'
  if (/certificate/i.test(reason))
    return "Check the host's name. To trust a private authority, set NODE_EXTRA_CA_CERTS to its certificate."
  return 'A login goes to another machine only over TLS. Try smtp:// with port 587, or smtps:// with port 465.'
}

function explainReply(error: SendError, transport: Transport): Problem {
  const { name } = transport
  const refusals = error.rejectedErrors?.length ? listRefusals(error.rejectedErrors, transport) : undefined
  const isSender = error.command === 'MAIL FROM'
  const what = refusals
    ? `every recipient: ${refusals}`
    : `${isSender ? 'the sender' : 'the message'}: ${reasonOf(error, transport)}`
  if (Number(error.responseCode) < 500) {
    return {
      code: 'smtp-deferred',
      message: `For now, ${name} refuses ${what}.`,
      hint: 'The message was not sent. The refusal is temporary, so try again later.',
    }
  }
  return {
    code: 'smtp-rejected',
    message: `${name} rejected ${what}.`,
    hint: `The message was not sent.${isSender ? ' Set --from, or send.from in the config, to an address that you may send from.' : ''}`,
  }
}

/** `wasHandedOver` tells that the whole message may have reached the other side. */
export function explainFailure(error: SendError, transport: Transport, wasHandedOver: boolean): Problem {
  const { name } = transport
  const { code = '', responseCode = 0 } = error
  const reason = reasonOf(error, transport)

  if (UNREACHABLE.test(`${code} ${error.message}`) && !responseCode) {
    const what = /ECONNREFUSED/.test(error.message)
      ? `${name} refused the connection`
      : `Cannot reach ${name}: ${reason}`
    return {
      code: 'smtp-unreachable',
      message: `${what}.`,
      hint: 'Check the host and the port, and that the server is running.',
    }
  }
  if (code === 'ETLS' || (code === 'ESOCKET' && !wasHandedOver && TLS_FAULT.test(reason))) {
    return { code: 'smtp-tls', message: `There is no secure connection to ${name}: ${reason}.`, hint: tlsHint(reason) }
  }
  const isTemporary = responseCode >= 400 && responseCode < 500
  if ((LOGIN_CODES.includes(code) && !isTemporary) || responseCode === LOGIN_REQUIRED) {
    return {
      code: 'smtp-login',
      message: `${name} ${responseCode === LOGIN_REQUIRED ? 'asks for a login' : 'did not accept the login'}: ${reason}.`,
      hint: 'Check the user and the password. Some providers want an app password or an API key.',
    }
  }
  if (responseCode >= 400) return explainReply(error, transport)
  if (wasHandedOver && !NEVER_STARTED.includes(code)) {
    return {
      code: 'delivery-unknown',
      message: `The message was handed to ${name}, which did not confirm it: ${reason}.`,
      hint: 'It may have been accepted, so it was not sent again. Look for it before you try again.',
    }
  }
  if (code === 'ETIMEDOUT') {
    return {
      code: 'smtp-timeout',
      message: `The connection to ${name} timed out: ${reason}.`,
      hint: 'The message was not sent. Check the port (465 needs smtps://), and that no firewall blocks it.',
    }
  }
  return { code: 'send-failed', message: `Sending through ${name} failed: ${reason}.` }
}
