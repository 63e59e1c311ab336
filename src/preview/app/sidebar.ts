import { iconButton } from './controls.ts'
import { fill, h, refill } from './dom.ts'
import { icon } from './icons.ts'
import { currentRoute, hrefOf, type Route, type Section } from './route.ts'
import type { Preferences, Settings } from './settings.ts'

export interface ListItem {
  id: string
  label: string
  /** Items of one group stand together, under its name. */
  group: string
  detail?: string
}

export const SECTION_NAMES: Record<Section, string> = { email: 'Emails', component: 'Components', message: 'Inbox' }
const NEXT_THEME: Record<string, Preferences['theme']> = { system: 'light', light: 'dark', dark: 'system' }

const fold = (text: string): string => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase()

function themeButton(settings: Settings): HTMLElement {
  const button = iconButton('light', 'Theme', () => settings.set({ theme: NEXT_THEME[settings.values.theme] }))
  settings.watch(({ theme }) => {
    document.documentElement.dataset.theme = theme
    button.title = button.ariaLabel = `Theme of this app: ${theme}`
    refill(button, icon(theme === 'system' ? 'desktop' : theme))
  })
  return button
}

/** The sections, and the searchable list of the open one. */
export class Sidebar {
  readonly element: HTMLElement
  readonly search = h('input', { type: 'search', autocomplete: 'off', spellcheck: 'false' })
  readonly #name = h('strong')
  readonly #sections = h('nav', { class: 'sections', 'aria-label': 'Sections' })
  readonly #list = h('nav', { class: 'list' })
  readonly #status = h('span', { class: 'status', role: 'status' })
  #items: ListItem[] = []
  #route: Route = { section: 'email' }

  constructor(settings: Settings, showShortcuts: () => void) {
    this.element = h(
      'aside',
      { class: 'sidebar' },
      h(
        'header',
        {},
        h('img', { src: '/__mail/app/favicon.svg', alt: 'Mailwright', width: 22, height: 22 }),
        this.#name,
      ),
      this.#sections,
      h('label', { class: 'search' }, icon('search'), this.search, h('kbd', { 'aria-hidden': 'true' }, '/')),
      this.#list,
      h('footer', {}, this.#status, themeButton(settings), iconButton('keyboard', 'Shortcuts', showShortcuts, '?')),
    )
    this.search.addEventListener('input', () => this.#drawList())
    this.search.addEventListener('keydown', event => this.#onSearchKey(event))
    this.#list.addEventListener('keydown', event => {
      const step = { ArrowDown: 1, ArrowUp: -1 }[event.key]
      if (!step) return
      event.preventDefault()
      this.step(step)?.focus()
    })
  }

  show(name: string, items: ListItem[], route: Route): void {
    const previous = this.#route
    if (route.section !== previous.section) this.search.value = ''
    this.#items = items
    this.#route = route
    this.#name.textContent = name
    const title = SECTION_NAMES[route.section]
    this.search.placeholder = this.search.ariaLabel = `Search ${title.toLowerCase()}`
    this.#list.ariaLabel = title
    const links = (Object.keys(SECTION_NAMES) as Section[]).map(section => {
      const current = section === route.section && 'true'
      return h('a', { href: hrefOf({ section, item: undefined }), 'aria-current': current }, SECTION_NAMES[section])
    })
    refill(this.#sections, ...links)
    this.#drawList()
    if (route.item !== previous.item) this.#list.querySelector('[aria-current]')?.scrollIntoView({ block: 'nearest' })
  }

  showConnection(isUp: boolean): void {
    this.#status.classList.toggle('down', !isUp)
    fill(this.#status, isUp ? 'Live' : 'Disconnected')
  }

  /** Opens the next or the previous item of those that are listed. */
  step(by: number): HTMLElement | undefined {
    const links = [...this.#list.querySelectorAll('a')]
    const current = links.findIndex(link => link.getAttribute('href') === hrefOf({ item: currentRoute().item }))
    const next = links[current === -1 ? 0 : current + by]
    next?.click()
    return next
  }

  #onSearchKey(event: KeyboardEvent): void {
    if (event.key === 'ArrowDown' || event.key === 'ArrowUp') {
      event.preventDefault()
      this.step(event.key === 'ArrowDown' ? 1 : -1)
    } else if (event.key === 'Enter') {
      const link = this.#list.querySelector<HTMLElement>('[aria-current]') ?? this.#list.querySelector('a')
      link?.click()
      link?.focus()
    } else if (event.key === 'Escape' && !this.search.value) this.search.blur()
  }

  #drawList(): void {
    const words = fold(this.search.value).split(/\s+/)
    const matching = this.#items.filter(({ id, label, detail = '' }) => {
      const text = fold(`${id} ${label} ${detail}`)
      return words.every(word => text.includes(word))
    })
    const tabStop = matching.find(({ id }) => id === this.#route.item) ?? matching[0]
    const rows = matching.flatMap(({ id, label, group, detail }, index) => {
      const link = { href: hrefOf({ item: id }), title: label, 'aria-current': id === this.#route.item && 'page' }
      // The list is one stop for the Tab key, however long it is.
      const tabindex = id === tabStop?.id ? 0 : -1
      return [
        group !== (matching[index - 1]?.group ?? '') && h('h2', { title: group }, group),
        h('a', { ...link, tabindex }, h('span', {}, label), detail && h('small', {}, detail)),
      ]
    })
    const hadFocus = this.#list.contains(document.activeElement)
    const hasNoMatch = !matching.length && this.#items.length > 0
    refill(this.#list, ...rows, hasNoMatch && h('p', {}, `Nothing matches “${this.search.value.trim()}”.`))
    if (hadFocus) this.#list.querySelector<HTMLElement>('[tabindex="0"]')?.focus()
  }
}
