import type { EmailRequest, EmailView, SendView } from '../../protocol.ts'
import { call } from '../api.ts'
import { createDialog, field } from '../controls.ts'
import { type Child, fill, h } from '../dom.ts'
import { icon } from '../icons.ts'
import { noteView } from '../notes.ts'
import { hrefOf } from '../route.ts'
import type { Settings } from '../settings.ts'

export interface Draft {
  request: EmailRequest
  view: EmailView
  envs: string[]
  /** The environment on view. */
  env: string
}

function destinationOf(transport: string | null): Child[] {
  if (transport) return ['Goes out through ', h('strong', {}, transport), '.']
  return [
    'No SMTP server is set up, so this goes to the local inbox. To send for real, add to ',
    h('code', {}, '.env'),
    ':',
    h('code', { class: 'line' }, 'MAIL_SMTP_URL=smtp://user:password@host:587'),
  ]
}

export class SendDialog {
  readonly #settings: Settings
  readonly #dialog: HTMLDialogElement
  readonly #to = h('input', { required: true, autofocus: true, inputmode: 'email', placeholder: 'you@example.com' })
  readonly #cc = h('input', { inputmode: 'email' })
  readonly #from = h('input', { inputmode: 'email' })
  readonly #subject = h('input')
  readonly #env = h('select', { onchange: () => this.#showDestination() })
  readonly #destination = h('p', { class: 'destination' })
  readonly #result = h('div', { class: 'result', role: 'status' })
  readonly #submit = h('button', { class: 'button primary' }, 'Send')
  #request: EmailRequest | undefined

  constructor(settings: Settings) {
    this.#settings = settings
    const form = h(
      'form',
      { class: 'send' },
      field('To', this.#to),
      field('Cc', this.#cc),
      field('From', this.#from),
      field('Subject', this.#subject),
      field('Build', this.#env),
      this.#destination,
      this.#result,
      h('footer', {}, this.#submit),
    )
    form.addEventListener('submit', event => {
      event.preventDefault()
      void this.#send()
    })
    this.#dialog = createDialog('Send a test', form)
  }

  open({ request, view, envs, env }: Draft): void {
    this.#dialog.showModal()
    if (this.#submit.disabled) return
    if (request.file !== this.#request?.file) this.#subject.value = ''
    this.#request = request
    this.#to.value = this.#settings.values.recipient
    this.#from.placeholder = view.from
    this.#subject.placeholder = view.subject
    fill(this.#env, ...envs.map(name => h('option', {}, name)))
    this.#env.value = env === 'local' && envs.includes('production') ? 'production' : env
    fill(this.#result)
    void this.#showDestination()
  }

  async #showDestination(): Promise<void> {
    const env = this.#env.value
    fill(this.#destination, 'Looking for an SMTP server…')
    const answer = await call('transport', { env })
    if (env !== this.#env.value) return
    fill(this.#destination, ...(answer.ok ? destinationOf(answer.value) : [answer.notes[0]?.message]))
  }

  async #send(): Promise<void> {
    if (!this.#request) return
    const [to, cc, from, subject] = [this.#to.value, this.#cc.value, this.#from.value, this.#subject.value]
    this.#settings.set({ recipient: to })
    this.#submit.disabled = true
    fill(this.#submit, 'Sending…')
    fill(this.#result)
    const answer = await call('send', { ...this.#request, env: this.#env.value, to, cc, from, subject })
    this.#submit.disabled = false
    fill(this.#submit, 'Send')
    const notes = (answer.ok ? answer.value.notes : answer.notes).map(note => noteView(note, true))
    fill(this.#result, answer.ok && this.#outcome(answer.value), ...notes)
    if (!this.#dialog.open) this.#dialog.showModal()
  }

  #outcome({ status, to, transport, message }: SendView): HTMLElement {
    const href = hrefOf({ section: 'message', item: message })
    const link = h('a', { href, onclick: () => this.#dialog.close() }, 'Open it')
    const text: Child[] =
      status === 'sent'
        ? [`Sent to ${to.join(', ')} through ${transport}.`]
        : status === 'saved'
          ? ['Saved in the local inbox. Nothing left this machine. ', link]
          : ['The configured transport delivers nothing, so nothing left this machine.']
    return h('p', { class: 'success' }, icon('check'), h('span', {}, ...text))
  }
}
