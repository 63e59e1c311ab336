import type { ComponentOptions, ExpressionOptions } from '../project/config/language.ts'
import type { Config } from '../project/config.ts'
import { isPlainObject, merge } from '../project/merge.ts'
import { escapeRegExp, optionsOf, toList } from '../project/options.ts'
import { getAttribute } from '../syntax/attributes.ts'
import { type Delimiters, TagFinder } from '../syntax/foreign-tags.ts'
import { nestingOf } from '../syntax/posthtml-options.ts'
import type { Balance } from '../syntax/repair.ts'
import type { Element } from '../syntax/tree.ts'

/** What a tag of the template language does. */
export type Role =
  | 'if'
  | 'elseif'
  | 'else'
  | 'switch'
  | 'case'
  | 'default'
  | 'each'
  | 'scope'
  | 'raw'
  | 'env'
  | 'not-env'
  | 'fetch'
  | 'component'
  | 'yield'
  | 'slot'
  | 'fill'
  | 'push'
  | 'stack'
  | 'plain-slot'
  | 'content'
  | 'extends'
  | 'block'
  | 'filter'
  | 'define'
  | 'import'
  | 'include'
  | 'lib'

const HOLDS_HALVES: ReadonlySet<Role | undefined> = new Set([
  'if',
  'elseif',
  'else',
  'case',
  'default',
  'env',
  'not-env',
])

/** An email's front matter may have a `components` key of its own, such as a list. */
export function componentOptionsOf({ components }: Config): ComponentOptions {
  return isPlainObject(components) ? components : {}
}

export function expressionOptionsOf(config: Config): ExpressionOptions {
  const weaker = componentOptionsOf(config).expressions ?? {}
  const stronger = config.expressions ?? config.posthtml?.expressions ?? {}
  return { ...weaker, ...stronger, locals: merge(weaker.locals ?? {}, stronger.locals ?? {}) }
}

function outlookTagOf(config: Config): string | undefined {
  return config.outlook === false ? undefined : (optionsOf(config.outlook)?.tag ?? 'outlook').toLowerCase()
}

function foreignDelimitersOf(config: Config): Delimiters[] {
  const { inline, purge, safe } = config.css ?? {}
  // juice reads these as regular expressions, so users escape them.
  const literal = (pattern: string): string => pattern.replace(/\\(\W)/g, '$1')
  return [
    ...toList(config.foreignTags),
    ...Object.values(optionsOf(inline)?.codeBlocks ?? {}).map(
      ({ start, end }) => [literal(start), literal(end)] as const,
    ),
    ...[...toList(optionsOf(purge)?.backend), ...toList(optionsOf(safe)?.ignored)].map(
      p => [p.heads, p.tails] as const,
    ),
    ...toList<{ name: unknown; start: string; end: string }>(config.posthtml?.options?.directives).flatMap(
      ({ name, start, end }) => (typeof name === 'string' && !/^[?%]/.test(name) ? [[start + name, end] as const] : []),
    ),
    ...toList(optionsOf(config.widowWords)?.ignore).map(({ start, end }) => [start, end] as const),
  ].filter(([open, close]) => open && close && !open.startsWith('<!'))
}

function patternOf(test: string | RegExp | true): string {
  return test === true ? '' : typeof test === 'string' ? `^${escapeRegExp(test)}$` : test.source
}

