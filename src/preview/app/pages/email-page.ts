import type { Answer, EmailRequest, EmailView, ProjectView } from '../../protocol.ts'
import { call } from '../api.ts'
import { createPicker, emptyState, iconButton, setPressed } from '../controls.ts'
import { type Child, fill, h, refill } from '../dom.ts'
import { icon } from '../icons.ts'
import { go, type Route } from '../route.ts'
import type { Settings } from '../settings.ts'
import type { ListItem } from '../sidebar.ts'
import type { Viewer } from '../viewer/viewer.ts'
import { ChecksPanel } from './checks-panel.ts'
import { InputPanel } from './input-panel.ts'
import type { Page } from './page.ts'
import { type Draft, SendDialog } from './send-dialog.ts'

/** An ESP adds tracking to what it sends, so an email this close to the limit is at risk already. */
const NEARLY_FULL = 0.85

function sizeMeter({ label, bytes, limit }: EmailView['size']): HTMLElement {
  const level = bytes > limit ? 'over' : bytes > limit * NEARLY_FULL ? 'near' : ''
  const range = {
    'aria-valuemax': limit,
    'aria-valuenow': Math.min(bytes, limit),
    'aria-valuetext': `${label} of 102 KB`,
  }
  const title = bytes > limit ? 'Gmail clips this email, as it is past 102 KB' : 'Gmail clips an email past 102 KB'
  return h(
    'div',
    { class: `meter ${level}`, role: 'meter', 'aria-label': 'Size', title, ...range },
    h('span', {}, h('strong', {}, label), ' / 102 KB'),
    h('i', { style: `--full: ${Math.min(100, (bytes / limit) * 100).toFixed(1)}%` }),
  )
}

function bareUrl(file: string, { env, locale, entry }: Route): string {
  const query = new URLSearchParams(
    Object.entries({ env, locale, entry }).filter((pair): pair is [string, string] => !!pair[1]),
  )
  return `/${file.split('/').map(encodeURIComponent).join('/')}${query.size ? `?${query}` : ''}`
}

export class EmailPage implements Page {
  readonly actions: HTMLElement
  readonly panel = h('aside', { class: 'panel' })
  readonly #settings: Settings
  readonly #viewer: Viewer
  readonly #checks = new ChecksPanel()
  readonly #input: InputPanel
  readonly #dialog: SendDialog
  readonly #locale = createPicker('Locale', locale => go({ locale }))
  readonly #entry = createPicker('Entry', entry => go({ entry }))
  readonly #size = h('div', { class: 'size' })
  readonly #bare = h('a', { class: 'button square', target: '_blank' }, icon('external'))
  readonly #send = h(
    'button',
    { type: 'button', class: 'button primary', title: 'Send a test (S)' },
    icon('send'),
    'Send',
  )
  readonly #buttons: Record<'checks' | 'input', HTMLElement>
  readonly #title = h('h2')
  #draft: Draft | undefined
  #identity = ''

  constructor(settings: Settings, viewer: Viewer, refresh: () => void) {
    this.#settings = settings
    this.#viewer = viewer
    this.#input = new InputPanel(refresh)
    this.#dialog = new SendDialog(settings)
    const button = (panel: 'checks' | 'input', title: string, ...content: Child[]): HTMLElement =>
      h(
        'button',
        { type: 'button', class: 'button outlined', title, onclick: () => this.togglePanel(panel) },
        ...content,
      )
    this.#buttons = {
      input: button('input', 'Edit the sample input (E)', 'Input', this.#input.badge),
      checks: button('checks', 'Checks (C)', 'Checks', this.#checks.badge),
    }
    this.#bare.title = this.#bare.ariaLabel = 'Open on its own'
    this.#send.addEventListener('click', () => this.openSendDialog())
    const pickers = [this.#locale.element, this.#entry.element]
    const { input, checks } = this.#buttons
    this.actions = h('div', { class: 'actions' }, ...pickers, this.#size, this.#bare, input, checks, this.#send)
    const close = iconButton('close', 'Close the panel', () => settings.set({ panel: 'none' }))
    fill(this.panel, h('header', {}, this.#title, close), this.#checks.element, this.#input.element)
    settings.watch(() => this.#drawPanel())
  }

  async list({ emails }: ProjectView): Promise<ListItem[]> {
    const items = emails.map(id => {
      const slash = id.lastIndexOf('/')
      return { id, group: id.slice(0, Math.max(0, slash)), label: id.slice(slash + 1).replace(/\.html?$/i, '') }
    })
    const { compare } = new Intl.Collator('en', { numeric: true })
    return items.sort((one, other) => compare(one.group, other.group) || compare(one.label, other.label))
  }

  explainEmpty(): HTMLElement {
    const [file, key] = [h('code', {}, 'emails/hello.html'), h('code', {}, 'build.content')]
    return emptyState(
      'mail',
      'No emails yet',
      'Save ',
      file,
      ' and it appears here. For another folder, set ',
      key,
      '.',
    )
  }

  async load(file: string, route: Route, { envs, locales, env: startEnv }: ProjectView): Promise<() => void> {
    const { env = startEnv, locale, entry } = route
    const request: EmailRequest = { file, locale, entry, input: this.#input.valueFor(file) }
    const answer = await call('email', { ...request, env })
    return () => {
      this.#locale.show({ ...locales, chosen: locales.options.find(one => one === locale) ?? locales.chosen })
      this.#bare.href = bareUrl(file, route)
      this.#draft = answer.ok ? { request, view: answer.value, envs, env } : undefined
      this.#draw(request, env, answer)
    }
  }

  togglePanel(panel: 'checks' | 'input'): void {
    this.#settings.set({ panel: this.#settings.values.panel === panel ? 'none' : panel })
  }

  openSendDialog(): void {
    if (this.#draft) this.#dialog.open(this.#draft)
  }

  #draw(request: EmailRequest, env: string, answer: Answer<EmailView>): void {
    const { file } = request
    const isOther = this.#identity !== `${env} ${file}`
    this.#identity = `${env} ${file}`
    if (isOther) this.#checks.clear()
    if (answer.ok) {
      this.#viewer.show({ ...answer.value, file })
      if (!request.input) this.#input.remember(file, answer.value.sample)
      this.#checks.schedule({ ...request, env })
    } else {
      this.#viewer.showErrors(answer.notes, file)
      this.#checks.show(answer.notes)
    }
    // With an error the picker stays, as another entry may well build.
    if (answer.ok || isOther) {
      this.#entry.show(answer.ok ? answer.value.entries : { options: [] })
      refill(this.#size, answer.ok && sizeMeter(answer.value.size))
    }
    this.#send.disabled = !answer.ok
    this.#input.show(file)
    this.#drawPanel()
  }

  #drawPanel(): void {
    const { panel } = this.#settings.values
    const { hasInput } = this.#input
    this.#buttons.input.hidden = !hasInput
    for (const [name, button] of Object.entries(this.#buttons)) setPressed(button, name === panel)
    this.#checks.element.hidden = panel !== 'checks'
    this.#input.element.hidden = panel !== 'input'
    this.panel.hidden = panel === 'none' || (panel === 'input' && !hasInput)
    this.#title.textContent = this.panel.ariaLabel = panel === 'input' ? 'Sample input' : 'Checks'
  }
}
