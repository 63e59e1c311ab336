import { call } from '../api.ts'
import { emptyState } from '../controls.ts'
import { fill, h } from '../dom.ts'
import type { ListItem } from '../sidebar.ts'
import type { Viewer } from '../viewer/viewer.ts'
import type { Page } from './page.ts'

/** The local inbox, where messages land while no SMTP server is set up. */
export class MessagePage implements Page {
  readonly actions = h('p', { class: 'envelope' })
  readonly #viewer: Viewer

  constructor(viewer: Viewer) {
    this.#viewer = viewer
  }

  async list(): Promise<ListItem[]> {
    const answer = await call('inbox', {})
    return (answer.ok ? answer.value : []).map(({ id, date, to, subject }) => ({
      id,
      label: subject || 'No subject',
      group: new Date(date).toLocaleDateString(undefined, { dateStyle: 'medium' }),
      detail: `${new Date(date).toLocaleTimeString(undefined, { timeStyle: 'short' })} · ${to.join(', ')}`,
    }))
  }

  explainEmpty(): HTMLElement {
    const text = ['While no SMTP server is set up, what you send from here or with ', h('code', {}, 'mail send')]
    return emptyState('inbox', 'The local inbox is empty', ...text, ' lands here, and nothing leaves this machine.')
  }

  async load(id: string): Promise<() => void> {
    const answer = await call('message', { id })
    return () => {
      fill(this.actions)
      if (!answer.ok) return this.#viewer.showErrors(answer.notes)
      const { to, cc } = answer.value
      this.#viewer.show({ ...answer.value, file: `${id}.eml` })
      const copies = cc.length ? `, cc ${cc.join(', ')}` : ''
      fill(this.actions, h('span', {}, `To ${to.join(', ')}${copies}`), h('span', { class: 'badge' }, 'Not delivered'))
    }
  }
}
