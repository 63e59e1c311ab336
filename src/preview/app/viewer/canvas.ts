import { h } from '../dom.ts'
import type { Settings } from '../settings.ts'

export const MIN_WIDTH = 240
export const MAX_WIDTH = 2000
/** Wider than the breakpoints of emails. With less room than this, a desktop is drawn smaller. */
const NARROWEST_DESKTOP = 680

export function clampWidth(width: number): number {
  return Math.round(Math.min(MAX_WIDTH, Math.max(MIN_WIDTH, width)))
}

interface CanvasParts {
  settings: Settings
  /** What stands above and below the email. */
  top: HTMLElement[]
  bottom: HTMLElement
  frame: HTMLIFrameElement
  onResize(width: number, scale: number): void
}

/** The surface that the email lies on, at the chosen width, with a handle on each side. */
export function createCanvas({ settings, top, bottom, frame, onResize }: CanvasParts): HTMLElement {
  let width = 0
  const handles = [-1, 1].map(createHandle)
  const sheet = h('div', { class: 'sheet' }, ...top, h('div', { class: 'viewport' }, frame), bottom)
  const holder = h('div', { class: 'holder' }, sheet, ...handles)
  const canvas = h('div', { class: 'canvas' }, holder)
  let room = 0

  function layOut(): void {
    if (!room) return
    width = settings.values.width || Math.max(room, NARROWEST_DESKTOP)
    const scale = Math.min(1, room / width)
    holder.style.width = `${width * scale}px`
    Object.assign(frame.style, { width: `${width}px`, height: `${100 / scale}%`, scale: String(scale) })
    for (const handle of handles) handle.setAttribute('aria-valuenow', String(width))
    onResize(width, scale)
  }

  function createHandle(side: number): HTMLElement {
    const handle = h('div', {
      class: `handle ${side < 0 ? 'left' : 'right'}`,
      role: 'slider',
      tabindex: side < 0 ? -1 : 0,
      'aria-hidden': side < 0 && 'true',
      'aria-label': 'Resize the email',
      'aria-valuemin': MIN_WIDTH,
      'aria-valuemax': MAX_WIDTH,
    })
    handle.addEventListener('pointerdown', down => {
      down.preventDefault()
      const startWidth = holder.offsetWidth
      handle.setPointerCapture(down.pointerId)
      // The email is centred, so it grows on both sides.
      handle.onpointermove = ({ clientX }) =>
        settings.set({ width: clampWidth(Math.min(room, startWidth + 2 * side * (clientX - down.clientX))) })
    })
    handle.addEventListener('lostpointercapture', () => {
      handle.onpointermove = null
    })
    handle.addEventListener('keydown', ({ key }) => {
      const step = { ArrowLeft: -10, ArrowDown: -10, ArrowRight: 10, ArrowUp: 10 }[key]
      if (step) settings.set({ width: clampWidth(width + step) })
    })
    return handle
  }

  new ResizeObserver(([entry]) => {
    room = Math.floor(entry?.contentRect.width ?? 0)
    layOut()
  }).observe(canvas)
  settings.watch(({ scheme }) => {
    sheet.dataset.scheme = scheme
    layOut()
  })
  return canvas
}
