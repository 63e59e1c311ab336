import { limitsOf } from '../project/options.ts'
import { takeAttribute } from '../syntax/attributes.ts'
import { renest } from '../syntax/nest.ts'
import { isElement, rewrite } from '../syntax/tree.ts'
import type { Email } from './email.ts'

/** `<template>` only carries filters, unless it is marked `preserve`. */
export function unwrapTemplates(email: Email): void {
  email.tree = rewrite(email.tree, node =>
    isElement(node) && node.name === 'template' && takeAttribute(node, 'preserve') === undefined
      ? node.content
      : undefined,
  )
}

/** From here on, selectors see the tree that a mail client will see. */
export function nestAsClientsDo(email: Email): void {
  email.tree = renest(email.tree, { limits: limitsOf(email.config), isOurs: name => /^(not-)?plaintext$/.test(name) })
}
