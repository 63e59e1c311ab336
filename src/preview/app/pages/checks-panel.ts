import type { EmailRequest, Note } from '../../protocol.ts'
import { call } from '../api.ts'
import { emptyState } from '../controls.ts'
import { h, refill } from '../dom.ts'
import { noteView } from '../notes.ts'

/** Checks wait for a pause in the saving, so that they never hold up the email itself. */
const PAUSE_MS = 250

export class ChecksPanel {
  readonly element = h('div', { class: 'checks' })
  readonly badge = h('span', { class: 'badge' })
  #timer: number | undefined
  #turn = 0
  #shown = ''

  /** Checks an email soon, in place of any that was waiting. */
  schedule(request: EmailRequest & { env?: string }): void {
    const turn = this.#cancel()
    this.#timer = setTimeout(async () => {
      const answer = await call('checks', request)
      if (turn === this.#turn) this.show(answer.ok ? answer.value : answer.notes)
    }, PAUSE_MS)
  }

  clear(): void {
    this.#cancel()
    this.#shown = ''
    this.badge.className = 'badge'
    refill(this.badge, '…')
    refill(this.element, h('p', { class: 'about' }, 'Checking…'))
  }

  show(notes: Note[]): void {
    this.#cancel()
    // Drawing the same findings again would fold the frames that were opened.
    if (JSON.stringify(notes) === this.#shown) return
    this.#shown = JSON.stringify(notes)
    const sorted = notes.toSorted((one, other) => one.severity.localeCompare(other.severity))
    this.badge.className = `badge ${sorted[0]?.severity ?? 'sound'}`
    refill(this.badge, String(notes.length))
    const allClear = emptyState(
      'check',
      'No problems found',
      'Client support, links, images, size and accessibility were checked.',
    )
    refill(this.element, ...sorted.map(note => noteView(note, true)), !notes.length && allClear)
  }

  #cancel(): number {
    clearTimeout(this.#timer)
    return ++this.#turn
  }
}
