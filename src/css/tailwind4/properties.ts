import { list } from 'postcss'
import valueParser from 'postcss-value-parser'
import type { Declaration } from '../../syntax/declarations.ts'
import { type Lower, replaceFunctions } from '../values.ts'

export type Direction = 'ltr' | 'rtl'

const LOGICAL_SIDE = /^(.*?)-(inline|block)(?:-(start|end))?(-(?:width|style|color))?$/
const LOGICAL_BOXES = /^(margin|padding|border|inset|scroll-margin|scroll-padding)$/
const INTERPOLATION = /\bin (?:ok)?(?:lab|lch|srgb|hsl|hwb)(?:-linear)?(?: \w+ hue)?/

function sidesOf(axis: string, direction: Direction): [start: string, end: string] {
  if (axis === 'block') return ['top', 'bottom']
  return direction === 'rtl' ? ['right', 'left'] : ['left', 'right']
}

/** The physical properties for a logical one, with their values. */
function toPhysical(property: string, value: string, direction: Direction): [string, string][] {
  const sideAt = (axis: string, edge: string): string => sidesOf(axis, direction)[edge === 'start' ? 0 : 1]
  const [, box = '', axis = '', edge, aspect = ''] = LOGICAL_SIDE.exec(property) ?? []
  if (LOGICAL_BOXES.test(box)) {
    const nameOf = (side: string): string => (box === 'inset' ? side : `${box}-${side}${aspect}`)
    if (edge) return [[nameOf(sideAt(axis, edge)), value]]
    const [start = value, end = start] = box === 'border' && !aspect ? [value] : list.space(value)
    return sidesOf(axis, direction).map((side, index) => [nameOf(side), index ? end : start])
  }
  if (property === 'inset') {
    const [top = value, right = top, bottom = top, left = right] = list.space(value)
    return Object.entries({ top, right, bottom, left })
  }
  const [, row, column] = /^border-(start|end)-(start|end)-radius$/.exec(property) ?? []
  if (row && column) return [[`border-${sideAt('block', row)}-${sideAt('inline', column)}-radius`, value]]
  const [, aligned] = /^(?:text-align|float|clear):(?:inline-)?(start|end)$/.exec(`${property}:${value}`) ?? []
  if (aligned) return [[property, sideAt('inline', aligned)]]
  const sized = property.replace(/^(min-|max-)?inline-size$/, '$1width').replace(/^(min-|max-)?block-size$/, '$1height')
  return [[sized, value]]
}

/** Opaque colours as six hex digits, which is all that Outlook reads, and the others as `rgba()`. */
function withHexColours(value: string): string {
  return valueParser.stringify(valueParser(value).nodes, node => {
    if (node.type === 'function' && node.value === 'url') return valueParser.stringify(node)
    if (node.type === 'word' && /^#([\da-f]{3,4}|[\da-f]{8})$/i.test(node.value)) {
      const digits = node.value.length > 5 ? node.value.slice(1) : node.value.slice(1).replace(/./g, '$&$&')
      const [red, green, blue, alpha = 255] = (digits.match(/../g) ?? []).map(pair => Number.parseInt(pair, 16))
      if (alpha === 255) return `#${digits.slice(0, 6)}`
      return `rgba(${red}, ${green}, ${blue}, ${Number((alpha / 255).toFixed(3))})`
    }
    const channels = node.type === 'function' && /^rgb\((\d+), ?(\d+), ?(\d+)\)$/.exec(valueParser.stringify(node))
    if (!channels) return undefined
    const pairs = channels.slice(1).map(channel => Math.min(255, Number(channel)).toString(16).padStart(2, '0'))
    return `#${pairs.join('')}`
  })
}

/** Only the client knows `currentcolor`, so a mix of it cannot be worked out. Tailwind's own fallback is the same. */
function withoutOpenMixes(value: string): string {
  return replaceFunctions(value, node => {
    if (!/^(color-mix|oklab)$/.test(node.value)) return undefined
    return /(?<![\w-])(currentcolor|inherit)\b/i.exec(valueParser.stringify(node))?.[0]
  })
}

function withoutInterpolation(value: string): string {
  return value
    .replace(new RegExp(String.raw`(gradient\([^,]*?)\s*${INTERPOLATION.source}`, 'g'), '$1')
    .replace(/(gradient\()\s*,?\s*/g, '$1')
}

/** A value without `calc()` on constants and without recent colour syntax. */
export function lowerValue(value: string, lower: Lower): string {
  const oneLine = value.replace(/\s*\n\s*/g, ' ')
  if (!/[(#]/.test(oneLine)) return oneLine
  const finite = oneLine.replace(/calc\(infinity \* 1px\)/g, '9999px')
  return withHexColours(lower(withoutOpenMixes(withoutInterpolation(finite))))
}

function tidy(property: string, value: string): string {
  if (property === 'opacity' && /^[\d.]+%$/.test(value))
    return String(Number((Number.parseFloat(value) / 100).toFixed(4)))
  // Tailwind keeps five places in a shadow, and names its own variables among the things to animate.
  const isFiller = (part: string): boolean => part === '0 0 rgba(0, 0, 0, 0)' || part.startsWith('--tw-')
  if (property !== 'box-shadow' && property !== 'transition-property') return value
  const parts = list.comma(value).filter(part => !isFiller(part))
  return parts.join(', ') || 'none'
}

/** Declarations whose variables are already resolved, in the forms that mail clients read. */
export function lowerDeclarations(declarations: readonly Declaration[], direction: Direction, lower: Lower) {
  // Outlook knows only the shorthand, which would reset the other longhands.
  const hasLoneLine = declarations.every(({ property }) => !/^text-decoration(?!-line)/.test(property))
  return declarations.flatMap((declaration): Declaration[] => {
    if (!declaration.property) return [declaration]
    const name =
      hasLoneLine && declaration.property === 'text-decoration-line' ? 'text-decoration' : declaration.property
    const lowered = tidy(name, lowerValue(declaration.value, lower))
    return toPhysical(name, lowered, direction).map(([property, value]) => ({ ...declaration, property, value }))
  })
}
