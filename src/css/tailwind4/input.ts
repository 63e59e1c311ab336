import { atRule, type Container, root as createRoot, parse, type Root, rule } from 'postcss'
import { type Files, inlineImports } from '../imports.ts'
import type { Look } from '../look.ts'
import { parseCss } from '../read-sheet.ts'
import { EMAIL_THEME, findEntry } from './entries.ts'

/** Layers that mark, in Tailwind's output, the theme's variables and the rules made from classes. */
export const THEME_LAYER = 'mailwright-theme'
export const GENERATED_LAYER = 'mailwright-generated'

export interface Input {
  sheet: Root
  /** Desktop-first breakpoints, as the `screens` of a Tailwind config. */
  screens: Record<string, { min: string } | { max: string }>
}

const DEFINITIONS = /^(theme|utility|custom-variant|plugin|config)$/
const ROOT_FONT_SIZE = 16

function rethrow(error: unknown): never {
  throw error
}

function hasAtRule(sheet: Root, name: string): boolean {
  return sheet.walkAtRules(name, () => false) === false
}

/** Leaves what defines the theme, the utilities and the variants, and nothing that prints. */
function keepDefinitions(container: Container): void {
  container.each(node => {
    if (node.type === 'atrule' && /^(media|layer)$/.test(node.name) && node.nodes) keepDefinitions(node)
    else if (node.type !== 'atrule' || !DEFINITIONS.test(node.name)) node.remove()
  })
}

function usePixels(sheet: Root): void {
  sheet.walkAtRules('theme', theme =>
    theme.walkDecls(declaration => {
      declaration.value = declaration.value.replace(
        /(?<![\w./-])(-?\d*\.?\d+)rem\b/g,
        (_, size) => `${size * ROOT_FONT_SIZE}px`,
      )
    }),
  )
}

/** Tailwind reads `--breakpoint-*` as minimum widths. Only a config can give maximum ones their place among the variants. */
function takeScreens(sheet: Root): Input['screens'] {
  const widths = new Map<string, string>()
  sheet.walkAtRules('theme', theme =>
    theme.walkDecls(/^--breakpoint-/, declaration => {
      const name = declaration.prop.slice('--breakpoint-'.length)
      if (name === '*') return widths.clear()
      if (declaration.value === 'initial') widths.delete(name)
      else widths.set(name, declaration.value)
      declaration.remove()
    }),
  )
  const inPixels = (width: string): number => Number.parseFloat(width) * (width.endsWith('em') ? ROOT_FONT_SIZE : 1)
  const falling = [...widths].sort(([, a], [, b]) => inPixels(b) - inPixels(a))
  return Object.fromEntries([
    ...falling.toReversed().map(([name, width]) => [`min-${name}`, { min: `${inPixels(width) + 1}px` }]),
    ...falling.flatMap(([name, max]) => [name, `max-${name}`].map(variant => [variant, { max }])),
  ])
}

/** Tailwind's `container` grows from breakpoint to breakpoint, and would override a class that many emails have. */
function replaceContainer(sheet: Root): void {
  sheet.append('@source not inline("container");')
  sheet.walkAtRules('utility', utility => {
    if (utility.params === 'container')
      utility.replaceWith(rule({ selector: '.container' }).append(utility.nodes ?? []))
  })
}

/**
 * Makes Tailwind's input for `sources[own]`. The `<style>` tags of an email share one theme, so the other sources add
 * their definitions. Where none of them imports Tailwind, the first gets the email theme.
 */
export function prepareInput(sources: readonly Look[], own: number, files: Files): Input {
  const sheets = sources.map(({ css, from }) => parseCss(css, from, rethrow))
  const entries: string[] = []
  const inline = (sheet: Root): void =>
    inlineImports(sheet, files, (name, rule) => {
      const entry = findEntry(name, rule)
      if (entry) entries.push(entry.file)
      return entry
    })
  sheets.forEach(inline)
  if (!entries.length) {
    const implied = parse('@import "mailwright/tailwind";')
    inline(implied)
    if (sheets.some(sheet => hasAtRule(sheet, 'tailwind'))) keepDefinitions(implied)
    sheets[sources.findIndex(({ isVersion4 }) => isVersion4)]?.prepend(implied.nodes)
  }
  for (const sheet of sheets) if (sheet !== sheets[own]) keepDefinitions(sheet)

  // `static` makes Tailwind print the whole theme, and it does so in the place of the first `@theme`.
  const everything = atRule({ name: 'media', params: 'theme(static)' })
  everything.append(`@layer ${THEME_LAYER} { @theme {} }`, ...sheets.flatMap(sheet => [...sheet.nodes]))
  const sheet = createRoot().append(everything)
  const directives: Container[] = []
  sheet.walkAtRules('tailwind', directive => {
    if (!directive.params.startsWith('utilities')) directive.remove()
    else directives.push(directive)
  })
  for (const directive of directives) {
    const marker = atRule({ name: 'layer', params: GENERATED_LAYER })
    directive.replaceWith(marker)
    marker.append(directive)
  }
  sheet.walkAtRules('screen', screen => void screen.assign({ name: 'variant' }))
  usePixels(sheet)
  if (!entries.includes(EMAIL_THEME)) return { sheet, screens: {} }
  replaceContainer(sheet)
  return { sheet, screens: takeScreens(sheet) }
}
