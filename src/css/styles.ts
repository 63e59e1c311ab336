import type { Origin } from '../diagnostics/origin.ts'
import type { Report } from '../diagnostics/report.ts'
import type { Config } from '../project/config.ts'
import { optionsOf, toList } from '../project/options.ts'
import { getAttribute, hasAttribute, setAttribute } from '../syntax/attributes.ts'
import { type Declaration, parseDeclarations, printDeclarations } from '../syntax/declarations.ts'
import { BranchTracker } from '../syntax/foreign-logic.ts'
import { hasToken } from '../syntax/shield.ts'
import { createElement, type Element, type Node, rawText, rewrite, walk } from '../syntax/tree.ts'
import { ClassUsage, renameClasses } from './classes.ts'
import type { Demand } from './demand.ts'
import { sortMedia } from './media.ts'
import { type Block, isRule, mapRules, printSheet } from './sheet.ts'
import type { Stylesheets } from './stylesheets.ts'

/** An email, as far as the CSS stage is concerned. */
export interface Styled {
  tree: Node[]
  config: Config
  report: Report
  stylesheets: Stylesheets
  dependencies: Set<string>
  /** Its `<style>` elements. Until `writeStyles`, these are the truth and the elements' text is stale. */
  blocks: Block[]
  /** Where one rule gives elements different values, because their variables differ. */
  overrides: Map<Element, Map<Declaration, Declaration>>
  /** The CSS that a hook was shown, to the source that it was compiled from. */
  compiledFrom: Map<string, string>
}

export const EMBED_MARKERS = ['embed', 'data-embed', 'no-inline', 'preserve']

type Placement = Pick<Block, 'element' | 'audience' | 'media' | 'isGuarded' | 'stays'>

function findStyles({ tree, config }: Styled): Placement[] {
  const found: Placement[] = []
  const branches = new BranchTracker()
  const heedsMarkers = optionsOf(config.css?.inline)?.keepCascade !== false
  let isRevealed = false
  const visit = (nodes: readonly Node[], inOutlook: boolean): void => {
    for (const node of nodes) {
      if (typeof node === 'string') branches.passText(node)
      else if (node.kind === 'marker') isRevealed = heedsMarkers && !/endif/i.test(node.text)
      else if (node.kind === 'conditional') visit(node.content, true)
      else if (node.kind === 'element' && node.name !== 'style') visit(node.content, inOutlook)
      else if (
        node.kind === 'element' &&
        // AMP wants this one to the letter, and inlined it would hide the email.
        !hasAttribute(node, 'amp4email-boilerplate') &&
        /^(|text\/css|postcss|text\/postcss)$/i.test(getAttribute(node, 'type') ?? '')
      ) {
        const media = getAttribute(node, 'media')?.trim().toLowerCase() || 'all'
        const query = media === 'all' || media === 'screen' ? undefined : media
        const isLimited = query || isRevealed || branches.isInside
        const isEmbedded = hasAttribute(node, 'amp-custom') || EMBED_MARKERS.some(marker => hasAttribute(node, marker))
        const audience = inOutlook ? 'outlook' : isLimited || isEmbedded ? 'some' : 'all'
        found.push({
          element: node,
          audience,
          media: query,
          isGuarded: branches.isInside,
          stays: media === 'screen' && heedsMarkers,
        })
      }
    }
  }
  visit(tree, false)
  return found
}

/** A style whose declarations do not change keeps its text. */
export function mapDeclarations(
  style: string,
  map: (declarations: readonly Declaration[]) => readonly Declaration[],
): string {
  const before = parseDeclarations(style)
  const after = map(before)
  return after.length === before.length && after.every((one, index) => one === before[index])
    ? style
    : printDeclarations(after)
}

/** Changes the declarations of each `style` attribute that passes `test`. The others keep their text. */
export function mapStyleAttributes(
  tree: readonly Node[],
  test: RegExp,
  map: (declarations: readonly Declaration[], element: Element) => readonly Declaration[],
): void {
  walk(tree, element => {
    for (const attribute of element.attributes) {
      if (attribute.key !== 'style' || !attribute.value || !test.test(attribute.value)) continue
      attribute.value = mapDeclarations(attribute.value, declarations => map(declarations, element))
    }
  })
}

