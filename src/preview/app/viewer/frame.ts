import { oneAtATime } from '../changes.ts'
import { h } from '../dom.ts'
import { morph } from '../morph.ts'

/** Without `allow-scripts` nothing in an email runs. The shared origin only lets this page reach in. */
const SANDBOX = 'allow-same-origin allow-popups allow-popups-to-escape-sandbox'

interface Version {
  email: Document
  /** Tells a new version of an email from another email. */
  identity: string
  onShown?(page: Document): void
}

function followAnchor(event: MouseEvent): void {
  const link = (event.target as Element).closest('a[href^="#"]')
  if (!link) return
  event.preventDefault()
  const name = CSS.escape(link.getAttribute('href')?.slice(1) ?? '')
  if (name) link.ownerDocument.querySelector(`#${name}, a[name=${name}]`)?.scrollIntoView()
}

/** The sandboxed frame. A new version of the same email is patched in, so the scroll position holds. */
export class Frame {
  readonly element = h('iframe', { title: 'Email', sandbox: SANDBOX })
  readonly #onKey: (event: KeyboardEvent) => void
  readonly #update = oneAtATime(() => this.#draw())
  #wanted: Version | undefined
  #identity = ''
  #doctype: string | undefined

  constructor(onKey: (event: KeyboardEvent) => void) {
    this.#onKey = onKey
  }

  show(version: Version): void {
    this.#wanted = version
    void this.#update()
  }

  /** Makes the next version start from a blank page, which fetches its images again. */
  forgetAssets(): void {
    this.#doctype = undefined
  }

  async #draw(): Promise<void> {
    if (!this.#wanted) return
    const { email, identity, onShown } = this.#wanted
    this.#wanted = undefined
    const isSame = identity === this.#identity
    const { scrollX = 0, scrollY = 0 } = (isSame && this.element.contentWindow) || {}
    const doctype = email.doctype ? new XMLSerializer().serializeToString(email.doctype) : ''
    const startsBlank = !isSame || doctype !== this.#doctype || !this.element.contentDocument
    this.#identity = identity
    this.#doctype = doctype
    if (startsBlank) await this.#blank(doctype)

    const page = this.element.contentDocument
    if (!page) return
    morph(page.documentElement, email.documentElement)
    onShown?.(page)
    const restore = (): void => page.defaultView?.scrollTo({ left: scrollX, top: scrollY, behavior: 'instant' })
    restore()
    // Until its images have their sizes, the page may be too short for the old position.
    if (page.defaultView?.scrollY !== scrollY && startsBlank) {
      void Promise.allSettled([...page.images].map(image => image.decode())).then(restore)
    }
  }

  async #blank(doctype: string): Promise<void> {
    // A frame that is put back into the page starts anew, and adds nothing to the browser's history.
    const parent = this.element.parentNode
    this.element.remove()
    this.element.src = '/__mail/frame'
    await new Promise(resolve => {
      this.element.addEventListener('load', resolve, { once: true })
      parent?.append(this.element)
    })
    const page = this.element.contentDocument
    // The doctype decides how tables and images are laid out, and only the parser can set it.
    page?.open().write(doctype)
    page?.close()
    page?.addEventListener('keydown', this.#onKey)
    page?.addEventListener('click', followAnchor)
  }
}
