import type { Limits } from '../diagnostics/limits.ts'
import type { Origin } from '../diagnostics/origin.ts'
import { isLogic, shieldTag } from './foreign-logic.ts'
import type { TagFinder } from './foreign-tags.ts'
import { nest } from './nest.ts'
import { Scanner } from './scan.ts'
import { unshield } from './shield.ts'
import type { Node } from './tree.ts'

export interface HtmlSyntax {
  finder: TagFinder
  limits: Limits
}

/** Parses HTML that is no template: the result of a hook, a filter or `{{{ }}}`. Nothing in it is evaluated. */
export function parseHtml(html: string, { finder, limits }: HtmlSyntax, origin?: Origin): Node[] {
  const text = unshield(html)
  const spans = finder.find(text).map(({ start, end }) => {
    const tag = text.slice(start, end)
    return { start, end, token: shieldTag(tag), isLogic: isLogic(tag) }
  })
  return nest(new Scanner(text, spans, { limits, originAt: () => origin }).scan(0), { limits })
}
