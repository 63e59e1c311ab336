import { limitsOf } from '../project/options.ts'
import { getAttribute, takeAttribute } from '../syntax/attributes.ts'
import { renest } from '../syntax/nest.ts'
import { isElement, rewrite } from '../syntax/tree.ts'
import type { Email } from './email.ts'

/** `<template>` only carries filters, unless it is marked `preserve` or is AMP's. */
export function unwrapTemplates(email: Email): void {
  if (email.config.unwrapTemplates === false) return
  email.tree = rewrite(email.tree, node => {
    if (!isElement(node) || node.name !== 'template') return undefined
    const stays = takeAttribute(node, 'preserve') !== undefined || getAttribute(node, 'type') === 'amp-mustache'
    return stays ? undefined : node.content
  })
}

/** From here on, selectors see the tree that a mail client will see. */
export function nestAsClientsDo(email: Email): void {
  email.tree = renest(email.tree, { limits: limitsOf(email.config), isOurs: name => /^(not-)?plaintext$/.test(name) })
}
