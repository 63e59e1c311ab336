import type { InlineOptions } from '../project/config.ts'
import { requirePackage } from '../project/require.ts'
import { type Declaration, printDeclarations } from '../syntax/declarations.ts'
import { hasToken } from '../syntax/shield.ts'
import { mayBeSkipped } from './sheet.ts'
import { mapUrls, withUnitlessZeros } from './values.ts'

interface Client {
  widthElements: string[]
  heightElements: string[]
  styleToAttribute: Record<string, string>
  inlineDocument($: unknown, css: string, options: object): void
}

// This is juice without cheerio: it works on our tree, and each client has its own settings where juice's are global.
const createClient: (client: object) => Client = requirePackage('juice/lib/inline.js')

const PLAIN_VALUE = /^[\w #%.,-]+$/
const PLAIN_PROPERTY = /^(?!content$|counter-)-?[a-z][a-z-]*$/

/** The overridden declarations that stay: each with a foreign tag, and the fallbacks of a value that may be skipped. */
function overriddenToKeep(groups: readonly Declaration[][]): Set<Declaration> {
  const kept = new Set<Declaration>()
  const stronger = new Map<string, Declaration>()
  for (const group of groups.toReversed()) {
    for (const declaration of group) {
      const winner = stronger.get(declaration.property)
      if (!winner || winner.value === declaration.value) continue
      if (mayBeSkipped(winner) || hasToken(declaration.value)) kept.add(declaration)
    }
    for (const declaration of group.toReversed()) {
      const winner = stronger.get(declaration.property)
      if (!winner || mayBeSkipped(winner)) stronger.set(declaration.property, declaration)
    }
  }
  return kept
}

/**
 * Has juice merge an element's declarations into its `style` and presentational attributes. `groups` run from the
 * weakest to the strongest; within one, a repeated property is a fallback and stays. juice edits values as text, so it
 * gets a stand-in for anything but plain words.
 */
export function mergeWithJuice(
  tag: string,
  groups: readonly Declaration[][],
  options: InlineOptions,
): Record<string, string> {
  if (!groups.length) return { style: '' }
  const originals: Declaration[] = []
  const kept = overriddenToKeep(groups)
  const standIn = (declaration: Declaration): string => {
    const { property, value, important } = declaration
    const id = originals.push(declaration) - 1
    // Under a name of its own, nothing overrides it.
    if (!property || kept.has(declaration)) return `x--${id}: @${id}`
    const name = PLAIN_PROPERTY.test(property) ? property : `x-${Buffer.from(property).toString('hex')}`
    return `${name}: ${name === property && !important && !declaration.spelling && PLAIN_VALUE.test(value) ? value : `@${id}`}`
  }
  const css = groups.map(group => `* {\n${group.map(standIn).join(';\n')}\n}`).join('\n')

  const attributes: Record<string, string> = {}
  const element = { name: tag }
  const selection = {
    each: (visit: (this: object) => void) => visit.call(element),
    attr: (name: string, value?: string) => value && Object.assign(attributes, { [name]: value }),
  }
  const client = createClient({})
  client.widthElements = (options.widthElements ?? ['img', 'video']).map(name => name.toUpperCase())
  client.heightElements = (options.heightElements ?? ['img', 'video']).map(name => name.toUpperCase())
  client.styleToAttribute = options.styleToAttribute ?? {}
  client.inlineDocument(() => selection, css, {
    applyWidthAttributes: options.applyWidthAttributes ?? true,
    applyHeightAttributes: options.applyHeightAttributes ?? true,
    applyAttributesTableElements: options.applyAttributesTableElements ?? true,
    inlineDuplicateProperties: options.inlineDuplicateProperties,
  })

  const { style = '', ...others } = attributes
  const original = (value: string): Declaration | undefined =>
    value.startsWith('@') ? originals[Number(value.slice(1))] : undefined
  const merged = [...style.matchAll(/([^\s:]+): ([^;]*);/g)].map(
    ([, property = '', value = '']) => original(value) ?? { property, value, important: false },
  )
  const result: Record<string, string> = { style: printStyle(merged, options) }
  for (const [name, text] of Object.entries(others)) {
    const value = attributeValue(original(text)?.value ?? text)
    if (value !== undefined) result[name] = value
  }
  return result
}

function attributeValue(css: string): string | undefined {
  if (/gradient\(/i.test(css)) return undefined
  let value = css
  mapUrls(css, url => {
    value = url
    return url
  })
  return value
}

function printStyle(declarations: readonly Declaration[], options: InlineOptions): string {
  if (options.preferUnitlessValues === false) return `${printDeclarations(declarations)};`
  return printDeclarations(declarations.map(one => ({ ...one, value: withUnitlessZeros(one.property, one.value) })))
}
