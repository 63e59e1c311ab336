import { optionsOf } from '../project/options.ts'
import { getAttribute, setAttribute } from '../syntax/attributes.ts'
import { type Declaration, parseDeclarations, printDeclarations } from '../syntax/declarations.ts'
import { walk } from '../syntax/tree.ts'
import type { Email } from './email.ts'

type Convert = (value: string, tag: string) => Record<string, string>

const size = (value: string): string => (/^[\d.]+$/.test(value) ? `${value}px` : value)

const CONVERSIONS: Record<string, Convert> = {
  width: value => ({ width: size(value) }),
  height: value => ({ height: size(value) }),
  bgcolor: value => ({ 'background-color': value }),
  background: value => ({ 'background-image': `url('${value.replaceAll("'", '%27')}')` }),
  valign: value => ({ 'vertical-align': value }),
  align: (value, tag): Record<string, string> => {
    if (tag !== 'table') return { 'text-align': value }
    if (value === 'center') return { 'margin-left': 'auto', 'margin-right': 'auto' }
    return value === 'left' || value === 'right' ? { float: value } : {}
  },
}

/** Copies presentational attributes into `style`. What the style already says stays the stronger, as in a browser. */
export function copyAttributesToStyle({ tree, config }: Email): void {
  const option = optionsOf(config.css?.inline)?.attributeToStyle
  if (!option) return
  const names = Object.keys(CONVERSIONS).filter(name => option === true || option.includes(name))
  walk(tree, (element, conditional) => {
    if (conditional && !conditional.fromTag) return
    const copies = names.flatMap(name => {
      const value = getAttribute(element, name)?.trim()
      return Object.entries(value ? (CONVERSIONS[name] as Convert)(value, element.name) : {})
    })
    if (!copies.length) return
    const own = parseDeclarations(getAttribute(element, 'style') ?? '')
    const added: Declaration[] = copies
      .filter(([property]) => !own.some(one => one.property === property))
      .map(([property, value]) => ({ property, value, important: false }))
    const isOverridable = ({ property }: Declaration): boolean =>
      own.some(one => !one.property || property.startsWith(`${one.property}-`))
    setAttribute(
      element,
      'style',
      printDeclarations([...added.filter(isOverridable), ...own, ...added.filter(one => !isOverridable(one))]),
    )
  })
}
