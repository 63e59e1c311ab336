import { createHash } from 'node:crypto'
import type { AtRule, Root } from 'postcss'
import { escapeRegExp } from '../../project/options.ts'
import { requirePackage } from '../../project/require.ts'
import { getAttribute, setAttribute } from '../../syntax/attributes.ts'
import { print } from '../../syntax/print.ts'
import { unshield } from '../../syntax/shield.ts'
import { appendAll, type Element, findAll, isElement, type Node, rawText, words } from '../../syntax/tree.ts'
import type { Frame, Step, Unit } from '../frame.ts'
import { PUSH } from '../interim.ts'
import { compileParts, isInterpolation } from '../parts.ts'
import { scriptKindOf } from '../scripts.ts'
import { createPush, SCRIPTS, STYLES } from '../stacks.ts'

/** The start of a selector that names the document or a client's markup, as in `u + .body p` and `[data-ogsc] p`. */
const OUTSIDE = /^(?:(?:html|body|:root|\.body|#MessageViewBody|\[data-ogs[bc]\]|u(?=\s*[+~]))(?:[.#][\w-]+)*[\s>+~]+)*/
const VARIABLE = /(?<![\w$.])[A-Za-z_$][\w$]*/g
const ASKS_INSTANCE = /\b(condition|expression)="[^"]*\b(attr|data)\./
const CONTROL_ROLES = words('if elseif else switch case default each scope env not-env')

/** Ties CSS to the elements under one class. The root's own class gives way to it, so specificity stays as written. */
function scopeCss(css: string, rootClass: string, scope: string): string {
  const sheet: Root = requirePackage('postcss-safe-parser')(css, { map: false })
  const rootPattern = new RegExp(`\\.${escapeRegExp(rootClass)}(?![\\w-])`)
  sheet.walkRules(rule => {
    if (rule.parent?.type === 'rule' || /keyframes$/i.test((rule.parent as AtRule).name ?? '')) return
    rule.selectors = rule.selectors.flatMap(selector => {
      if (rootPattern.test(selector)) return selector.replace(rootPattern, `.${scope}`)
      const outside = OUTSIDE.exec(selector)?.[0] ?? ''
      const inside = selector.slice(outside.length)
      return [outside + inside.replace(/^(?:[\w-]+|\*)?/, tag => `${tag}.${scope}`), `${outside}.${scope} ${inside}`]
    })
  })
  return sheet.toString()
}

/** Scopes a style to its instance. `before` holds what the instance has written so far. */
function scopeStyle(style: Element, push: Element, name: string, frame: Frame, before: readonly Node[]): void {
  const isOfSameFile = (one: Element): boolean =>
    one.name === PUSH && one.origin?.file === style.origin?.file && one.origin?.usedAt !== frame.usedAt
  const nested = findAll(before, isOfSameFile)
  // Named by its CSS, so that instances which look alike share it.
  const hash = createHash('sha256').update(unshield(rawText(style) + print(nested)))
  const scope = `${name}-${hash.digest('hex').slice(0, 6)}`
  style.content = [scopeCss(rawText(style), name, scope)]
  frame.instance?.rootClasses.push(scope)
  // Its rules reach the instances inside it too, whose own rules have to come later.
  if (nested.length) setAttribute(push, 'prepend', '')
}

function compileHoisted(element: Element, unit: Unit, isConditional: boolean): Step {
  const step = unit.compile([element], unit)
  const isStyle = element.name === 'style'
  const variables = compileParts(isStyle ? rawText(element) : '', unit)
    .filter(isInterpolation)
    .flatMap(({ source }) => source.match(VARIABLE) ?? [])

  return (frame, out) => {
    const made: Node[] = []
    step(frame, made)
    const [tag] = made.filter(isElement)
    if (!tag) return
    const push = createPush(isStyle ? STYLES : SCRIPTS, made, tag.origin)
    const readsInstance =
      (isStyle && isConditional && ASKS_INSTANCE.test(unit.file.text)) ||
      variables.some(name => frame.scope[name] !== frame.run.globals[name])
    if (readsInstance) scopeStyle(tag, push, unit.template.dashedName as string, frame, out)
    // A condition that is only decided at send time cannot go along to the head.
    appendAll(out, isConditional && frame.run.holes ? made : [push])
  }
}

/** The styles and scripts that stand in no element but control tags. */
function findHoisted(nodes: readonly Node[], unit: Unit): Element[] {
  return nodes.filter(isElement).flatMap(element => {
    if (CONTROL_ROLES.has(unit.dialect.roleOf(element.name) ?? '')) return findHoisted(element.content, unit)
    const isScript = element.name === 'script' && !scriptKindOf(key => getAttribute(element, key), unit.dialect)
    return element.name === 'style' || isScript ? element : []
  })
}

/** The file of a component that is used by its dashed name. Its top-level styles and scripts leave the markup. */
export function compileDashedFile(top: readonly Node[], unit: Unit): Step {
  const hoisted = new Set<Node>(findHoisted(top, unit))
  const compile: Unit['compile'] = (nodes, within) => {
    const own = nodes.filter(isElement).filter(element => hoisted.has(element))
    const markup = unit.compile(
      nodes.filter(node => !hoisted.has(node)),
      within,
    )
    if (!own.length) return markup
    const steps = own.map(element => compileHoisted(element, { ...within, compile: unit.compile }, nodes !== top))
    return (frame, out) => {
      markup(frame, out)
      for (const step of steps) step(frame, out)
    }
  }
  return compile(top, { ...unit, compile })
}
