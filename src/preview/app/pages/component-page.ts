import type { ComponentView, ProjectView } from '../../protocol.ts'
import { call } from '../api.ts'
import { createPicker, emptyState } from '../controls.ts'
import { fill, h, refill } from '../dom.ts'
import { hrefOf, type Route } from '../route.ts'
import type { ListItem } from '../sidebar.ts'
import type { Viewer } from '../viewer/viewer.ts'
import { attributeForm, type Edits } from './attribute-form.ts'
import { helpView } from './help-view.ts'
import type { Page } from './page.ts'

const exampleName = (index: number): string => `Example ${index + 1}`

/** The gallery: one component, with its help, and with controls for its attributes. */
export class ComponentPage implements Page {
  readonly actions: HTMLElement
  readonly panel: HTMLElement
  readonly #viewer: Viewer
  readonly #refresh: () => void
  readonly #origin = h('span', { class: 'origin' })
  readonly #examples = createPicker('Example', () => this.#startOver(this.#examples.element.selectedIndex))
  readonly #tabs = h('nav', { class: 'tabs', 'aria-label': 'About the component' })
  readonly #reset = h(
    'button',
    { type: 'button', class: 'button', onclick: () => this.#startOver(this.#example) },
    'Reset',
  )
  readonly #form = h('div')
  readonly #help = h('div')
  #tag = ''
  #example = 0
  #edits: Edits = { attributes: {} }
  /** What the form was made from. Making it anew would take the focus from the field that is being typed in. */
  #formSource = ''

  constructor(viewer: Viewer, refresh: () => void) {
    this.#viewer = viewer
    this.#refresh = refresh
    this.actions = h('div', { class: 'actions' }, this.#origin, this.#examples.element)
    const header = h('header', {}, this.#tabs, this.#reset)
    this.panel = h('aside', { class: 'panel gallery', 'aria-label': 'Component' }, header, this.#form, this.#help)
  }

  async list(_: ProjectView, { env }: Route): Promise<ListItem[]> {
    const answer = await call('components', { env })
    return (answer.ok ? answer.value : [])
      .toSorted((one, other) => Number(one.isBuiltIn) - Number(other.isBuiltIn) || one.tag.localeCompare(other.tag))
      .map(({ tag, isBuiltIn }) => ({ id: tag, label: tag, group: isBuiltIn ? 'Built in' : 'This project' }))
  }

  explainEmpty(): HTMLElement {
    return emptyState(
      'components',
      'No components',
      'Save ',
      h('code', {}, 'components/card.html'),
      ' and it appears here.',
    )
  }

  async load(tag: string, { env, page }: Route): Promise<() => void> {
    if (tag !== this.#tag) this.#forgetEdits(0)
    this.#tag = tag
    const request = { env, tag, example: this.#example, ...this.#edits }
    const [about, specimen] = await Promise.all([call('component', request), call('specimen', request)])
    return () => {
      const file = `__mail/specimen/${tag}.html`
      if (specimen.ok) this.#viewer.show({ ...specimen.value, file, isComponent: true })
      else this.#viewer.showErrors(specimen.notes, file)
      this.panel.hidden = this.actions.hidden = !about.ok
      if (about.ok) this.#drawPanel(about.value, page)
    }
  }

  #drawPanel(view: ComponentView, page: string | undefined): void {
    const isHelp = page !== undefined
    fill(this.#origin, view.file ?? 'Built in')
    const options = Array.from({ length: view.exampleCount }, (_, index) => exampleName(index))
    this.#examples.show({ options, chosen: options[this.#example] })
    const tab = (name: string, target: string | undefined, isOpen: boolean): HTMLElement =>
      h('a', { href: hrefOf({ page: target }), 'aria-current': isOpen && 'true' }, name)
    refill(this.#tabs, tab('Attributes', undefined, !isHelp), tab('Help', '/', isHelp))
    this.#form.hidden = isHelp
    this.#help.hidden = !isHelp
    this.#reset.hidden = isHelp || (!Object.keys(this.#edits.attributes).length && this.#edits.content === undefined)
    if (isHelp) refill(this.#help, ...helpView(view.pages, page, view.file))
    const source = JSON.stringify({ ...view, pages: [] })
    if (source !== this.#formSource) fill(this.#form, ...attributeForm(view, this.#edits, this.#refresh))
    this.#formSource = source
  }

  #forgetEdits(example: number): void {
    this.#example = example
    this.#edits = { attributes: {} }
    this.#formSource = ''
  }

  #startOver(example: number): void {
    this.#forgetEdits(example)
    this.#refresh()
  }
}
