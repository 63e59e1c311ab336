/**
 * Fills, pushes, stacks and filter blocks are expanded where they are written, and stay in the tree under these names
 * until the email is whole. So a fill can travel through a `<yield>` into an outer layout, pushes are gathered in the
 * order of the finished email, and it does not matter how each file spells the tags.
 */
export const FILL = ':fill'
export const PUSH = ':push'
export const STACK = ':stack'
export const FILTER_BLOCK = ':filter'

const NAMES = [FILL, PUSH, STACK, FILTER_BLOCK]

export function isInterim(name: string): boolean {
  return NAMES.includes(name)
}
