import { getAttribute } from '../../syntax/attributes.ts'
import { type Element, findAll, rawText } from '../../syntax/tree.ts'
import type { Finding, Subject } from '../subject.ts'
import { type Feature, lackOf } from '../support.ts'

interface HtmlFeature extends Feature {
  tag: string
  /** Whether this use of it loses anything. Without a test, every use does. */
  matters?(element: Element): boolean
}

const FONT_SERVICE = /font|typekit|typography/i

const lacksFallback = ({ content }: Element): boolean =>
  !findAll(content, ({ name }) => name === 'img' || name === 'a').length

const element = (tag: string, advice: string, matters?: HtmlFeature['matters']): HtmlFeature => ({
  tag,
  slug: `html-${tag}`,
  name: `<${tag}>`,
  advice,
  matters,
})

const HTML_FEATURES: readonly HtmlFeature[] = [
  element('svg', 'Use a PNG.'),
  ...['video', 'audio', 'object'].map(tag => element(tag, 'Put a linked image inside it.', lacksFallback)),
  element('picture', 'Put an <img> inside it.', lacksFallback),
  ...['dialog', 'meter', 'progress'].map(tag => element(tag, 'Build it from a table.')),
  {
    ...element('link', 'Add the attribute inline to a local file, and the build takes its CSS in.'),
    name: 'A linked stylesheet',
    matters: link =>
      getAttribute(link, 'rel')?.toLowerCase() === 'stylesheet' && !FONT_SERVICE.test(getAttribute(link, 'href') ?? ''),
  },
  {
    tag: 'style',
    slug: 'css-at-import',
    name: 'A stylesheet from @import',
    advice: 'Import a local file, and the build takes its CSS in.',
    matters: style =>
      !!rawText(style)
        .match(/@import[^;]*/gi)
        ?.some(rule => !FONT_SERVICE.test(rule)),
  },
]

export function* checkHtmlSupport(subject: Subject): Generator<Finding> {
  const { elements, isAmp, locate } = subject
  for (const one of isAmp ? [] : elements) {
    const feature = HTML_FEATURES.find(({ tag, matters }) => tag === one.name && (matters?.(one) ?? true))
    const lack = feature && lackOf(feature, subject.readersOf(one), subject)
    if (lack) yield { ...lack, code: 'unsupported-html', at: locate.element(one) }
    // The caniemail data has no entry for these.
    if (/^(iframe|embed|canvas)$/.test(one.name)) {
      const message = `Nearly every mail client removes <${one.name}>.`
      const hint = 'Use an image that links to it.'
      yield { severity: 'warning', code: 'unsupported-html', message, at: locate.element(one), hint }
    }
  }
}
