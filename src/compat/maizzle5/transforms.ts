import { inlineStyles } from '../../css/inline.ts'
import { purgeStyles } from '../../css/purge.ts'
import { useShorthands } from '../../css/shorthand.ts'
import { useSafeClassNames } from '../../css/styles.ts'
import { resolveVariables } from '../../css/variables.ts'
import { emit } from '../../emit/index.ts'
import { toPlaintext } from '../../emit/plaintext.ts'
import type { Unchecked } from '../../project/config/unchecked.ts'
import type { Config, CssOptions, InlineOptions, MarkdownOptions } from '../../project/config.ts'
import { createElement } from '../../syntax/tree.ts'
import { copyAttributesToStyle } from '../../transforms/attribute-to-style.ts'
import * as attributes from '../../transforms/attributes.ts'
import { addBaseUrl as prefixUrls } from '../../transforms/base-url.ts'
import type { Transform } from '../../transforms/email.ts'
import { applyFilters } from '../../transforms/filters.ts'
import { renderMarkdown } from '../../transforms/markdown.ts'
import { expandOutlookTags } from '../../transforms/outlook.ts'
import { replaceStrings as replaceAll } from '../../transforms/replace-strings.ts'
import { nestAsClientsDo } from '../../transforms/structure.ts'
import { addUrlParameters } from '../../transforms/url-parameters.ts'
import { preventWidows as tieWidows } from '../../transforms/widows.ts'
import { openHtml, transformAlone, withStyles } from '../transform-alone.ts'

type PostHtmlOptions = Record<string, Unchecked>
type Transformer<Options> = (html?: string, options?: Options, posthtmlOptions?: PostHtmlOptions) => Promise<string>

/** A function that runs one transform, with the config that `configOf` makes of its options. */
function transformer<Options>(configOf: (options?: Options) => Config, transform: Transform): Transformer<Options> {
  return (html = '', options, posthtmlOptions) =>
    transformAlone(html, { ...configOf(options), posthtml: { options: posthtmlOptions } }, transform)
}

function formatter<Key extends 'minify' | 'prettify'>(key: Key): Transformer<Config[Key]> {
  return async (html = '', options, posthtmlOptions) => {
    const email = openHtml(html, { [key]: options ?? true, posthtml: { options: posthtmlOptions } })
    await withStyles()(email)
    return (await emit(email)).html
  }
}

type AttributeOptions = NonNullable<Config['attributes']>

export const addAttributes = transformer<AttributeOptions['add']>(
  add => ({ attributes: { add } }),
  attributes.addAttributes,
)
export const removeAttributes = transformer<AttributeOptions['remove']>(
  remove => ({ attributes: { remove } }),
  attributes.removeListedAttributes,
)
export const attributeToStyle = transformer<InlineOptions['attributeToStyle']>(
  names => ({ css: { inline: { attributeToStyle: names } } }),
  copyAttributesToStyle,
)
export const addBaseUrl = transformer<Config['baseURL']>(baseURL => ({ baseURL }), withStyles(prefixUrls))
export const addURLParams = transformer<Config['urlParameters']>(urlParameters => ({ urlParameters }), addUrlParameters)
export const filters = transformer<Config['filters']>(custom => ({ filters: custom }), applyFilters)
export const preventWidows = transformer<Config['widowWords']>(widowWords => ({ widowWords }), tieWidows)
export const replaceStrings = transformer<Config['replaceStrings']>(rules => ({ replaceStrings: rules }), replaceAll)
export const useMso = transformer<Config['outlook']>(outlook => ({ outlook }), expandOutlookTags)
export const minify = formatter('minify')
export const prettify = formatter('prettify')

export const inlineCSS = transformer<InlineOptions>(
  options => ({ css: { inline: { keepCascade: false, ...options } } }),
  async email => {
    nestAsClientsDo(email)
    await withStyles(() => resolveVariables(email, true), inlineStyles)(email)
  },
)
export const purgeCSS = transformer<CssOptions['purge']>(
  (purge = true) => ({ css: { purge } }),
  withStyles(purgeStyles),
)
export const safeClassNames = transformer<CssOptions['safe']>(
  safe => ({ css: { safe } }),
  withStyles(useSafeClassNames),
)
export const shorthandCSS = transformer<CssOptions['shorthand']>(
  (shorthand = true) => ({ css: { shorthand } }),
  useShorthands,
)
export const useAttributeSizes = transformer<{ width?: string[]; height?: string[] }>(
  ({ width = [], height = [] } = {}) => ({
    css: { inline: { useAttributeSizes: true, widthElements: width, heightElements: height } },
  }),
  // No CSS has been read, so only the sizes in `style` attributes move.
  inlineStyles,
)

export function sixHEX(html = '', posthtmlOptions?: PostHtmlOptions): Promise<string> {
  return transformAlone(html, { posthtml: { options: posthtmlOptions } }, attributes.useSixDigitColours)
}

/** All of `text` is Markdown, unless `options.manual` says that it has `<md>` tags of its own. */
export function markdown(text = '', options: MarkdownOptions = {}, posthtmlOptions?: PostHtmlOptions): Promise<string> {
  return transformAlone(text, { markdown: options, posthtml: { options: posthtmlOptions } }, email => {
    if (!options.manual) email.tree = [createElement('md', [], [email.dialect.finder.shield(text)])]
    return renderMarkdown(email)
  })
}

export async function generatePlaintext(html = ''): Promise<string> {
  return toPlaintext(openHtml(html, {}).tree).trimEnd()
}
