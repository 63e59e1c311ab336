import type { ProjectView } from '../../protocol.ts'
import type { Route } from '../route.ts'
import type { ListItem } from '../sidebar.ts'

/** One section of the app. It fills the shared viewer, and brings its own buttons and side panel. */
export interface Page {
  readonly actions: HTMLElement
  readonly panel?: HTMLElement
  list(project: ProjectView, route: Route): Promise<ListItem[]>
  /** What to say when the list is empty. */
  explainEmpty(): HTMLElement
  /** Fetches the item. The result draws it, and is dropped if the route has changed meanwhile. */
  load(item: string, route: Route, project: ProjectView): Promise<() => void>
}
