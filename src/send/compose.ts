import type { ProjectCompiler } from '../compiler.ts'
import { fail } from '../diagnostics/diagnostic.ts'
import type { Origin } from '../diagnostics/origin.ts'
import { Report } from '../diagnostics/report.ts'
import type { Outcome } from '../pipeline.ts'
import { displayPath } from '../project/paths.ts'
import type { Placement, Sources } from '../project/sources.ts'
import type { Variant } from '../project/variants.ts'
import { decodeText } from '../syntax/entities.ts'
import type { TagFinder } from '../syntax/foreign-tags.ts'
import { unshield } from '../syntax/shield.ts'
import { findAll, rawText } from '../syntax/tree.ts'
import { Dialect, spellingOf } from '../template/dialect.ts'
import { toOneLine } from './addresses.ts'
import { attachImages } from './images.ts'
import type { Message } from './message.ts'

export type Content = Omit<Message, 'from' | 'to' | 'cc'> & { from?: string }

export interface ContentRequest {
  subject?: string
  /** Replaces the front matter's sample. */
  input?: Record<string, unknown>
  variant?: Variant
  /** Picks the first variant of this locale. */
  locale?: string
}

const TAGS_SHOWN = 3

function subjectOf({ config, tree }: Outcome): string {
  const [title] = findAll(tree, ({ name }) => name === 'title')
  const candidates = [config.subject, config.title, title && decodeText(rawText(title))]
  return (
    candidates.map(one => (typeof one === 'object' ? '' : unshield(String(one ?? '')))).find(one => one.trim()) ?? ''
  )
}

function variantIn(locale: string, compiler: ProjectCompiler, file: string): Variant {
  const fold = (name = ''): string => name.toLowerCase().replaceAll('_', '-')
  const variants = compiler.variantsOf(file)
  const locales = [...new Set(variants.flatMap(one => one.locale ?? []))]
  return (
    variants.find(one => one.locale && fold(one.locale) === fold(locale)) ??
    fail({
      code: 'bad-argument',
      message: `The project has no locale ${JSON.stringify(locale)}.`,
      hint: locales.length ? `It has ${locales.join(', ')}.` : 'List the locales under i18n.locales in the config.',
    })
  )
}

function warnOfTags(texts: string[], finder: TagFinder, report: Report, originOf: (text: string) => Origin): void {
  const tags = [...new Set(texts.flatMap(text => finder.find(text).map(({ start, end }) => text.slice(start, end))))]
  if (!tags[0]) return
  const shown = tags.slice(0, TAGS_SHOWN).map(tag => toOneLine(tag).replace(/(?<=^.{60}).+/, '…'))
  const more = tags.length > TAGS_SHOWN ? ` and ${tags.length - TAGS_SHOWN} more` : ''
  report.warn({
    code: 'unfilled-tag',
    message: `The message still holds template tags: ${shown.join(', ')}${more}.`,
    at: originOf(tags[0]),
    hint: 'Unless your SMTP service fills them in, the reader sees them as they are.',
  })
}

/** Compiles one email into what a message holds. */
export async function compose(
  compiler: ProjectCompiler,
  sources: Sources,
  email: Placement,
  { subject: givenSubject, input, variant, locale }: ContentRequest,
): Promise<Content> {
  const { root } = compiler
  const outcome = await compiler.compileFile(email.source, {
    input,
    variant: locale === undefined ? variant : variantIn(locale, compiler, email.source),
    wantsText: true,
    place: displayPath(root, email.target),
  })
  const { config, file, text = '' } = outcome
  const originOf = (text: string): Origin => ({
    file,
    offset: file.text.includes(text) ? file.text.indexOf(text) : undefined,
  })
  const report = new Report()
  const { finder } = new Dialect(spellingOf(config))

  const subject = toOneLine(givenSubject || subjectOf(outcome))
  if (!subject) {
    report.warn({
      code: 'missing-subject',
      message: 'The message has no subject.',
      at: { file },
      hint: 'Add "subject:" to the front matter, or pass --subject.',
    })
  }
  const { html, images } =
    config.send?.attachImages === false
      ? { html: outcome.html, images: [] }
      : attachImages(outcome.html, { root, config, sources, email, finder, report, originOf })
  warnOfTags([subject, html, text], finder, report, originOf)
  const warnings = [...outcome.warnings, ...report.warnings]
  return { source: file.path, from: config.send?.from, subject, html, text, images, warnings }
}
