import { createRequire } from 'node:module'
import { requirePackage, resolvePackage } from '../project/require.ts'

const PALETTE = 'tailwindcss/lib/util/flattenColorPalette.js'

function flattenColours(colours: object | null | undefined): Record<string, unknown> {
  const flat: Record<string, unknown> = Object.create(null)
  for (const [name, value] of Object.entries(colours ?? {})) {
    if (typeof value !== 'object') flat[name] = value
    else {
      for (const [shade, colour] of Object.entries(flattenColours(value))) {
        flat[shade === 'DEFAULT' ? name : `${name}-${shade}`] = colour
      }
    }
  }
  return flat
}

/** Tailwind's own gives the same, but makes an object for each colour, which is a fifth of its start-up. */
function useFasterPalette(): void {
  const { cache } = createRequire(import.meta.url)
  const file = resolvePackage(PALETTE)
  if (cache[file]) return
  requirePackage(PALETTE)
  Object.assign(cache[file] ?? {}, { exports: { __esModule: true, default: flattenColours } })
}

/**
 * Tailwind's PostCSS plugin scans files from the working directory and keeps its state in the module. The parts behind
 * it do neither. Version 3.4 is finished, so their paths are stable.
 */
export function internal(name: string): ReturnType<typeof requirePackage> {
  useFasterPalette()
  return requirePackage(`tailwindcss/lib/${name}.js`)
}
