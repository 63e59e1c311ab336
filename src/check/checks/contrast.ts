import valueParser from 'postcss-value-parser'
import type { DomNode } from '../../css/dom.ts'
import type { Origin } from '../../diagnostics/origin.ts'
import { getAttribute, hasAttribute } from '../../syntax/attributes.ts'
import { hasToken } from '../../syntax/shield.ts'
import { type Element, findAll } from '../../syntax/tree.ts'
import { BLACK, type Colour, contrastOf, over, parseColour, toHex, WHITE } from '../colour.ts'
import { chainOf } from '../locate.ts'
import { LEAST_CONTRAST } from '../options.ts'
import type { Styles } from '../styles.ts'
import type { Finding, Subject } from '../subject.ts'
import { hasOpenAttributes, hasWords } from '../text.ts'

/** How text looks inside an element. A colour is undefined where it cannot be known. */
interface Look {
  text: Colour | undefined
  background: Colour | undefined
  pixels: number
  isBold: boolean
  /** Where the innermost element that has colours got them. */
  causes: (() => Origin)[]
}

const PAGE: Look = { text: BLACK, background: WHITE, pixels: 16, isBold: false, causes: [] }
const HEADING_SCALES: Record<string, number> = { h1: 2, h2: 1.5, h3: 1.17 }
const FONT_SIZE = /(?<![\w.#-])([\d.]+)(px|pt|r?em|%)|^0$/

function pixelsOf({ name }: Element, value: string | undefined, inherited: number): number {
  const match = FONT_SIZE.exec(value ?? '')
  if (!match) return inherited * (HEADING_SCALES[name] ?? 1)
  const [, amount = 0, unit = 'px'] = match
  const scales: Record<string, number> = { px: 1, pt: 4 / 3, rem: 16, em: inherited, '%': inherited / 100 }
  return Number(amount) * (scales[unit] as number)
}

function backgroundOf(value: string, below: Colour | undefined): Colour | undefined {
  if (/^(none|inherit|initial|unset)$/i.test(value)) return below
  const [colour] = valueParser(value).nodes.flatMap(node => {
    const parsed = node.type === 'space' ? undefined : parseColour(valueParser.stringify(node))
    return parsed ? [parsed] : []
  })
  return colour?.[3] === 1 ? colour : colour && below && over(colour, below)
}

function hasPicture({ element }: DomNode, styles: Styles): boolean {
  const conditionals = element.content.filter(node => typeof node === 'object' && node.kind === 'conditional')
  return (
    hasAttribute(element, 'background') ||
    /(url|gradient)\(/i.test(styles.find(element, 'background', 'background-image')?.value ?? '') ||
    findAll(conditionals, ({ name }) => name === 'v:fill' || name === 'v:image').length > 0
  )
}

/** Another template language has a say in its colours. */
function isStyledLater({ element, classes }: DomNode, styles: Styles): boolean {
  return (
    hasOpenAttributes(element) ||
    element.attributes.some(({ guarded, key }) => guarded && /^(style|bgcolor|color)$/.test(key)) ||
    classes.possible.length + classes.patterns.length > 0 ||
    styles.of(element).some(({ property, value }) => !property && hasToken(value))
  )
}

function lookOf(node: DomNode, outer: Look, { styles, locate }: Subject): Look {
  const { element } = node
  const look = { ...outer }
  const causes: Look['causes'] = []
  const read = (properties: string[], key: string): string | undefined => {
    const declaration = styles.find(element, ...properties)
    const value = declaration?.value ?? getAttribute(element, key)
    if (!value || /^(inherit|currentcolor)$/i.test(value)) return undefined
    causes.unshift(() => (declaration ? locate.declaration(element, declaration) : locate.attribute(element, key)))
    return value
  }

  const background = read(['background', 'background-color'], 'bgcolor')
  if (background) look.background = backgroundOf(background, outer.background)
  const text = read(['color'], element.name === 'body' ? 'text' : 'color')
  if (text) look.text = parseColour(text)
  // Each client has its own colour for links.
  else if (element.name === 'a' && !styles.find(element, 'color')) look.text = undefined
  if (causes.length) look.causes = causes
  if (hasPicture(node, styles)) look.background = undefined
  if (isStyledLater(node, styles)) look.text = look.background = undefined

  look.pixels = pixelsOf(element, styles.find(element, 'font-size', 'font')?.value, outer.pixels)
  const weight = styles.find(element, 'font-weight', 'font')?.value
  look.isBold = weight
    ? /\b(bold(er)?|[6-9]00)\b/.test(weight)
    : outer.isBold || /^(b|strong|th|h\d)$/.test(element.name)
  return look
}

/** WCAG asks less of large text, which is 18 pt, or 14 pt in bold. */
function neededContrast({ pixels, isBold }: Look, forSmallText: number): number {
  return pixels >= (isBold ? 18.66 : 24) ? Math.min(LEAST_CONTRAST, forSmallText) : forSmallText
}

/** Of a component's own colour and one that was passed to it, the passed one is the choice to mend. */
function blame(causes: Look['causes']): Origin | undefined {
  return causes.map(cause => cause()).sort((a, b) => chainOf(a).length - chainOf(b).length)[0]
}

export function* checkContrast(subject: Subject): Generator<Finding> {
  const { styles, options } = subject
  const looks = new Map<DomNode | null, Look>()
  for (const node of styles.nodes) {
    if (node.conditional || node.isHidden) continue
    const { element } = node
    const look = lookOf(node, looks.get(node.parent) ?? PAGE, subject)
    looks.set(node, look)
    // Text that is transparent or tiny is hidden on purpose.
    if (!look.text?.[3] || !look.background || look.pixels <= 2) continue
    const text = over(look.text, look.background)
    const [ratio, needed] = [contrastOf(text, look.background), neededContrast(look, options.contrast)]
    if (ratio >= needed || !element.content.some(child => typeof child === 'string' && hasWords(child))) continue
    if (styles.isHidden(node)) continue
    const shown = (Math.floor(ratio * 10) / 10).toFixed(1)
    yield {
      severity: 'warning',
      code: 'low-contrast',
      message: `Text in ${toHex(text)} on ${toHex(look.background)} has a contrast of ${shown}:1.`,
      at: blame(look.causes),
      element,
      hint: `It needs ${needed}:1 at this size. Darken one colour, or lighten the other.`,
    }
  }
}
