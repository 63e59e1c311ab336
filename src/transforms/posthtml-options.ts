import { nearest } from '../diagnostics/suggest.ts'
import type { PostHtmlOptions } from '../project/config/posthtml.ts'
import { toList } from '../project/options.ts'
import { applyParserOptions } from '../syntax/parser-options.ts'
import { applyRenderOptions } from '../syntax/render-options.ts'
import { words } from '../syntax/tree.ts'
import type { Email } from './email.ts'

const KEYS = words(`directives xmlMode decodeEntities lowerCaseTags lowerCaseAttributeNames recognizeCDATA
  recognizeSelfClosing recognizeNoValueAttribute sourceLocations parser sync singleTags closingSingleTag
  quoteAllAttributes replaceQuote quoteStyle`)

const UNSUPPORTED = new Map([
  ['render', 'Change the finished HTML in the afterTransformers hook.'],
  ['skipParse', 'Put what must not be evaluated in <raw>.'],
])

const isName = (name: unknown): boolean => typeof name === 'string' || name instanceof RegExp

function mistakesIn({
  closingSingleTag = 'default',
  quoteStyle = 2,
  singleTags,
  directives,
}: PostHtmlOptions): string[] {
  const isDirective = (one: { name: unknown; start: unknown; end: unknown } | undefined): boolean =>
    isName(one?.name) && typeof one?.start === 'string' && typeof one.end === 'string'
  return [
    !['default', 'slash', 'tag'].includes(closingSingleTag) && 'closingSingleTag must be "default", "slash" or "tag"',
    ![0, 1, 2].includes(quoteStyle) && 'quoteStyle must be 0, 1 or 2',
    !toList(singleTags).every(isName) && 'singleTags must be a list of names and regular expressions',
    !toList(directives).every(isDirective) && 'directives must be a list of { name, start, end }',
  ].filter(mistake => mistake !== false)
}

function checkOptions(options: PostHtmlOptions, { config, report }: Email): void {
  for (const mistake of mistakesIn(options)) {
    report.mistake({ code: 'bad-config', message: `posthtml.options.${mistake}.` })
  }
  const warn = (subject: string, hint: string | undefined): void =>
    report.warn({ code: 'unknown-config-key', message: `${subject} has no effect.`, hint })
  // A parser or a plugin may read options of its own.
  const hasReaders = !!options.parser || !!config.posthtml?.plugins
  for (const [key, value] of Object.entries(options)) {
    if (KEYS.has(key) || value === undefined) continue
    const intended = nearest(key, KEYS, key.length > 5 ? 2 : 0)
    const hint = UNSUPPORTED.get(key) ?? (intended && `Did you mean ${intended}?`)
    if (hint || !hasReaders) warn(`posthtml.options.${key}`, hint)
  }
  for (const directive of toList(options.directives)) {
    if (!(directive?.name instanceof RegExp) || directive.start === '<') continue
    warn(`The directive ${directive.name}, whose start is not "<",`, 'List its start and end in foreignTags.')
  }
}

export function useParserOptions(email: Email): void {
  const options = email.config.posthtml?.options ?? {}
  checkOptions(options, email)
  email.tree = applyParserOptions(email.tree, options)
}

export function useRenderOptions({ tree, config }: Email): void {
  applyRenderOptions(tree, config.posthtml?.options ?? {})
}
