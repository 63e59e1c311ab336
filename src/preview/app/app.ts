import type { Change, ProjectView } from '../protocol.ts'
import { call } from './api.ts'
import { oneAtATime } from './changes.ts'
import { createPicker, emptyState, iconButton } from './controls.ts'
import { h } from './dom.ts'
import { ComponentPage } from './pages/component-page.ts'
import { EmailPage } from './pages/email-page.ts'
import { MessagePage } from './pages/message-page.ts'
import type { Page } from './pages/page.ts'
import { currentRoute, go, hrefOf, type Route, type Section } from './route.ts'
import { PHONE_WIDTH, type Preferences, Settings } from './settings.ts'
import { createShortcutsDialog, runShortcut, type Shortcut } from './shortcuts.ts'
import { type ListItem, SECTION_NAMES, Sidebar } from './sidebar.ts'
import { SCHEMES, TABS } from './viewer/toolbar.ts'
import { Viewer } from './viewer/viewer.ts'

interface Listing {
  /** The section and environment that it is for. */
  key: string
  project: ProjectView
  items: ListItem[]
}

/** Keeps the page in step with the route and with the project's files. */
export class App {
  readonly element: HTMLElement
  readonly sidebar: Sidebar
  readonly refresh = oneAtATime(() => this.#update())
  readonly #settings = new Settings()
  readonly #viewer: Viewer
  readonly #emails: EmailPage
  readonly #pages: Record<Section, Page>
  readonly #title = h('h1')
  readonly #env = createPicker('Environment', env => go({ env }))
  readonly #lastOpen: Partial<Record<Section, string>> = {}
  #listing: Listing | undefined
  #isListingStale = false

  constructor() {
    const shortcuts = this.#shortcuts(() => help.showModal())
    const help = createShortcutsDialog(shortcuts)
    const onKey = (event: KeyboardEvent): void => runShortcut(shortcuts, event)
    document.addEventListener('keydown', onKey)
    this.#viewer = new Viewer(this.#settings, onKey)
    this.sidebar = new Sidebar(this.#settings, () => help.showModal())
    this.#emails = new EmailPage(this.#settings, this.#viewer, this.refresh)
    this.#pages = {
      email: this.#emails,
      component: new ComponentPage(this.#viewer, this.refresh),
      message: new MessagePage(this.#viewer),
    }

    const pages = Object.values(this.#pages)
    const menu = iconButton('menu', 'Show the list', () => {
      this.#showDrawer(true)
      this.sidebar.element.querySelector<HTMLElement>('.list [tabindex="0"]')?.focus()
    })
    menu.classList.add('menu')
    const header = h('header', {}, menu, this.#title, this.#env.element, ...pages.map(page => page.actions))
    const workspace = h('div', { class: 'workspace' }, this.#viewer.element, ...pages.map(page => page.panel))
    const scrim = h('div', { class: 'scrim', onclick: () => this.#showDrawer(false) })
    this.element = h('div', { class: 'app' }, this.sidebar.element, scrim, h('main', {}, header, workspace))
    this.#activate(undefined)
    this.element.addEventListener('keydown', ({ key }) => key === 'Escape' && this.#showDrawer(false))
    this.sidebar.element.addEventListener('click', ({ target }) => {
      if ((target as Element).closest('.list a')) this.#showDrawer(false)
    })
  }

  notice({ hasAssets, affectsLists }: Change): void {
    if (hasAssets) this.#viewer.forgetAssets()
    this.#isListingStale ||= affectsLists
    void this.refresh()
  }

  async #update(): Promise<void> {
    this.element.ariaBusy = 'true'
    try {
      const listing = await this.#list(currentRoute())
      if (listing) await this.#open(listing)
    } finally {
      this.element.ariaBusy = 'false'
    }
  }

  async #list(route: Route): Promise<Listing | undefined> {
    const key = `${route.section} ${route.env}`
    if (this.#listing?.key === key && !this.#isListingStale) return this.#listing
    this.#isListingStale = false
    const answer = await call('project', { env: route.env })
    if (answer.ok) {
      this.#listing = { key, project: answer.value, items: await this.#pages[route.section].list(answer.value, route) }
    } else {
      this.#listing = undefined
      this.#viewer.showErrors(answer.notes, route.item)
    }
    return this.#listing
  }

  async #open({ key, project, items }: Listing): Promise<void> {
    const { section, env, item: asked } = currentRoute()
    if (key !== `${section} ${env}`) return
    const page = this.#pages[section]
    const id = asked ?? (items.find(one => one.id === this.#lastOpen[section]) ?? items[0])?.id
    if (id !== asked) history.replaceState(null, '', hrefOf({ item: id }))
    this.#lastOpen[section] = id
    const [route, hash] = [currentRoute(), location.hash]
    this.sidebar.show(project.name, items, route)
    this.#env.show({ options: section === 'message' ? [] : project.envs, chosen: env ?? project.env })
    const label = items.find(one => one.id === id)?.label ?? id
    this.#title.textContent = label ?? SECTION_NAMES[section]
    this.#title.title = id ?? ''
    document.title = `${label ?? project.name} · Mailwright`

    if (id === undefined || !items.some(one => one.id === id)) {
      this.#activate(undefined)
      if (project.notes.length) return this.#viewer.showErrors(project.notes, id)
      const gone = emptyState('search', 'Not found', h('code', {}, id), ' is not in the list. It may have been moved.')
      return this.#viewer.showNothing(items.length ? gone : page.explainEmpty())
    }
    const draw = await page.load(id, route, project)
    if (hash !== location.hash) return
    this.#activate(page)
    draw()
  }

  #activate(active: Page | undefined): void {
    for (const page of Object.values(this.#pages)) {
      for (const part of [page.actions, page.panel]) part?.classList.toggle('inactive', page !== active)
    }
  }

  #showDrawer(isOpen: boolean): void {
    this.element.classList.toggle('drawer-open', isOpen)
  }

  #shortcuts(showHelp: () => void): Shortcut[] {
    const settings = this.#settings
    const tabs = Object.keys(TABS) as Preferences['tab'][]
    const schemes = Object.keys(SCHEMES) as Preferences['scheme'][]
    const nextScheme = () => schemes[(schemes.indexOf(settings.values.scheme) + 1) % schemes.length]
    const onEmail = (run: () => void) => () => currentRoute().section === 'email' && run()
    const search = (): void => {
      this.#showDrawer(true)
      this.sidebar.search.focus()
      this.sidebar.search.select()
    }
    return [
      { keys: ['/'], does: 'Search', run: search },
      { keys: ['J', 'K'], does: 'Next, previous in the list', run: index => this.sidebar.step(index ? -1 : 1) },
      {
        keys: ['1', '2', '3', '4'],
        does: 'Preview, source, HTML, text',
        run: index => settings.set({ tab: tabs[index] }),
      },
      {
        keys: ['M'],
        does: 'Desktop or phone',
        run: () => settings.set({ width: settings.values.width ? 0 : PHONE_WIDTH }),
      },
      { keys: ['D'], does: 'Light, dark or inverted', run: () => settings.set({ scheme: nextScheme() }) },
      { keys: ['I'], does: 'Images off', run: () => settings.toggle('imagesOff') },
      { keys: ['O'], does: 'Outlook’s markup', run: () => settings.toggle('outlook') },
      { keys: ['C'], does: 'Checks', run: onEmail(() => this.#emails.togglePanel('checks')) },
      { keys: ['E'], does: 'Edit the sample input', run: onEmail(() => this.#emails.togglePanel('input')) },
      { keys: ['S'], does: 'Send a test', run: onEmail(() => this.#emails.openSendDialog()) },
      { keys: ['?'], does: 'These shortcuts', run: showHelp },
    ]
  }
}
