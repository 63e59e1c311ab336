import type { Origin } from '../diagnostics/origin.ts'
import { runUserCode } from '../project/user-code.ts'
import { removeAttributes } from '../syntax/attributes.ts'
import { hasToken, unshield } from '../syntax/shield.ts'
import {
  type Attribute,
  appendAll,
  type Element,
  findAll,
  hasContent,
  isElement,
  type Node,
  words,
} from '../syntax/tree.ts'
import { MEASURING_FILTERS, TEXT_FILTERS } from './built-in-filters.ts'
import { type Email, reparse } from './email.ts'

const HAVE_OWN_SIZE = words('font basefont hr input select')
const CODE = words('style script')

type Apply = (html: string) => unknown

function filterOf({ name, key, value = '' }: Attribute, element: Element, email: Email): Apply | undefined {
  if (Object.hasOwn(TEXT_FILTERS, key)) return html => TEXT_FILTERS[key]?.(html, value)
  if (Object.hasOwn(MEASURING_FILTERS, key)) {
    if (key === 'size' && (HAVE_OWN_SIZE.has(element.name) || /[:-]/.test(element.name))) return undefined
    return html => {
      if (!hasToken(html)) return MEASURING_FILTERS[key]?.(html, value)
      email.report.mistake({
        code: 'filter-failed',
        message: `"${name}" cannot work on text that another template language fills in later.`,
        at: element.origin,
        hint: "Use that language's own filter.",
      })
      return html
    }
  }
  const custom = email.config.filters || {}
  return Object.hasOwn(custom, name) ? html => custom[name]?.(unshield(html), unshield(value)) : undefined
}

/** These do not look at the text that a value will put in. */
const BLIND = words('append prepend trim lstrip rstrip')

/** Leaves a filter for send time, where its text has holes. */
function withHoles(apply: Apply, { key }: Attribute, element: Element, { holes }: Email): Apply {
  return html => {
    if (!holes?.markers.isIn(html) || BLIND.has(key)) return apply(html)
    const { run } = holes
    run.at = element.origin
    if (key !== 'uppercase' && key !== 'lowercase') return holes.refuse(`run the attribute "${key}" on input`)
    return run.features.need('filters').filterText(html, [{ name: key, args: [], at: element.origin as Origin }], run)
  }
}

async function filterTexts(
  parent: { content: Node[] },
  apply: Apply,
  toNodes: (html: string) => Node[],
): Promise<void> {
  const content: Node[] = []
  for (const node of parent.content) {
    if (hasContent(node) && !(isElement(node) && CODE.has(node.name))) await filterTexts(node, apply, toNodes)
    appendAll(content, typeof node === 'string' ? toNodes(String((await apply(node)) ?? '')) : [node])
  }
  parent.content = content
}

/** Runs attributes such as `uppercase` on each text inside their element, inner elements first. */
export async function applyFilters(email: Email): Promise<void> {
  if (email.config.filters === false) return
  const filtered = findAll(email.tree, element => element.attributes.some(one => filterOf(one, element, email)))
  for (const element of filtered.reverse()) {
    const toNodes = (html: string): Node[] =>
      html.includes('<') && !CODE.has(element.name)
        ? reparse(html, email, element.origin)
        : [email.dialect.finder.shield(html)]
    for (const attribute of [...element.attributes]) {
      const apply = filterOf(attribute, element, email)
      if (!apply) continue
      removeAttributes(element, other => other === attribute)
      const userCode = {
        code: 'filter-failed',
        name: `The filter "${attribute.name}"`,
        root: email.root,
        at: element.origin,
      } as const
      await runUserCode(userCode, () => filterTexts(element, withHoles(apply, attribute, element, email), toNodes))
    }
  }
}
