import { isDeepStrictEqual } from 'node:util'
import type { Config, RenderEvent } from '../../project/config.ts'
import { requirePackage } from '../../project/require.ts'
import { type Filter, MEASURING_FILTERS } from '../../transforms/built-in-filters.ts'
import { toPattern } from '../../transforms/replace-strings.ts'
import { type Maizzle4Config, mergeLayers } from './config.ts'
import { toOptions } from './options.ts'
import { groupsOfTemplates, plaintextOf } from './sources.ts'
import { type Styles, stylesOf } from './styles.ts'

const EVENTS = ['beforeCreate', 'beforeRender', 'afterRender', 'afterTransformers', 'afterBuild']
const LEADING_MATTER = /^\s*---[ \t]*\r?\n(?:[\s\S]*?\n)??---[ \t]*(?:\r?\n|$)/
export const FILTERS = {
  strip: (text: string): string => text.trim(),
  divide: MEASURING_FILTERS['divide-by'] as Filter,
}

/** Each rule sees what the rules before it wrote. */
export function replaceInTurn(html: string, rules: Record<string, string> | false = {}): string {
  return Object.entries(rules || {}).reduce((text, [source, value]) => text.replace(toPattern(source), value), html)
}

/** Our config for a Maizzle 4 config. The project's keys stay in it, as templates read them from `page`. */
function translate(own: Maizzle4Config, styles: Styles, root: string): Config {
  const { port, watch } = own.build?.browsersync ?? {}
  const options = toOptions(own)
  // A project's data may have the name of one of our options.
  const hidden = Object.entries(own).filter(([key]) => key in options)
  return {
    ...Object.fromEntries(Object.entries(own).filter(([key]) => key !== 'build' && !EVENTS.includes(key))),
    ...options,
    css: { ...options.css, tailwind: styles.tailwind },
    postcss: { plugins: [styles.plugin] },
    filters: own.filters !== false && { ...FILTERS, ...own.filters, ...styles.filters },
    locals: { ...own.locals, page: { ...own.locals?.page, ...Object.fromEntries(hidden) } },
    plaintext: plaintextOf(own, root),
    server: { ...(port && { port }), ...(watch && { watch }), ...own.server },
    lenient: own.lenient ?? true,
  }
}

/** Events get the front matter as text too, and often parse it themselves. */
function withFrontMatter(html: string, matter: RenderEvent['matter']): string {
  const yaml = Object.keys(matter).length ? requirePackage('js-yaml').dump(matter, { skipInvalid: true }) : '\n'
  return `---\n${yaml}---\n${html}`
}

export interface Adaptation {
  /** Compiled into `page.css`, after the entry file. */
  extraCss?: string
  /** Hears of the Maizzle 4 config of each email, which its events may go on to change. */
  onEmail?: (config: Maizzle4Config) => void
}

/**
 * Gives the config that builds a Maizzle 4 project. Front matter and events speak Maizzle 4's keys too, so each email has
 * a config in that shape beside ours, and hooks carry over whatever changes in it.
 */
export function adapt(given: Maizzle4Config, root: string, { extraCss, onEmail }: Adaptation = {}): Config {
  const styles = stylesOf(given, root, extraCss)
  const initial = mergeLayers({ env: 'local' }, given, { css: styles.pageCss })
  const translated = translate(initial, styles, root)
  let project = initial

  /** Only what differs is set, so that a command can still override the project's options. */
  const carryOver = (own: Maizzle4Config, before: Config, config: Config, alsoKeys: string[] = []): Config => {
    const after = translate(own, styles, root)
    for (const [key, value] of Object.entries(after)) {
      if (alsoKeys.includes(key) || !isDeepStrictEqual(value, before[key])) config[key] = value
    }
    return after
  }

  const beforeRender = async ({ html, matter, config }: RenderEvent): Promise<string> => {
    const own = mergeLayers(project, { build: { current: config.build?.current } }, matter, { css: project.css })
    onEmail?.(own)
    const { beforeRender: before, afterRender: after, afterTransformers: last } = own.events ?? {}
    const result = await before?.(withFrontMatter(html, matter), own)
    const current = carryOver(own, translated, config, Object.keys(matter))

    // Either hook costs a second parse, so an email gets them only if it needs them.
    if (after) {
      config.afterRender = async event => {
        const rendered = await after(event.html, own)
        carryOver(own, current, config)
        return rendered
      }
    }
    if (last || own.replaceStrings) {
      config.afterTransformers = async event => {
        const finished = replaceInTurn(event.html, own.applyTransformers !== false && own.replaceStrings)
        return (await last?.(finished, own)) ?? finished
      }
    }
    return typeof result === 'string' ? result.replace(LEADING_MATTER, '') : html
  }

  const { beforeCreate, afterBuild } = given.events ?? {}
  const groups = groupsOfTemplates(initial, root)
  return {
    ...translated,
    build: {
      ...initial.build,
      ...(groups.length === 1 ? groups[0] : { groups }),
      keepGoing: ['silent', 'verbose'].includes(initial.build?.fail),
    },
    beforeRender,
    beforeCreate:
      beforeCreate &&
      (async ({ config }) => {
        const own = mergeLayers(initial)
        await beforeCreate(own)
        project = own
        carryOver(own, translated, config)
      }),
    afterBuild: afterBuild && (({ files }) => afterBuild(files, project)),
  }
}
