/** What is open. It is kept in the URL's fragment, so that it can be bookmarked and gone back to. */
export interface Route {
  section: Section
  /** An email's path, a component's name, or a message's id. */
  item?: string
  env?: string
  locale?: string
  entry?: string
  /** A component's help page. */
  page?: string
}

const SECTIONS = ['email', 'component', 'message'] as const
const OPTIONS = ['env', 'locale', 'entry', 'page'] as const

export type Section = (typeof SECTIONS)[number]

export function currentRoute(): Route {
  const query = new URLSearchParams(location.hash.slice(1))
  const section = SECTIONS.find(name => query.has(name)) ?? 'email'
  const route: Route = { section, item: query.get(section) || undefined }
  for (const name of OPTIONS) route[name] = query.get(name) ?? undefined
  return route
}

/** The link to the current route with some changes. */
export function hrefOf(changes: Partial<Route>): string {
  const route = { ...currentRoute(), ...('item' in changes && { entry: undefined, page: undefined }), ...changes }
  const query = new URLSearchParams({ [route.section]: route.item ?? '' })
  for (const name of OPTIONS) if (route[name]) query.set(name, route[name])
  return `#${query.toString().replaceAll('%2F', '/')}`
}

export function go(changes: Partial<Route>): void {
  location.hash = hrefOf(changes)
}
