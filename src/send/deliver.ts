import { createTransport, type SendMailOptions, type SMTPTransportOptions, type Transporter } from 'nodemailer'
import { fail, inFile } from '../diagnostics/diagnostic.ts'
import { explainFailure, listRefusals, type SendError } from './failures.ts'
import { type Message, toMailOptions } from './message.ts'
import type { Transport } from './transport.ts'

/** Transports other than SMTP give any of this, or nothing. */
interface Receipt {
  messageId?: string
  accepted?: unknown[]
  rejected?: unknown[]
  rejectedErrors?: SendError[]
}

async function sendOnce(
  options: SendMailOptions,
  { settings, isSmtp }: Transport,
  onHandOver: () => void,
): Promise<Receipt | undefined> {
  const transporter: Transporter = 'sendMail' in settings ? settings : createTransport(settings as SMTPTransportOptions)
  if (!isSmtp) {
    // There is no telling how far another transport gets.
    onHandOver()
    return transporter.sendMail(options)
  }
  transporter.use('stream', (mail, done) => {
    // SMTP reads the message only once the server has asked for it.
    mail.message.processFunc(stream => stream.once('end', onHandOver))
    done()
  })
  return transporter.sendMail(options)
}

/** Makes one attempt, and gives the Message-ID. */
export async function deliver(message: Message, transport: Transport): Promise<string | undefined> {
  const at = inFile(message.source)
  let wasHandedOver = false
  const receipt = await sendOnce(toMailOptions(message), transport, () => {
    wasHandedOver = true
  }).catch(error => fail({ ...explainFailure(Object(error ?? 'no reason given'), transport, wasHandedOver), at }))

  const { rejected = [], rejectedErrors = [], messageId } = receipt ?? {}
  if (!rejected.length) return messageId
  const refused = rejectedErrors.length ? listRefusals(rejectedErrors, transport) : rejected.join(', ')
  const count = new Set([...message.to, ...message.cc].map(({ address }) => address)).size
  const accepted = receipt?.accepted?.join(', ') || (rejected.length < count ? 'the others' : 'nobody')
  return fail({
    code: 'recipients-rejected',
    message: `${transport.name} accepted the message for ${accepted}, but rejected ${refused}.`,
    at,
    hint: 'Send again only to those who were rejected, or the others get it twice.',
  })
}
