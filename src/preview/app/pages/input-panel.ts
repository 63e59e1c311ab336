import { fill, h } from '../dom.ts'

type Input = Record<string, unknown>

function parseInput(text: string): Input {
  const value = JSON.parse(text)
  if (typeof value !== 'object' || !value || Array.isArray(value)) throw new Error('The input must be an object.')
  return value
}

/** Edits the sample `input` of an email. Edits last as long as the page, and are never written to a file. */
export class InputPanel {
  readonly element: HTMLElement
  readonly badge = h('span', { class: 'badge edited', hidden: true }, 'edited')
  readonly #area = h('textarea', { 'aria-label': 'Input as JSON', spellcheck: 'false' })
  readonly #problem = h('p', { class: 'problem', role: 'status' })
  readonly #reset = h('button', { type: 'button', class: 'button outlined' }, 'Reset')
  /** By email: what was typed, and the last of it that was valid. */
  readonly #edits = new Map<string, { text: string; value: Input | undefined }>()
  readonly #samples = new Map<string, string | undefined>()
  #file = ''

  constructor(onEdit: () => void) {
    const about = h('p', {}, 'Edits go into the preview and test sends. The file stays as it is.')
    this.element = h('div', { class: 'input-panel' }, this.#area, this.#problem, h('footer', {}, about, this.#reset))
    this.#area.addEventListener('input', () => {
      const edit = { text: this.#area.value, value: this.valueFor(this.#file) }
      this.#edits.set(this.#file, edit)
      const value = this.#draw()
      if (!value) return
      edit.value = value
      onEdit()
    })
    this.#reset.addEventListener('click', () => {
      this.#edits.delete(this.#file)
      this.#draw()
      onEdit()
    })
  }

  get hasInput(): boolean {
    return this.#samples.get(this.#file) !== undefined || this.#edits.has(this.#file)
  }

  valueFor(file: string): Input | undefined {
    return this.#edits.get(file)?.value
  }

  remember(file: string, sample: string | undefined): void {
    this.#samples.set(file, sample)
  }

  show(file: string): void {
    this.#file = file
    this.#draw()
  }

  /** Gives the value of the text, if it has one. */
  #draw(): Input | undefined {
    const edit = this.#edits.get(this.#file)
    const text = edit?.text ?? this.#samples.get(this.#file) ?? '{}'
    if (this.#area.value !== text) this.#area.value = text
    this.badge.hidden = this.#reset.disabled = !edit
    try {
      fill(this.#problem)
      return parseInput(text)
    } catch (error) {
      fill(this.#problem, (error as Error).message)
      return undefined
    }
  }
}
