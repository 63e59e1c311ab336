import type { Note, Shown } from '../../protocol.ts'
import { fill, h, refill } from '../dom.ts'
import { noteView } from '../notes.ts'
import type { Preferences, Settings } from '../settings.ts'
import { createCanvas } from './canvas.ts'
import { CodeView, codeLines } from './code.ts'
import { Frame } from './frame.ts'
import { inboxRow } from './inbox-row.ts'
import { invertColours, simulate } from './simulate.ts'
import { createCodeTools, createPreviewTools, createTabs, TABS, type TextFile } from './toolbar.ts'

export interface Exhibit extends Shown {
  /** The path of its source, which names downloads and is where relative URLs start. */
  file: string
  /** A component has its tag under it, where an email has its inbox row above. */
  isComponent?: boolean
}

/** Help pages name images that exist nowhere. */
const EXAMPLE_IMAGE = /https?:\/\/example\.(?:com|org)\/[\w@./-]+\.(?:png|jpe?g|gif|webp)/g

function caveatOf({ outlook, scheme }: Preferences): string {
  if (outlook) return 'Outlook’s branches, drawn by your browser. Markup only: this is not Outlook’s rendering.'
  return scheme === 'inverted' ? 'An approximation: each mail app that forces dark colours does it its own way.' : ''
}

/** Shows one thing in four ways, and covers it with the errors that keep it from being current. */
export class Viewer {
  readonly element: HTMLElement
  readonly #settings: Settings
  readonly #frame: Frame
  readonly #code = new CodeView()
  readonly #row = h('div', { class: 'inbox-row', role: 'group', 'aria-label': 'In the inbox' })
  readonly #usage = h('div', { class: 'usage', tabindex: 0, role: 'group', 'aria-label': 'Usage' })
  readonly #caveat = h('p', { class: 'caveat', role: 'status' })
  readonly #overlay = h('div', { class: 'overlay', role: 'alert', hidden: true })
  readonly #placeholder = h('div', { class: 'placeholder' })
  readonly #views: HTMLElement
  #exhibit: Exhibit | undefined
  #drawn = ''

  constructor(settings: Settings, onKey: (event: KeyboardEvent) => void) {
    this.#settings = settings
    this.#frame = new Frame(onKey)
    const previewTools = createPreviewTools(settings)
    const codeTools = createCodeTools(() => this.#currentFile())
    const top = [this.#row, this.#caveat]
    const canvas = createCanvas({
      settings,
      top,
      bottom: this.#usage,
      frame: this.#frame.element,
      onResize: previewTools.showWidth,
    })
    this.#views = h('div', { class: 'views', role: 'tabpanel' }, canvas, this.#code.element)
    this.element = h(
      'section',
      { class: 'viewer' },
      h('div', { class: 'toolbar' }, createTabs(settings), previewTools.element, codeTools),
      h('div', { class: 'stage' }, this.#views, this.#placeholder, this.#overlay),
    )
    settings.watch(values => {
      const isPreview = values.tab === 'preview'
      previewTools.element.hidden = !isPreview
      codeTools.hidden = isPreview
      this.#code.element.hidden = isPreview
      // Hiding the frame outright would lose its scroll position.
      canvas.classList.toggle('covered', !isPreview)
      this.#views.setAttribute('aria-label', TABS[values.tab])
      refill(this.#caveat, caveatOf(values))
      this.#draw()
    })
    this.showNothing()
  }

  show(exhibit: Exhibit): void {
    this.#exhibit = exhibit
    this.#cover(undefined)
    this.#row.hidden = !!exhibit.isComponent
    this.#usage.hidden = !exhibit.isComponent
    this.#draw()
    if (exhibit.isComponent) refill(this.#usage, codeLines(exhibit.source, true))
    else refill(this.#row, ...inboxRow(exhibit))
  }

  /** The last good version of `file` stays behind the errors, and so does its scroll position. */
  showErrors(notes: Note[], file?: string): void {
    if (file !== this.#exhibit?.file) this.#exhibit = undefined
    const footer = h('footer', {}, 'The preview comes back as soon as this is fixed.')
    this.#cover(h('div', { class: 'errors' }, ...notes.map(note => noteView(note)), footer))
  }

  showNothing(explanation?: HTMLElement): void {
    this.#exhibit = undefined
    this.#cover(undefined)
    fill(this.#placeholder, explanation)
    this.element.classList.toggle('vacant', !!explanation)
  }

  forgetAssets(): void {
    this.#frame.forgetAssets()
    this.#drawn = ''
  }

  #cover(errors: HTMLElement | undefined): void {
    refill(this.#overlay, errors)
    this.#overlay.hidden = !errors
    this.#views.inert = !!errors || !this.#exhibit
    this.#placeholder.hidden = !!this.#exhibit
    fill(this.#placeholder)
    this.element.classList.remove('vacant')
    // What is behind an error is out of date, and must not be copied for the real thing.
    for (const tools of this.element.querySelectorAll<HTMLElement>('.tools')) tools.inert = this.#views.inert
  }

  #currentFile(): TextFile {
    const { file = '', source = '', html = '', text = '' } = this.#exhibit ?? {}
    const name = file.slice(file.lastIndexOf('/') + 1)
    const stem = name.replace(/\.[^.]+$/, '')
    const { tab } = this.#settings.values
    if (tab === 'source') return { name, text: source }
    return tab === 'text' ? { name: `${stem}.txt`, text } : { name: `${stem}.html`, text: html }
  }

  #draw(): void {
    if (!this.#exhibit) return
    const { file, html, isComponent } = this.#exhibit
    const { tab, scheme, imagesOff, outlook } = this.#settings.values
    if (tab !== 'preview') {
      const { name, text } = this.#currentFile()
      this.#code.show(text, !/\.(txt|eml)$/.test(name), `${tab} ${file}`)
    }
    const drawn = [file, scheme, imagesOff, outlook, html].join()
    if (drawn === this.#drawn) return
    this.#drawn = drawn
    const base = new URL(`/${file.split('/').map(encodeURIComponent).join('/')}`, location.href).href
    const markup = isComponent ? html.replace(EXAMPLE_IMAGE, '/__mail/app/placeholder.svg') : html
    const email = simulate(markup, base, { scheme, imagesOff, outlook })
    this.#frame.show({ email, identity: file, onShown: scheme === 'inverted' ? invertColours : undefined })
  }
}
