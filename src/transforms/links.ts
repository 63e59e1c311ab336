import path from 'node:path'
import { getAttribute, hasAttribute } from '../syntax/attributes.ts'
import { decodeAttribute } from '../syntax/entities.ts'
import { unshield } from '../syntax/shield.ts'
import { createElement, isElement, rewrite } from '../syntax/tree.ts'
import type { Email } from './email.ts'
import { readIncluded } from './included-file.ts'

const STYLESHEETS = ['css', 'pcss', 'postcss', 'scss', 'sass', 'less', 'styl']
const CARRIED_OVER = ['media', 'embed', 'data-embed', 'no-inline']

/** Turns `<link rel="stylesheet" href="…" inline>` into a `<style>` with the file's CSS. */
export function expandLinks(email: Email): void {
  email.tree = rewrite(email.tree, node => {
    if (!isElement(node) || node.name !== 'link' || getAttribute(node, 'rel')?.toLowerCase() !== 'stylesheet')
      return undefined
    const href = getAttribute(node, 'href')
    if (!href || !(hasAttribute(node, 'inline') || hasAttribute(node, 'expand'))) return undefined
    const file = path.resolve(email.root, decodeAttribute(unshield(href)))
    const source = readIncluded(file, STYLESHEETS, email, node.origin)
    const attributes = node.attributes.filter(({ key }) => CARRIED_OVER.includes(key))
    const origin = { file: source, offset: 0, usedAt: node.origin }
    return [createElement('style', attributes, [email.dialect.finder.shield(source.text)], origin)]
  })
}
