import { group, iconButton, setPressed } from '../controls.ts'
import { fill, h } from '../dom.ts'
import { icon } from '../icons.ts'
import { PHONE_WIDTH, type Preferences, type Settings } from '../settings.ts'
import { clampWidth, MAX_WIDTH, MIN_WIDTH } from './canvas.ts'

export const TABS = { preview: 'Preview', source: 'Source', html: 'HTML', text: 'Text' }
export const SCHEMES = { light: 'Light scheme', dark: 'Dark scheme', inverted: 'Forced inversion' }
const FEEDBACK_MS = 1500

export interface TextFile {
  name: string
  text: string
}

export function createTabs(settings: Settings): HTMLElement {
  const names = Object.keys(TABS) as Preferences['tab'][]
  const tabs = names.map(tab =>
    h('button', { type: 'button', role: 'tab', onclick: () => settings.set({ tab }) }, TABS[tab]),
  )
  settings.watch(({ tab }) => {
    for (const [index, element] of tabs.entries()) {
      element.setAttribute('aria-selected', String(names[index] === tab))
      element.tabIndex = names[index] === tab ? 0 : -1
    }
  })
  const onkeydown = ({ key }: KeyboardEvent): void => {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[key]
    const next = step && tabs.at((names.indexOf(settings.values.tab) + step) % tabs.length)
    if (!next) return
    next.click()
    next.focus()
  }
  return h('div', { class: 'tabs', role: 'tablist', 'aria-label': 'View', onkeydown }, ...tabs)
}

export function createPreviewTools(settings: Settings) {
  const desktop = iconButton('desktop', 'Desktop', () => settings.set({ width: 0 }), 'M')
  const phone = iconButton('phone', 'Phone', () => settings.set({ width: PHONE_WIDTH }), 'M')
  const width = h('input', { type: 'number', min: MIN_WIDTH, max: MAX_WIDTH, 'aria-label': 'Width in pixels' })
  width.addEventListener('change', () => settings.set({ width: width.value ? clampWidth(width.valueAsNumber) : 0 }))
  const unit = h('span')
  const schemes = (Object.keys(SCHEMES) as Preferences['scheme'][]).map(
    scheme => [scheme, iconButton(scheme, SCHEMES[scheme], () => settings.set({ scheme }), 'D')] as const,
  )
  const images = iconButton('imagesOff', 'Images off', () => settings.toggle('imagesOff'), 'I')
  const outlook = h(
    'button',
    {
      type: 'button',
      class: 'button',
      title: 'Show the markup for Outlook (O)',
      onclick: () => settings.toggle('outlook'),
    },
    'Outlook',
  )
  settings.watch(values => {
    setPressed(desktop, values.width === 0)
    setPressed(phone, values.width === PHONE_WIDTH)
    for (const [scheme, button] of schemes) setPressed(button, scheme === values.scheme)
    setPressed(images, values.imagesOff)
    setPressed(outlook, values.outlook)
  })
  const element = h(
    'div',
    { class: 'tools' },
    h('label', { class: 'width' }, width, unit),
    group('Width', desktop, phone),
    group('Colours', ...schemes.map(([, button]) => button)),
    group('Client', images, outlook),
  )
  const showWidth = (pixels: number, scale: number): void => {
    width.value = String(pixels)
    unit.textContent = scale < 1 ? `px at ${Math.round(scale * 100)}%` : 'px'
  }
  return { element, showWidth }
}

async function copyText(text: string): Promise<void> {
  if (navigator.clipboard) return navigator.clipboard.writeText(text)
  // Under `--host` the page is no secure context, and has only the old way.
  const area = document.body.appendChild(h('textarea', {}, text))
  area.select()
  const isCopied = document.execCommand('copy')
  area.remove()
  if (!isCopied) throw new Error('The browser refused.')
}

function download({ name, text }: TextFile): void {
  const href = URL.createObjectURL(new Blob([text], { type: 'application/octet-stream' }))
  h('a', { href, download: name }).click()
  setTimeout(() => URL.revokeObjectURL(href), 10_000)
}

export function createCodeTools(currentFile: () => TextFile): HTMLElement {
  const copy = h('button', { type: 'button', class: 'button outlined', 'aria-live': 'polite' }, icon('copy'), 'Copy')
  copy.addEventListener('click', async () => {
    await copyText(currentFile().text).then(
      () => fill(copy, icon('check'), 'Copied'),
      () => fill(copy, icon('error'), 'Not copied'),
    )
    setTimeout(() => fill(copy, icon('copy'), 'Copy'), FEEDBACK_MS)
  })
  const save = h('button', { type: 'button', class: 'button outlined', onclick: () => download(currentFile()) })
  fill(save, icon('download'), 'Download')
  return h('div', { class: 'tools' }, copy, save)
}
