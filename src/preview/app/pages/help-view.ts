import type { HelpPage } from '../../protocol.ts'
import { emptyState } from '../controls.ts'
import { type Child, fill, h } from '../dom.ts'
import { hrefOf } from '../route.ts'
import { codeLines } from '../viewer/code.ts'

function article({ html }: HelpPage): HTMLElement {
  const element = h('article', { class: 'prose' })
  // The server makes this from Markdown with raw HTML turned off.
  element.innerHTML = html
  for (const link of element.querySelectorAll('a')) {
    const target = new URLSearchParams(/^#(component=.*)/.exec(link.getAttribute('href') ?? '')?.[1])
    const [item, page] = [target.get('component'), target.get('page')]
    if (item && page) link.href = hrefOf({ item, page })
    else link.target = '_blank'
  }
  for (const code of element.querySelectorAll('pre > code.language-html')) fill(code, codeLines(code.textContent, true))
  return element
}

/** One help page of a component, under the list of them all. */
export function helpView(pages: HelpPage[], address: string, file: string | undefined): Child[] {
  if (!pages.length) {
    const name = h('code', {}, file?.replace(/^.*\/|\.[^.]+$/g, '').concat('.md'))
    return [
      emptyState('components', 'No help yet', 'Save ', name, ' beside the component. Its HTML blocks become examples.'),
    ]
  }
  const open = pages.find(page => page.address === address) ?? (address === '/' ? pages[0] : undefined)
  const links = pages.map(page =>
    h('a', { href: hrefOf({ page: page.address }), 'aria-current': page === open && 'page' }, page.title),
  )
  return [
    (links.length > 1 || !open) && h('nav', { class: 'help-pages', 'aria-label': 'Help pages' }, ...links),
    open ? article(open) : h('p', { class: 'about' }, `There is no help page ${address}.`),
  ]
}
