import { optionsOf } from '../project/options.ts'
import type { Declaration } from '../syntax/declarations.ts'
import { hasToken } from '../syntax/shield.ts'
import { walk } from '../syntax/tree.ts'
import { overlaps } from './sheet.ts'
import { mapDeclarations, type Styled } from './styles.ts'

const SIDES = ['top', 'right', 'bottom', 'left']
const BORDER_ASPECTS = ['width', 'style', 'color']
const LENGTH = /^(auto|0|-?[\d.]+(px|r?em|%|pt))$/
const UNSAFE = /\b(inherit|initial|unset|revert)\b|var\(/

type Declarations = readonly Declaration[]

/** Puts one declaration in the place of the last of those that it replaces. */
function replace(all: Declarations, parts: Declarations, property: string, value: string): Declarations {
  const last = all.findLast(one => parts.includes(one)) as Declaration
  return all.flatMap(one =>
    one === last ? { property, value, important: last.important } : parts.includes(one) ? [] : one,
  )
}

/** A property that is there twice is a fallback, and a mix of flags has an order of its own: both stay as they are. */
function isMergeable(parts: Declarations): boolean {
  return (
    parts.length > 1 &&
    new Set(parts.map(({ property }) => property)).size === parts.length &&
    parts.every(({ value, important }) => important === parts[0]?.important && !UNSAFE.test(value) && !hasToken(value))
  )
}

function shortest([top, right, bottom, left]: string[]): string {
  if (left !== right) return `${top} ${right} ${bottom} ${left}`
  if (bottom !== top) return `${top} ${right} ${bottom}`
  return right === top ? `${top}` : `${top} ${right}`
}

function mergeBox(all: Declarations, box: 'margin' | 'padding'): Declarations {
  const parts = all.filter(({ property }) => property === box || property.startsWith(`${box}-`))
  if (!isMergeable(parts)) return all
  let sides: (string | undefined)[] = [undefined, undefined, undefined, undefined]
  for (const { property, value } of parts) {
    const values = value.split(/\s+/)
    const side = SIDES.indexOf(property.slice(box.length + 1))
    // One invalid value would take the whole shorthand with it.
    const isValid = values.every(one => LENGTH.test(one) && (box === 'margin' || /^[\d.]/.test(one)))
    if (!isValid || values.length > (property === box ? 4 : 1) || (property !== box && side === -1)) return all
    const [top, right = top, bottom = top, left = right] = values
    sides = property === box ? [top, right, bottom, left] : sides.with(side, value)
  }
  return sides.includes(undefined) ? all : replace(all, parts, box, shortest(sides as string[]))
}

/** Merges `names` if they are all there, with one value each, and nothing else in the style touches what they set. */
function mergeBorder(all: Declarations, names: string[], property: string, join: (values: string[]) => string) {
  const parts = all.filter(one => overlaps(one.property, property) || /^border-(image|block|inline)/.test(one.property))
  const values = names.map(name => parts.find(one => one.property === name)?.value ?? ' ')
  const isSingle = (value: string): boolean => !/\s/.test(value.replace(/\([^()]*\)/g, ''))
  return parts.length === names.length && isMergeable(parts) && values.every(isSingle)
    ? replace(all, parts, property, join(values))
    : all
}

function mergeAll(declarations: Declarations): Declarations {
  // What an opaque piece sets is unknown, so nothing may move past it.
  if (declarations.some(({ property }) => !property)) return declarations
  let all = mergeBox(mergeBox(declarations, 'margin'), 'padding')
  if (!all.some(({ property }) => /^border.*-style$/.test(property) || /^border-top-/.test(property))) return all
  const spaced = (values: string[]): string => values.join(' ')
  for (const aspect of BORDER_ASPECTS) {
    all = mergeBorder(
      all,
      SIDES.map(side => `border-${side}-${aspect}`),
      `border-${aspect}`,
      shortest,
    )
  }
  for (const border of [...SIDES.map(side => `border-${side}`), 'border']) {
    all = mergeBorder(
      all,
      BORDER_ASPECTS.map(aspect => `${border}-${aspect}`),
      border,
      spaced,
    )
  }
  return all
}

/** Merges complete sets of margin, padding and border longhands in `style` attributes. */
export function useShorthands({ tree, config, stylesheets }: Styled): void {
  const options = optionsOf(config.css?.shorthand)
  if (!options) return
  const shorten = (style: string): string =>
    /(margin|padding|border)-(?!radius)/i.test(style) ? mapDeclarations(style, mergeAll) : style
  walk(tree, ({ name, attributes }) => {
    if (options.tags && !options.tags.includes(name)) return
    for (const attribute of attributes) {
      const { key, value } = attribute
      if (key === 'style' && value) attribute.value = stylesheets.shortened.get(value, () => shorten(value))
    }
  })
}
