import path from 'node:path'
import { withoutPlaintextTags } from '../../emit/plaintext.ts'
import type { Unchecked } from '../../project/config/unchecked.ts'
import type { InlineOptions } from '../../project/config.ts'
import { createAttribute } from '../../syntax/attributes.ts'
import { createElement } from '../../syntax/tree.ts'
import { moveStylesToAttributes } from '../../transforms/style-to-attribute.ts'
import { preventWidows as tieWidows } from '../../transforms/widows.ts'
import * as version5 from '../maizzle5/transforms.ts'
import { transformAlone } from '../transform-alone.ts'
import { FILTERS, replaceInTurn } from './adapt.ts'
import {
  BGCOLOR_TAGS,
  toAddedAttributes,
  toInlineOptions,
  toMarkdownOptions,
  toSafeOptions,
  toWidowOptions,
} from './options.ts'

type Options = Record<string, Unchecked>

export {
  addBaseUrl as applyBaseUrl,
  addURLParams,
  attributeToStyle,
  minify,
  prettify,
  purgeCSS as removeUnusedCSS,
  removeAttributes,
  shorthandCSS as shorthandInlineCSS,
} from '../maizzle5/transforms.ts'

export async function ensureSixHEX(html: string, { sixHex }: Options = {}): Promise<string> {
  return sixHex === false ? html : version5.sixHEX(html)
}

export function inlineCSS(html: string, options: Options = {}): Promise<string> {
  return version5.inlineCSS(html, toInlineOptions(options, false))
}

/** Takes out the rules that inlining has used, and the classes that no rule is left for. */
export async function removeInlinedClasses(html: string, options: Options = {}): Promise<string> {
  if (options.removeInlinedSelectors === false) return html
  const inlined = await version5.inlineCSS(html, { ...toInlineOptions({}, true), safelist: options.whitelist })
  return version5.purgeCSS(inlined, {
    whitelist: options.whitelist,
    removeHTMLComments: false,
    removeCSSComments: false,
  })
}

export function applyExtraAttributes(html: string, attributes?: Options): Promise<string> {
  return version5.addAttributes(html, toAddedAttributes(attributes))
}

export function markdown(html: string, options?: Options): Promise<string> {
  return version5.markdown(html, { ...toMarkdownOptions(options), manual: true })
}

export function safeClassNames(html: string, replacements?: Options): Promise<string> {
  return version5.safeClassNames(html, toSafeOptions(replacements))
}

export function withFilters(html: string, filters?: Options): Promise<string> {
  return version5.filters(html, { ...FILTERS, ...filters })
}

export async function replaceStrings(html: string, rules?: Record<string, string>): Promise<string> {
  return replaceInTurn(html, rules)
}

/** Without options, it works on all the text and not only on marked elements. */
export function preventWidows(html: string, options: Options = {}): Promise<string> {
  const widowWords = toWidowOptions(options.widowWords ?? options)
  if (Object.keys(options).length) return version5.preventWidows(html, widowWords)
  return transformAlone(html, { widowWords }, email => {
    const whole = createElement('div', [createAttribute('prevent-widows')], email.tree)
    tieWidows({ ...email, tree: [whole] })
    email.tree = whole.content
  })
}

function moveStyles(html: string, inline: InlineOptions): Promise<string> {
  return transformAlone(html, { css: { inline } }, moveStylesToAttributes)
}

export function removeInlineSizes(html: string, sizes?: InlineOptions['attributeOnlySizes']): Promise<string> {
  return moveStyles(html, { attributeOnlySizes: sizes })
}

export function removeInlineBgColor(html: string, tags?: string[] | Options): Promise<string> {
  return moveStyles(html, { bgcolorElements: Array.isArray(tags) && tags.length ? tags : BGCOLOR_TAGS })
}

export interface Plaintext {
  /** The HTML without what is for the text version only. */
  html: string
  plaintext: string
  /** Where the options would have the text written. Nothing is written. */
  destination: string | undefined
}

function destinationOf({ destination = {}, permalink, filepath = '' }: Options): string | undefined {
  const { path: place, extension = 'txt' } = destination
  if (place && path.extname(place)) return place
  const file = place ? path.join(place, path.basename(filepath)) : permalink
  return file && path.join(path.dirname(file), `${path.parse(file).name}.${extension}`)
}

export async function plaintext(html: string, options: Options = {}): Promise<Plaintext> {
  return {
    html: await transformAlone(html, {}, email => {
      email.tree = withoutPlaintextTags(email.tree)
    }),
    plaintext: await version5.generatePlaintext(html),
    destination: destinationOf(options),
  }
}
