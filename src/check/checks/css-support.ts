import type { DomNode } from '../../css/dom.ts'
import { getAttribute, hasAttribute } from '../../syntax/attributes.ts'
import { replaceTokens } from '../../syntax/shield.ts'
import { type Element, isBlank, type Node, rawText } from '../../syntax/tree.ts'
import { type Client, clientsLacking, isWordBased } from '../clients.ts'
import { CSS_FEATURES, type CssFeature } from '../css-features.ts'
import type { Applied } from '../styles.ts'
import type { Finding, Subject } from '../subject.ts'
import { type Feature, lackOf } from '../support.ts'

const WEB_FONT: Feature = {
  slug: 'css-at-font-face',
  name: 'This web font, which has no fallback,',
  caveat: /Times New Roman/,
  advice: 'Add a common font after it, as in Arial, sans-serif.',
}

const isConditional = (node: Node | undefined): boolean => typeof node === 'object' && node.kind === 'conditional'

/** A ghost table or VML stands right before the element, or inside it. */
function hasOutlookMarkup({ element, parent }: DomNode): boolean {
  const siblings = parent?.element.content.filter(node => !isBlank(node)) ?? []
  return element.content.some(isConditional) || isConditional(siblings[siblings.indexOf(element) - 1])
}

function usesFeature({ property, value }: Applied, feature: CssFeature): boolean {
  return feature.property.test(property) && feature.value.test(replaceTokens(value, () => '?').toLowerCase())
}

function hasFallback(element: Element, declaration: Applied, feature: CssFeature, { styles }: Subject): boolean {
  const all = styles.of(element)
  if (feature.fallback === 'colour') {
    const withoutPictures = (value: string): string => value.replace(/[\w-]*(url|gradient)\((\([^()]*\)|[^()])*\)/g, '')
    const hasColour = ({ property, value }: Applied): boolean =>
      property === 'background-color' ||
      (property === 'background' && /#|rgb|hsl|\uFDD0|^[a-z]+\s*$/i.test(withoutPictures(value)))
    return hasAttribute(element, 'bgcolor') || all.some(hasColour)
  }
  if (feature.fallback !== 'declaration') return false
  const earlier = all.slice(0, all.indexOf(declaration))
  return (
    hasAttribute(element, declaration.property) ||
    earlier.some(one => one.property === declaration.property && !usesFeature(one, feature))
  )
}

/** The clients in which a feature's absence would show. */
function exposedClients(node: DomNode, declaration: Applied, feature: CssFeature, subject: Subject): Client[] {
  const { element } = node
  let clients = [...subject.readersOf(element)]
  for (const slug of [feature.needs, declaration.isResponsive && 'css-at-media']) {
    const lacking = slug ? clientsLacking(slug, clients) : []
    clients = clients.filter(client => !lacking.includes(client))
  }
  const isAligned = declaration.property === 'float' && hasAttribute(element, 'align')
  const servesOutlook = !!feature.fallback && (isAligned || hasOutlookMarkup(node))
  const hidesFromOutlook = subject.styles.find(element, 'mso-hide')?.value === 'all'
  return servesOutlook || hidesFromOutlook ? clients.filter(client => !isWordBased(client)) : clients
}

const FAMILY_IN_URL = /[?&;]family=([^:&"');]+)/gi
const FAMILY_IN_FACE = /@font-face\s*\{[^}]*?font-family\s*:([^;}]+)/gi

const plainName = (family: string): string =>
  family
    .replace(/["']/g, '')
    .replace(/\+|%20/g, ' ')
    .trim()
    .toLowerCase()

/** The families that the email loads, by `@font-face` or from a font service. */
function webFontsOf({ elements }: Subject): Set<string> {
  const text = elements
    .flatMap(one =>
      one.name === 'style' ? rawText(one) : one.name === 'link' ? (getAttribute(one, 'href') ?? []) : [],
    )
    .join(';')
  const names = [...text.matchAll(FAMILY_IN_URL), ...text.matchAll(FAMILY_IN_FACE)]
  return new Set(names.flatMap(([, list = '']) => list.split('|').map(plainName)))
}

function hasOnlyWebFonts({ property, value }: Applied, webFonts: ReadonlySet<string>): boolean {
  return property === 'font-family' && value.split(',').every(family => webFonts.has(plainName(family)))
}

export function* checkCssSupport(subject: Subject): Generator<Finding> {
  const { styles, locate, outcome } = subject
  if (subject.isAmp) return
  const webFonts = webFontsOf(subject)
  const told = new Set(outcome.warnings.some(({ code }) => code === 'unresolved-variable') ? ['css-variables'] : [])
  for (const node of styles.nodes) {
    const { element } = node
    for (const declaration of styles.of(element)) {
      const features = CSS_FEATURES.filter(feature => usesFeature(declaration, feature) && !told.has(feature.slug))
      const lacksFont = hasOnlyWebFonts(declaration, webFonts)
      if (!features.length && !lacksFont) continue
      const isOverridden = !declaration.isResponsive && styles.find(element, declaration.property) !== declaration
      if (isOverridden || styles.isHidden(node)) continue

      const lacks = lacksFont ? [lackOf(WEB_FONT, subject.readersOf(element), subject)] : []
      for (const feature of features.filter(one => !hasFallback(element, declaration, one, subject))) {
        const lack = lackOf(feature, exposedClients(node, declaration, feature, subject), subject)
        if (lack && feature.isPervasive) told.add(feature.slug)
        lacks.push(lack)
      }
      for (const lack of lacks)
        if (lack) yield { ...lack, code: 'unsupported-css', at: locate.declaration(element, declaration), element }
    }
  }
}
