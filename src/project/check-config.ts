import { DEFAULT_LIMITS } from '../diagnostics/limits.ts'
import type { Origin, SourceFile } from '../diagnostics/origin.ts'
import type { Report } from '../diagnostics/report.ts'
import { nearest } from '../diagnostics/suggest.ts'
import { Cache } from './cache.ts'
import type { Config } from './config.ts'
import { isPlainObject } from './merge.ts'
import { escapeRegExp } from './options.ts'

const KEYS: Record<string, string> = {
  '': `env build locals expressions components foreignTags fetch css attributes baseURL baseUrl urlParameters
    replaceStrings filters markdown widowWords outlook prettify minify plaintext permalink posthtml postcss server
    useTransformers limits lenient inlineAssets beforeCreate beforeRender afterRender afterTransformers afterBuild
    unwrapTemplates send check site i18n locale timeZone`,
  build: 'content output static omit copyOnly groups keepGoing target samples summary spinner current',
  check: 'clients ignore contrast',
  i18n: 'locales default',
  server: 'port maxRetries watch hmr',
  send: 'from transport attachImages',
  'build.output': 'path from extension',
  'build.static': 'source destination',
  css: 'tailwind resolveProps resolveCalc media inline purge safe shorthand sixHex',
  'css.inline': `removeInlinedSelectors removeStyleTags safelist keepCascade applyWidthAttributes applyHeightAttributes
    widthElements heightElements styleToAttribute attributeToStyle useAttributeSizes preferUnitlessValues
    excludedProperties codeBlocks customCSS preserveImportant attributeOnlySizes bgcolorElements`,
  minify: 'removeLineBreaks removeIndentations removeHTMLComments removeCSSComments lineLengthLimit',
  'css.purge': 'safelist whitelist backend removeHTMLComments removeCSSComments',
  components: `root roots folders fileExtension tagPrefix tag attribute yield slot fill slotSeparator push stack namespaces
    propsScriptAttribute propsContext propsAttribute propsSlot namespaceSeparator strict safelistAttributes
    blocklistAttributes elementAttributes expressions utilities layouts`,
  expressions: `delimiters unescapeDelimiters locals missingLocal strictMode conditionalTags switchTags loopTags
    scopeTags ignoredTag localsAttr removeScriptLocals`,
  attributes: 'add remove',
  fetch: 'tags attribute preserveTag timeout maxSize ofetch expressions',
  baseURL: 'url tags allTags attributes styleTag inlineCss',
  plaintext: 'output',
  posthtml: 'plugins options expressions',
  inlineAssets: 'cwd root errors transforms',
  limits: Object.keys(DEFAULT_LIMITS).join(' '),
}

/** Ordinary words that are one edit from a top-level key, and likely the user's own data. */
const DATA_WORDS =
  /^(locales?|local|service|serves?|filter|limit|builds?|attribute|component|permalinks|expression|checks?|checked|timezone|sender|sent)$/
/** Keys that are often written at a level where they do nothing. */
const MISPLACED: Record<string, string> = {
  inline: 'css.inline',
  purge: 'css.purge',
  shorthand: 'css.shorthand',
  'build.components': 'components',
  'css.minify': 'minify',
  'css.prettify': 'prettify',
}

/** Keys that other tools read and that do nothing here, with what to do instead. */
const UNSUPPORTED: Record<string, string> = {
  'css.inline.inlinePseudoElements': '::before and ::after rules stay in <style>. Write such content into the markup.',
  'css.purge.uglify': 'Class names keep their length.',
  'minify.breakToTheLeftOf': 'Lines break only at minify.lineLengthLimit.',
  'fetch.plugins': 'Use posthtml.plugins, which see the fetched content too.',
}

type Shape = [wanted: string, fits: (value: unknown) => boolean]
const isText = (value: unknown): boolean => typeof value === 'string'
const listOf =
  (fits: Shape[1]): Shape[1] =>
  value =>
    Array.isArray(value) && value.every(fits)
const oneOrMany =
  (fits: Shape[1]): Shape[1] =>
  value =>
    fits(value) || listOf(fits)(value)
const isPair = (value: unknown): boolean =>
  Array.isArray(value) && value.length === 2 && value.every(v => v && isText(v))
