/** How this person likes to look at emails. It outlives the page. */
export interface Preferences {
  theme: 'system' | 'light' | 'dark'
  tab: 'preview' | 'source' | 'html' | 'text'
  /** In pixels; 0 is a desktop, as wide as there is room. */
  width: number
  scheme: 'light' | 'dark' | 'inverted'
  imagesOff: boolean
  outlook: boolean
  panel: 'none' | 'checks' | 'input'
  recipient: string
}

export const PHONE_WIDTH = 375
const STORAGE_KEY = 'mailwright.preview.v1'

function stored(): Partial<Preferences> {
  try {
    return JSON.parse(localStorage.getItem(STORAGE_KEY) ?? '{}')
  } catch {
    return {}
  }
}

export class Settings {
  values: Readonly<Preferences> = {
    theme: 'system',
    tab: 'preview',
    width: innerWidth < 600 ? PHONE_WIDTH : 0,
    scheme: 'light',
    imagesOff: false,
    outlook: false,
    panel: 'none',
    recipient: '',
    ...stored(),
  }
  readonly #listeners: ((values: Preferences) => void)[] = []

  set(changes: Partial<Preferences>): void {
    this.values = { ...this.values, ...changes }
    for (const listener of this.#listeners) listener(this.values)
    try {
      localStorage.setItem(STORAGE_KEY, JSON.stringify(this.values))
    } catch {
      // Storage may be forbidden, and the settings then last as long as the page.
    }
  }

  toggle(key: 'imagesOff' | 'outlook'): void {
    this.set({ [key]: !this.values[key] })
  }

  /** Calls `listener` now, and after each change. */
  watch(listener: (values: Preferences) => void): void {
    this.#listeners.push(listener)
    listener(this.values)
  }
}
