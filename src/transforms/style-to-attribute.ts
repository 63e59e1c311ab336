import { mapStyleAttributes } from '../css/styles.ts'
import { optionsOf, toList } from '../project/options.ts'
import { setAttribute } from '../syntax/attributes.ts'
import type { Declaration } from '../syntax/declarations.ts'
import type { Element } from '../syntax/tree.ts'
import type { Email } from './email.ts'

/** Clients read anything else in `bgcolor`, such as `rgb()` or `inherit`, as some other colour. */
const ATTRIBUTE_COLOUR = /^(#([\da-f]{3}){1,2}|(?!inherit$|initial$|unset$|revert$|currentcolor$)[a-z]+)$/i

function isListed({ name }: Element, tags: string[] | undefined): boolean {
  return toList(tags).some(tag => tag.toLowerCase() === name)
}

/** Leaves sizes and background colours to attributes alone, on the tags that the config lists. */
export function moveStylesToAttributes({ tree, config }: Pick<Email, 'tree' | 'config'>): void {
  const { attributeOnlySizes, bgcolorElements } = optionsOf(config.css?.inline) ?? {}
  if (!attributeOnlySizes && !bgcolorElements) return

  mapStyleAttributes(tree, /width|height|background-color/i, (declarations, element) => {
    const colour = declarations.findLast(({ property }) => property === 'background-color')?.value ?? ''
    const movesColour = isListed(element, bgcolorElements) && ATTRIBUTE_COLOUR.test(colour)
    if (movesColour) setAttribute(element, 'bgcolor', colour)
    const goes = ({ property }: Declaration): boolean =>
      property === 'width' || property === 'height'
        ? isListed(element, attributeOnlySizes?.[property])
        : property === 'background-color' && movesColour
    return declarations.filter(one => !goes(one))
  })
}
