import { getAttribute } from '../syntax/attributes.ts'
import { type Element, isElement, type Node, rewrite } from '../syntax/tree.ts'
import type { Email } from './email.ts'

const VERSIONS: Record<string, number> = {
  2000: 9,
  2002: 10,
  2003: 11,
  2007: 12,
  2010: 14,
  2013: 15,
  2016: 16,
  2019: 16,
  2021: 16,
  2024: 16,
  365: 16,
}

function anyOf(terms: string[], operator: '|' | '&'): string {
  return terms.length > 1 ? terms.map(term => `(${term})`).join(operator) : (terms[0] ?? 'mso')
}

function conditionOf(element: Element, email: Email): string {
  const versionsIn = (key: string): string[] =>
    (getAttribute(element, key)?.match(/[^\s,]+/g) ?? []).flatMap(year => {
      if (Object.hasOwn(VERSIONS, year)) return `mso ${VERSIONS[year]}`
      email.report.mistake({
        code: 'bad-outlook-tag',
        message: `"${year}" is not a version of Outlook.`,
        at: element.origin,
        hint: `Use one of ${Object.keys(VERSIONS).join(', ')}.`,
      })
      return []
    })

  const [only, not] = [[...new Set(versionsIn('only'))], [...new Set(versionsIn('not'))]]
  if (only.length) return anyOf(only, '|')
  if (not.length) return not.length > 1 ? `!(${anyOf(not, '|')})` : `!${not[0]}`
  const bounds = element.attributes.map(({ key }) => key).filter(key => /^[gl]te?$/.test(key))
  return anyOf(
    bounds.flatMap(bound => versionsIn(bound).map(version => `${bound} ${version}`)),
    '&',
  )
}

/** Turns `<outlook>` and `<not-outlook>` into conditional comments. */
export function expandOutlookTags(email: Email): void {
  const tag = email.dialect.spelling.outlookTag
  if (!tag) return
  email.tree = rewrite(email.tree, (node): Node[] | undefined => {
    if (!isElement(node)) return undefined
    const { name, content, origin } = node
    if (name === tag)
      return [
        { kind: 'conditional', condition: conditionOf(node, email), close: '<![endif]-->', content, fromTag: true },
      ]
    if (name !== `not-${tag}`) return undefined
    return [
      { kind: 'marker', text: '<!--[if !mso]><!-->', origin },
      ...content,
      { kind: 'marker', text: '<!--<![endif]-->', origin },
    ]
  })
}
