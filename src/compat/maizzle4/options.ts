import type { Unchecked } from '../../project/config/unchecked.ts'
import type { Config, CssOptions, InlineOptions, WidowOptions } from '../../project/config.ts'
import { optionsOf, toList } from '../../project/options.ts'
import type { Maizzle4Config } from './config.ts'

type Options = Record<string, Unchecked>

export const BGCOLOR_TAGS = ['body', 'marquee', 'table', 'thead', 'tbody', 'tfoot', 'tr', 'td', 'th']
/** Searched before our own defaults, which put the layouts first. */
const COMPONENT_FOLDERS = ['src/components', 'src/layouts', 'src/templates']
/** Each of our default attributes turned off, since a project's entry for a tag replaces the default one whole. */
const NO_DEFAULTS: Options = { table: { cellpadding: false, cellspacing: false, role: false }, img: { alt: false } }

/** The options of a feature that is off when they are `{}`. */
function unlessEmpty(value: Unchecked): Options | undefined {
  return value === true || Object.keys(value || {}).length ? optionsOf(value) : undefined
}

export function toInlineOptions(options: Options, removesInlined: boolean): InlineOptions {
  const { applyWidthAttributes, applyHeightAttributes, keepOnlyAttributeSizes, preferBgColorAttribute, ...rest } =
    options
  const tagsIn = (value: unknown): string[] => (Array.isArray(value) ? value : [])
  return {
    ...rest,
    customCSS: rest.customCSS ?? rest.extraCss,
    keepCascade: false,
    preferUnitlessValues: false,
    removeInlinedSelectors: removesInlined,
    widthElements: tagsIn(applyWidthAttributes),
    heightElements: tagsIn(applyHeightAttributes),
    attributeOnlySizes: keepOnlyAttributeSizes,
    bgcolorElements: preferBgColorAttribute === true ? BGCOLOR_TAGS : preferBgColorAttribute || undefined,
  }
}

export function toSafeOptions(replacements: Options | boolean | undefined): CssOptions['safe'] {
  return { replacements: { '!': 'important-', ...optionsOf(replacements) } }
}

export function toAddedAttributes(extra: Options = {}): Options {
  return Object.fromEntries(
    Object.entries(extra).map(([selector, attributes]) => [selector, { ...NO_DEFAULTS[selector], ...attributes }]),
  )
}

export function toWidowOptions({ attrName = 'prevent-widows', minWordCount, ignore }: Options = {}): WidowOptions {
  const pairs: Options[] = Array.isArray(ignore) ? ignore : []
  return {
    attributes: [attrName],
    bySourceLine: true,
    minWords: minWordCount || undefined,
    ignore: pairs.flatMap(({ heads, tails }) => toList(heads).map(start => ({ start, end: toList(tails)[0] }))),
  }
}

export function toMarkdownOptions(options: Options = {}): Options {
  return { ...options, markdownit: { html: true, ...options.markdownit } }
}

function toCssOptions(config: Maizzle4Config): CssOptions {
  const { env, safeClassNames, shorthandCSS = config.shorthandInlineCSS } = config
  const [inline, purge] = [unlessEmpty(config.inlineCSS), unlessEmpty(config.removeUnusedCSS)]
  const isSafe = env === 'local' ? safeClassNames === true : safeClassNames !== false
  const { whitelist, removeInlinedSelectors } = purge ?? {}
  return {
    resolveCalc: false,
    inline: inline && { safelist: whitelist, ...toInlineOptions(inline, !!purge && removeInlinedSelectors !== false) },
    purge,
    safe: isSafe && toSafeOptions(safeClassNames),
    shorthand: unlessEmpty(shorthandCSS),
    sixHex: config.sixHex,
  }
}

function toLanguageOptions({ build = {} }: Maizzle4Config): Config {
  const { components = {}, layouts, posthtml = {} } = build
  const { got, ...fetchOptions } = posthtml.fetch ?? {}
  const { searchParams, json, ...request } = got ?? {}
  return {
    components: {
      blocklistAttributes: components.blacklistAttributes,
      ...components,
      layouts,
      folders: [...toList(components.folders), ...COMPONENT_FOLDERS],
    },
    // Another language's tags are escaped in these projects, and a leftover one of ours would reach that language.
    expressions: { missingLocal: 'undefined', ...components.expressions, ...posthtml.expressions },
    fetch: { ...fetchOptions, ofetch: { query: searchParams, body: json, ...request, ...fetchOptions.ofetch } },
    outlook: posthtml.outlook,
    posthtml: { options: posthtml.options, plugins: posthtml.plugins },
  }
}

/** Our options for those of a Maizzle 4 config that front matter and events can change for one email. */
export function toOptions(config: Maizzle4Config): Config {
  const { extraAttributes, removeAttributes, markdown, widowWords, minify } = config
  return {
    ...toLanguageOptions(config),
    css: toCssOptions(config),
    attributes: {
      add: extraAttributes !== false && toAddedAttributes(optionsOf(extraAttributes)),
      remove: toList(removeAttributes),
    },
    markdown: markdown !== false && toMarkdownOptions(optionsOf(markdown)),
    widowWords: toWidowOptions(optionsOf(widowWords)),
    prettify: unlessEmpty(config.prettify) ?? false,
    minify: (minify !== true && unlessEmpty(minify)) || false,
    // They run on the finished HTML instead.
    replaceStrings: false,
    unwrapTemplates: false,
    useTransformers: config.applyTransformers,
  }
}
