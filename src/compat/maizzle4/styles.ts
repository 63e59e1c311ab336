import { readFileSync } from 'node:fs'
import path from 'node:path'
import postcss, { type AcceptedPlugin, type AtRule, type Comment, type Node, type Plugin, type Root } from 'postcss'
import { toList } from '../../project/options.ts'
import { kindOfPath, toPosix } from '../../project/paths.ts'
import type { Maizzle4Config } from './config.ts'

// Maizzle 4 compiles only `page.css`, `<style tailwindcss>` and `<style postcss>`, by rules of its own. Here all of them
// stay source for the CSS stage, and comments tell our PostCSS plugin which stretches those rules hold for.
const MARKS = { tailwind: 'mailwright:tailwind', postcss: 'mailwright:postcss', end: 'mailwright:end' }

const DEFAULT_ENTRY = 'src/css/tailwind.css'
const STOCK_ENTRY = '@tailwind components; @tailwind utilities;'

export interface Styles {
  /** What `page.css` prints. */
  pageCss: string
  tailwind: string | Record<string, unknown> | undefined
  plugin: Plugin
  /** For `<style tailwindcss>` and `<style postcss>`. */
  filters: Record<'tailwindcss' | 'postcss', (css: string) => string>
}

function marked(mark: string, css: string): string {
  return `/* ${mark} */\n${css}\n/* ${MARKS.end} */`
}

function entryOf(file: string, root: string): string {
  return kindOfPath(path.resolve(root, file)) === 'file' ? `@import ${JSON.stringify(toPosix(file))};` : STOCK_ENTRY
}

/** A config file that is missing means the stock theme. */
function tailwindConfigOf({ build }: Maizzle4Config, root: string): Styles['tailwind'] {
  const given = build?.tailwind?.config
  if (typeof given !== 'string') return Object.keys(given ?? {}).length ? given : undefined
  return kindOfPath(path.resolve(root, given)) ? given : { content: [] }
}

/** Only an explicit `false` counts, which Tailwind's resolved config no longer tells from its default. */
function refusesImportant(tailwind: Styles['tailwind'], root: string): boolean {
  if (typeof tailwind === 'object') return tailwind.important === false
  const file = path.resolve(root, tailwind ?? 'tailwind.config.js')
  const code = kindOfPath(file) === 'file' ? readFileSync(file, 'utf8') : ''
  return /^(?:(?!\/\/|\/?\*).)*\bimportant["']?\s*:\s*false\b/m.test(code)
}

function isVariant(node: Node | undefined): boolean {
  return !!node && (node.raws.tailwind?.layer === 'variants' || isVariant(node.parent))
}

/** Variants and the rules in at-rules stay in `<style>`, where they have to beat inlined CSS. */
function makeImportant(sheet: Root): void {
  let isMarked = false
  sheet.walk(node => {
    if (node.type === 'comment' && Object.values(MARKS).includes(node.text)) isMarked = node.text === MARKS.tailwind
    if (node.type !== 'rule') return
    const atRule = node.parent?.type === 'atrule' ? (node.parent as AtRule) : undefined
    // Tailwind puts its variants at the very end of the sheet, past the marks.
    if (atRule?.name.endsWith('keyframes') || !(isVariant(node) || (isMarked && atRule))) return
    node.walkDecls(declaration => {
      declaration.important = true
    })
  })
}

function createPlugin(userPlugins: AcceptedPlugin[], addsImportant: () => boolean): Plugin {
  return {
    postcssPlugin: 'maizzle4',
    async Once(sheet, { result }) {
      const marks: Comment[] = []
      sheet.walkComments(comment => void (Object.values(MARKS).includes(comment.text) && marks.push(comment)))
      if (!marks.length) return
      if (marks.some(({ text }) => text === MARKS.tailwind) && addsImportant()) makeImportant(sheet)
      for (const mark of marks) mark.remove()
      if (userPlugins.length) result.messages.push(...(await postcss(userPlugins).process(sheet, result.opts)).messages)
    },
  }
}

/** `extraCss` is compiled after the entry file. */
export function stylesOf(config: Maizzle4Config, root: string, extraCss = ''): Styles {
  const { css: entry = DEFAULT_ENTRY, compiled } = config.build?.tailwind ?? {}
  const tailwind = tailwindConfigOf(config, root)
  const withTailwind = (file: string, css: string): string => marked(MARKS.tailwind, `${entryOf(file, root)}\n${css}`)
  return {
    pageCss: typeof compiled === 'string' ? compiled : withTailwind(entry, extraCss),
    tailwind,
    plugin: createPlugin(
      toList(config.build?.postcss?.plugins).filter(Boolean),
      () => !refusesImportant(tailwind, root),
    ),
    filters: {
      tailwindcss: css => withTailwind(DEFAULT_ENTRY, css),
      postcss: css => marked(MARKS.postcss, css),
    },
  }
}