export function withValue(declaration: Declaration, value: string): Declaration {
  return value === declaration.value ? declaration : { ...declaration, value }
}

async function compileAttributes(email: Styled, demandAt: (at: Origin | undefined) => Demand): Promise<void> {
  const { tree, config, stylesheets } = email
  const needsPostcss = toList(config.postcss?.plugins).length ? /:/ : /\btheme\(/
  const elements: Element[] = []
  walk(tree, element => void (needsPostcss.test(getAttribute(element, 'style') ?? '') && elements.push(element)))
  for (const element of elements) {
    const own = parseDeclarations(getAttribute(element, 'style') as string)
    if (own.some(({ property }) => !property)) continue
    const { items, isUnchanged } = await stylesheets.itemsFor(
      `a{${printDeclarations(own)}}`,
      config,
      demandAt(element.origin),
    )
    if (!isUnchanged)
      setAttribute(element, 'style', printDeclarations(items.filter(isRule).flatMap(rule => rule.declarations)))
  }
  const lower = stylesheets.lowererOf(config)
  mapStyleAttributes(tree, /\(/, declarations =>
    declarations.map(one => (one.property ? withValue(one, lower(one.value)) : one)),
  )
}

/** Compiles every `<style>` and `style=""`, and leaves each stylesheet with the Tailwind rules of this email only. */
export async function compileStyles(email: Styled, wholeProject = false): Promise<void> {
  const { tree, config, report, dependencies, stylesheets } = email
  const classes = new ClassUsage(tree).names
  const placements = findStyles(email)
  const customCss = optionsOf(config.css?.inline)?.customCSS
  if (customCss && !wholeProject) placements.push({ element: createElement('style', [], [customCss]), audience: 'all' })
  const sourceOf = (text: string): string => email.compiledFrom.get(text) ?? text
  const sources = placements.map(({ element }) => ({ css: sourceOf(rawText(element)), at: element.origin }))
  const demandAt = (at: Origin | undefined): Demand => ({
    tree,
    sources,
    classes,
    wholeProject,
    at,
    report,
    dependencies,
  })

  email.blocks = []
  for (const placement of placements) {
    const text = rawText(placement.element)
    const source = sourceOf(text)
    const compiled = await stylesheets.itemsFor(source, config, demandAt(placement.element.origin))
    const items = config.css?.media ? sortMedia(compiled.items, config.css.media) : compiled.items
    email.blocks.push({
      items,
      written: compiled.isUnchanged && source === text ? compiled.items : undefined,
      ...placement,
    })
  }
  await compileAttributes(email, demandAt)
}

export function useSafeClassNames({ tree, config, blocks, stylesheets }: Styled): void {
  const renamer = stylesheets.renamerOf(config)
  if (!renamer) return
  const inTags = renameClasses(tree, renamer)
  for (const block of blocks) {
    mapRules(block, rule => {
      if (rule.selectors.every(selector => renamer.inSelector(selector) === selector)) return rule
      // A rule for a class inside a foreign tag has to answer to both names.
      const originals = rule.selectors.filter(({ classes }) =>
        classes.some(name => inTags.has(name) && renamer.inNames(name) !== name),
      )
      return { ...rule, selectors: [...rule.selectors.map(selector => renamer.inSelector(selector)), ...originals] }
    })
  }
}

/** Puts the blocks' CSS back into the tree. With `isFinal`, it is minified if asked, and an emptied `<style>` goes. */
export function writeStyles(email: Styled, isFinal: boolean): void {
  const minify = isFinal ? optionsOf(email.config.minify) : undefined
  const emptied = new Set<Node>()
  for (const { element, items, written } of email.blocks) {
    if (items === written && !minify) continue
    const source = rawText(element)
    const indent = /\n([ \t]*)$/.exec(source)?.[1] ?? ''
    const code = items.filter(item => item.kind !== 'comment' || hasToken(item.text))
    const css = minify
      ? printSheet(minify.removeCSSComments === false ? items : code, '', true)
      : `\n${printSheet(items, `${indent}  `)}\n${indent}`
    element.content = [css]
    if (isFinal && !code.length && source.trim()) emptied.add(element)
    email.compiledFrom.set(css, email.compiledFrom.get(source) ?? source)
  }
  if (emptied.size) email.tree = rewrite(email.tree, node => (emptied.has(node) ? [] : undefined))
}
