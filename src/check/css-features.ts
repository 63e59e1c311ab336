import type { Feature } from './support.ts'

export interface CssFeature extends Feature {
  property: RegExp
  value: RegExp
  /**
   * What makes up for its absence: an earlier declaration or an attribute for the same property, a background colour,
   * or markup for Outlook beside the element.
   */
  fallback?: 'declaration' | 'colour' | 'outlook'
  /** It only matters in clients that have this other feature, whose absence is already told. */
  needs?: string
  /** It comes from a theme, so it is everywhere or nowhere, and is told once. */
  isPervasive?: boolean
}

const SIZES = /^((min-|max-)?(width|height)|(margin|padding)(-\w+)?|font(-size)?|line-height)$/
const COLOURS = /^(color|background(-color)?)$/
const BACKGROUNDS = /^background(-image)?$/
const USE_TABLE = 'Lay it out with a table.'

const flexDetail = (property: string, value: RegExp): CssFeature => ({
  slug: `css-${property}`,
  name: property,
  property: new RegExp(`^${property}$`),
  value,
  needs: 'css-display-flex',
  advice: USE_TABLE,
})

const sizeFunction = (name: string, slug: string): CssFeature => ({
  slug,
  name: `${name}()`,
  property: SIZES,
  value: new RegExp(`(?<![\\w-])${name}\\(`),
  fallback: 'declaration',
  advice: 'Put a plain value before it.',
})

const gradient = (shape: string): CssFeature => ({
  slug: `css-${shape}-gradient`,
  name: `${shape}-gradient() without a background colour`,
  property: BACKGROUNDS,
  value: new RegExp(`${shape}-gradient\\(`),
  fallback: 'colour',
  advice: 'Set background-color too.',
})

const logical = (property: RegExp, slug: string, name: string): CssFeature => ({
  slug,
  name,
  property,
  value: /^(?!0\w*$)/,
  advice: 'Name the sides: top, right, bottom, left.',
})

export const CSS_FEATURES: readonly CssFeature[] = [
  {
    slug: 'css-display-flex',
    name: 'display: flex',
    property: /^display$/,
    value: /^(inline-)?flex$/,
    fallback: 'outlook',
    advice: USE_TABLE,
  },
  flexDetail('flex-direction', /column|reverse/),
  flexDetail('flex-wrap', /^wrap/),
  flexDetail('justify-content', /center|end|space/),
  flexDetail('align-items', /center|end/),
  {
    slug: 'css-display-grid',
    name: 'display: grid',
    property: /^display$/,
    value: /^(inline-)?grid$/,
    fallback: 'outlook',
    advice: USE_TABLE,
  },
  {
    slug: 'css-float',
    name: 'float',
    property: /^float$/,
    value: /left|right/,
    fallback: 'outlook',
    advice: 'Use the align attribute of a table or an image.',
  },
  {
    slug: 'css-position',
    name: 'Positioning',
    property: /^position$/,
    value: /absolute/,
    caveat: /not .*`absolute`/,
    advice: 'The element stays in the flow there.',
  },
  {
    slug: 'css-position',
    name: 'Positioning',
    property: /^position$/,
    value: /fixed|sticky/,
    caveat: /not .*`(fixed|sticky)`/,
    advice: 'The element stays in the flow there.',
  },
  {
    slug: 'css-transform',
    name: 'transform',
    property: /^transform$/,
    value: /\(/,
    advice: 'The element stays as it was there.',
  },
  {
    slug: 'css-margin',
    name: 'A negative margin',
    property: /^margin(-(top|right|bottom|left))?$/,
    value: /(^|\s)-[\d.]*[1-9]/,
    caveat: /negative/i,
    advice: 'Reduce the spacing around the element.',
  },
  logical(/^margin-(inline|block)/, 'css-margin-inline-block', 'A logical margin'),
  logical(/^padding-(inline|block)/, 'css-padding-inline-block', 'Logical padding'),
  sizeFunction('calc', 'css-unit-calc'),
  sizeFunction('clamp', 'css-function-clamp'),
  sizeFunction('min', 'css-function-min'),
  sizeFunction('max', 'css-function-max'),
  {
    slug: 'css-unit-rem',
    name: 'The unit rem',
    property: /^(width|height|(margin|padding)(-\w+)?|font(-size)?)$/,
    value: /\drem\b/,
    fallback: 'declaration',
    isPervasive: true,
    advice: 'Use px, here and in the rest of the email; in Tailwind, through a theme made for email.',
  },
  {
    slug: 'css-variables',
    name: 'var()',
    property: /^(color|background(-color)?|(margin|padding)(-\w+)?|font(-\w+)?|width|height|display)$/,
    value: /var\(/,
    fallback: 'declaration',
    advice: 'Put a plain value before it, or let css.resolveProps replace it.',
  },
  {
    slug: 'css-modern-color',
    name: 'This colour function',
    property: COLOURS,
    value: /\b(ok)?l(ch|ab)\(/,
    advice: 'Write the colour in hex.',
  },
  {
    slug: 'css-function-light-dark',
    name: 'light-dark()',
    property: COLOURS,
    value: /light-dark\(/,
    fallback: 'declaration',
    advice: 'Put a plain colour before it.',
  },
  ...['linear', 'radial', 'conic'].map(gradient),
  {
    slug: 'css-background-image',
    name: 'A background image without a background colour',
    property: BACKGROUNDS,
    value: /url\(/,
    fallback: 'colour',
    advice: 'Set background-color too, or repeat the image in VML.',
  },
]