const TEXT: Shape = ['a string', isText]
const TEXTS: Shape = ['a string or a list of strings', oneOrMany(isText)]
const OBJECT: Shape = ['an object', isPlainObject]
const PAIR: Shape = ['an opening and a closing string', isPair]
const FUNCTION: Shape = ['a function', value => typeof value === 'function']

const fitsUrlParameters = (value: unknown): boolean =>
  isPlainObject(value) && Object.entries(value).every(([name, one]) => name === '_options' || !isPlainObject(one))

const SHAPES: Record<string, Shape> = {
  build: OBJECT,
  'build.content': TEXTS,
  'build.output': OBJECT,
  'build.output.path': TEXT,
  'build.output.from': TEXTS,
  'build.output.extension': TEXT,
  'build.static': ['{ source, destination } or a list of those', oneOrMany(isPlainObject)],
  'build.omit': TEXTS,
  'build.copyOnly': TEXTS,
  'build.groups': ['a list of objects', listOf(isPlainObject)],
  'send.from': TEXT,
  'components.folders': TEXTS,
  'expressions.delimiters': PAIR,
  'expressions.unescapeDelimiters': PAIR,
  foreignTags: ['a list of [open, close] pairs', listOf(isPair)],
  permalink: TEXT,
  urlParameters: ['an object of texts or numbers', fitsUrlParameters],
  'attributes.add': [
    "an object such as { a: { target: '_blank' } }",
    value => isPlainObject(value) && Object.values(value).every(one => !one || isPlainObject(one)),
  ],
  'inlineAssets.cwd': TEXT,
  'inlineAssets.root': TEXT,
  beforeCreate: FUNCTION,
  beforeRender: FUNCTION,
  afterRender: FUNCTION,
  afterTransformers: FUNCTION,
  afterBuild: FUNCTION,
  ...Object.fromEntries(
    Object.keys(DEFAULT_LIMITS).map(name => [`limits.${name}`, ['a positive number', value => Number(value) > 0]]),
  ),
} satisfies Record<string, Shape>

export function originOfKey(file: SourceFile, key: string): Origin {
  const offset = file.text.search(new RegExp(`(?<![\\w.])${escapeRegExp(key)}["']?\\s*[:(,]`))
  return { file, offset: offset === -1 ? undefined : offset }
}

function intendedKey(parent: string, key: string): string | undefined {
  const known = (KEYS[parent] as string).split(/\s+/)
  if (known.includes(key)) return undefined
  if (parent) {
    const near = MISPLACED[`${parent}.${key}`] ? undefined : nearest(key, known, key.length > 5 ? 2 : 1)
    return near ? `${parent}.${near}` : MISPLACED[`${parent}.${key}`]
  }
  if (Object.hasOwn(MISPLACED, key)) return MISPLACED[key]
  return DATA_WORDS.test(key) ? undefined : nearest(key, known, key.length > 8 ? 2 : key.length > 4 ? 1 : 0)
}

/** The front matter of every email has much the same keys. */
const intendedKeys = new Cache<string, string | undefined>(1000)

/** Refuses values of the wrong shape, and warns of keys that nearly spell one of ours. Other keys are data. */
export function checkConfig(config: Config, file: SourceFile, report: Report, parent = ''): void {
  for (const [key, value] of Object.entries(config)) {
    const path = parent ? `${parent}.${key}` : key
    const [wanted, fits] = Object.hasOwn(SHAPES, path) ? (SHAPES[path] as Shape) : []
    if (value && fits && !fits(value)) {
      report.mistake({ code: 'bad-config', message: `${path} must be ${wanted}.`, at: originOfKey(file, key) })
    }
    if (value && Object.hasOwn(UNSUPPORTED, path)) {
      report.warn({
        code: 'unknown-config-key',
        message: `${path} is not supported, so it has no effect.`,
        at: originOfKey(file, key),
        hint: UNSUPPORTED[path],
      })
    }
    const intended = intendedKeys.get(`${parent} ${key}`, () => intendedKey(parent, key))
    if (intended) {
      report.warn({
        code: 'unknown-config-key',
        message: `${path} is not a config key, so it has no effect.`,
        at: originOfKey(file, key),
        hint: `Did you mean ${intended}?`,
      })
    }
    if (path && Object.hasOwn(KEYS, path) && isPlainObject(value)) checkConfig(value, file, report, path)
  }
}