/** Everything in a config that decides how a template is parsed and compiled. It must survive `JSON.stringify`. */
export function spellingOf(config: Config) {
  const expressions = expressionOptionsOf(config)
  const components = componentOptionsOf(config)
  const [ifTag = 'if', elseif = 'elseif', elseTag = 'else'] = expressions.conditionalTags ?? []
  const [switchTag = 'switch', caseTag = 'case', defaultTag = 'default'] = expressions.switchTags ?? []
  const { tagPrefix = 'x-', slotSeparator = ':', layouts = {} } = components
  const matchers = toList(components.matcher).map(({ tag, attrs = {} }) => ({
    tag: patternOf(tag ?? true),
    attributes: Object.entries(attrs).map(([name, value]) => [name.toLowerCase(), value && patternOf(value)] as const),
  }))
  const tags: [Role, (string | false)[]][] = [
    ['plain-slot', ['slot', ':slot']],
    ['content', ['content']],
    ['extends', [layouts.tagName ?? 'extends']],
    ['block', [layouts.slotTagName ?? 'block', layouts.fillTagName ?? 'block']],
    ['filter', [config.filters !== false && 'filter']],
    ['define', [':define']],
    ['import', [':import']],
    ['include', [':include']],
    ['lib', ['lib']],
    ['if', [ifTag]],
    ['elseif', [elseif]],
    ['else', [elseTag]],
    ['switch', [switchTag]],
    ['case', [caseTag]],
    ['default', [defaultTag]],
    ['each', ['each', 'for', ...toList(expressions.loopTags)]],
    ['scope', expressions.scopeTags ?? ['scope']],
    ['raw', [expressions.ignoredTag ?? 'raw']],
    ['fetch', config.fetch?.tags ?? ['fetch', 'remote']],
    ['component', [components.tag ?? components.tagName ?? 'component']],
    ['yield', toList(components.yield ?? 'yield').filter(name => name !== 'content')],
    ['push', [components.push ?? 'push']],
    ['stack', [components.stack ?? 'stack']],
  ]
  return {
    tags,
    matchers,
    customFilters: config.filters === false ? undefined : Object.keys(config.filters ?? {}),
    isLenient: !!config.lenient,
    delimiters: (expressions.delimiters ?? ['{{', '}}']) as Delimiters,
    rawDelimiters: (expressions.unescapeDelimiters ?? ['{{{', '}}}']) as Delimiters,
    foreignDelimiters: foreignDelimitersOf(config),
    componentPrefix: typeof tagPrefix === 'string' ? `^${escapeRegExp(tagPrefix || 'x-')}` : tagPrefix.source,
    slotPrefix: `${components.slot ?? 'slot'}${slotSeparator}`.toLowerCase(),
    fillPrefix: `${components.fill ?? 'fill'}${slotSeparator}`.toLowerCase(),
    sourceAttribute: (components.attribute ?? 'src').toLowerCase(),
    propsScript: (components.propsScriptAttribute ?? components.localsAttr ?? 'props').toLowerCase(),
    localsScript: (expressions.localsAttr ?? 'locals').toLowerCase(),
    keepsLocalsScript: !expressions.removeScriptLocals,
    outlookTag: outlookTagOf(config),
    nesting: nestingOf(config.posthtml?.options),
  }
}

export type Spelling = ReturnType<typeof spellingOf>

/** The template language as one config spells it. */
export class Dialect {
  readonly spelling: Spelling
  readonly finder: TagFinder
  readonly componentPrefix: RegExp
  readonly #roles = new Map<string, Role>()

  constructor(spelling: Spelling) {
    this.spelling = spelling
    this.finder = new TagFinder([spelling.delimiters, spelling.rawDelimiters, ...spelling.foreignDelimiters])
    this.componentPrefix = new RegExp(spelling.componentPrefix, 'i')
    for (const [role, names] of spelling.tags) {
      for (const name of names) if (typeof name === 'string') this.#roles.set(name.toLowerCase(), role)
    }
  }

  roleOf(name: string): Role | undefined {
    const role = this.#roles.get(name)
    if (role) return role
    if (this.componentPrefix.test(name)) return 'component'
    if (name.startsWith(this.spelling.slotPrefix)) return 'slot'
    if (name.startsWith(this.spelling.fillPrefix)) return 'fill'
    if (name.startsWith('env:')) return 'env'
    return name.startsWith('not-env:') ? 'not-env' : undefined
  }

  /** Whether `components.matcher` makes an element a component. */
  matches(element: Element): boolean {
    const fits = (text: string | undefined, pattern: string | false): boolean =>
      pattern === false ? text === undefined : text !== undefined && new RegExp(pattern, 'i').test(text)
    return this.spelling.matchers.some(
      ({ tag, attributes }) =>
        fits(element.name, tag) &&
        attributes.every(([key, pattern]) => fits(getAttribute(element, key), pattern as string | false)),
    )
  }

  balanceOf(name: string): Balance | undefined {
    const role = this.roleOf(name)
    const { outlookTag } = this.spelling
    if (role === 'raw' || name === outlookTag || name === `not-${outlookTag}` || name === 'md' || name === 'markdown') {
      return 'as-written'
    }
    return HOLDS_HALVES.has(role) || name === 'not-plaintext' ? 'halves' : undefined
  }

  isOurs(name: string): boolean {
    return !!(this.roleOf(name) ?? this.balanceOf(name)) || name === 'plaintext'
  }
}
