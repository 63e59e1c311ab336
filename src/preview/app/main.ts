import { App } from './app.ts'
import { followChanges } from './changes.ts'

const app = new App()
document.body.prepend(app.element)
addEventListener('hashchange', app.refresh)
followChanges(
  change => app.notice(change),
  isUp => app.sidebar.showConnection(isUp),
)
// A tab that opens in the background does not connect yet.
if (document.hidden) void app.refresh()
