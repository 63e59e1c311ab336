import type { DomNode } from '../../css/dom.ts'
import { safelistOf } from '../../css/safelist.ts'
import { isRule } from '../../css/sheet.ts'
import { nearest } from '../../diagnostics/suggest.ts'
import { optionsOf } from '../../project/options.ts'
import { hasToken, startsWithToken, unshield } from '../../syntax/shield.ts'
import type { Finding, Subject } from '../subject.ts'

/** Classes that mark an element for Tailwind, a highlighter or an editor, and placeholders of sending services. */
const MARKER =
  /^((group|peer)(\/.+)?$|dark$|not-prose$|notranslate$|(language|hljs|shiki|mj|mkto?)\b|mcn[A-Z]|[$%]|\[\w+\]$)/

const classesIn = (text: string): string[] => text.match(/(?<=\.)[\w-]+/g) ?? []

const bringsCss = (text: string): boolean =>
  startsWithToken(text) && (hasToken(text, 'value') || /\b(include|render|block)\b/.test(unshield(text)))

/** A highlighter gives each word of a sample a class, of which a theme styles a few. */
function isInCodeSample({ parent }: DomNode): boolean {
  return !!parent && (parent.element.name === 'pre' || isInCodeSample(parent))
}

export function* checkClasses({ written, config, locate, outcome }: Subject): Generator<Finding> {
  const items = written.blocks.flatMap(block => block.items)
  // Another template language brings in CSS that we never see.
  if (items.some(item => item.kind === 'verbatim' && bringsCss(item.text))) return

  const selectors = items.filter(isRule).flatMap(rule => rule.selectors)
  const tested = selectors.flatMap(({ classTests }) => classTests.map(value => value.replace(/^x_/, '')))
  const inConfig = [...Object.keys(config.attributes?.add || {}), JSON.stringify(config.urlParameters ?? '')]
  const named = new Set([
    ...selectors.flatMap(({ classes }) => classes.flatMap(name => [name, name.replace(/^x_/, '')])),
    ...items.flatMap(item => (item.kind === 'verbatim' ? classesIn(item.text) : [])),
    ...inConfig.flatMap(classesIn),
    // The root of a dashed component gets its name as a class.
    ...[...outcome.dependencies].flatMap(
      file => /([^\\/.]+-[^\\/.]+)(?:[\\/]index)?\.(?:html?|pug)$/.exec(file)?.[1] ?? [],
    ),
  ])
  const safelist = safelistOf(optionsOf(config.css?.purge) ?? {})
  const isKnown = (name: string): boolean =>
    named.has(name) || MARKER.test(name) || safelist.test(`.${name}`) || tested.some(part => name.includes(part))

  for (const node of written.styles.nodes) {
    const { element, classes } = node
    if (isInCodeSample(node)) continue
    for (const name of classes.sure.filter(one => !isKnown(one))) {
      const suggestion = nearest(name, named, name.length > 5 ? 2 : 1)
      yield {
        severity: 'warning',
        code: 'unknown-class',
        message: `The class "${name}" produces no CSS.`,
        at: locate.className(element, name),
        element,
        hint: suggestion ? `Did you mean ${suggestion}?` : 'No rule names it, and Tailwind makes none for it.',
      }
    }
  }
}
