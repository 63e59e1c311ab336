import path from 'node:path'
import type { SourceFile } from '../diagnostics/origin.ts'
import type { Collections } from './collections.ts'
import type { Config } from './config.ts'
import { findFrontMatter } from './front-matter.ts'
import { toList } from './options.ts'
import { displayPath, isWithin } from './paths.ts'

/** One of the emails that a file gives. */
export interface Variant {
  locale?: string
  /** The collection entry, such as the third `blogPost`. `label` tells it from the others. */
  entry?: { name: string; index: number; label: string }
}

/** The entry that the front matter's `path` names, as in `path: posts/{{ blogPost.slug }}.html`. */
export function entryNameOf(file: SourceFile, collections: Collections): string | undefined {
  const block = /^path\s*:/m.test(file.text) ? findFrontMatter(file) : undefined
  const written = block && /^path\s*:.*(\n[ \t].*)*/m.exec(file.text.slice(block.start, block.end))?.[0]
  const code = written?.match(/\{\{.*?\}\}/g)?.join() ?? ''
  return code.match(/(?<![\w.'"])[a-z]\w*/gi)?.find(name => collections.entryNames().has(name))
}

export function listVariants({ i18n }: Config, name: string | undefined, entries: readonly unknown[]): Variant[] {
  const ofEntries: Variant[] = name
    ? entries.map((entry, index) => {
        const { slug, title, name: own, _id } = Object(entry)
        return { entry: { name, index, label: String(slug ?? title ?? own ?? _id ?? index + 1) } }
      })
    : [{}]
  const locales = [...new Set(toList(i18n?.locales))]
  return locales.length ? locales.flatMap(locale => ofEntries.map(variant => ({ ...variant, locale }))) : ofEntries
}

/** `page.path`: where an email stands in the output folder. */
export function pagePathOf(root: string, file: string, { build }: Config): string {
  const source = path.resolve(root, file)
  const leading = toList(build?.output?.from ?? 'emails').map(folder => path.resolve(root, folder))
  return displayPath(leading.find(folder => isWithin(folder, source)) ?? root, source).replace(/\.pug$/i, '.html')
}
