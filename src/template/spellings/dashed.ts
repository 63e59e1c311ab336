import { createHash } from 'node:crypto'
import type { AtRule, Root } from 'postcss'
import { escapeRegExp } from '../../project/options.ts'
import { requirePackage } from '../../project/require.ts'
import { getAttribute } from '../../syntax/attributes.ts'
import { unshield } from '../../syntax/shield.ts'
import { type Element, isElement, type Node, rawText } from '../../syntax/tree.ts'
import type { Step, Unit } from '../frame.ts'
import { compileParts, isInterpolation } from '../parts.ts'
import { scriptKindOf } from '../scripts.ts'
import { createPush, SCRIPTS, STYLES } from '../stacks.ts'

/** Ties CSS to the elements under one class. The root's own class gives way to it, so specificity stays as written. */
function scopeCss(css: string, rootClass: string, scope: string): string {
  const sheet: Root = requirePackage('postcss-safe-parser')(css, { map: false })
  const rootPattern = new RegExp(`\\.${escapeRegExp(rootClass)}(?![\\w-])`)
  sheet.walkRules(rule => {
    if (rule.parent?.type === 'rule' || /keyframes$/i.test((rule.parent as AtRule).name ?? '')) return
    rule.selectors = rule.selectors.flatMap(selector => {
      if (rootPattern.test(selector)) return selector.replace(rootPattern, `.${scope}`)
      return [selector.replace(/^(?:[\w-]+|\*)?/, tag => `${tag}.${scope}`), `.${scope} ${selector}`]
    })
  })
  return sheet.toString()
}

function compileHoisted(element: Element, unit: Unit): Step {
  const step = unit.compile([element], unit)
  const name = unit.template.dashedName as string
  const isScoped =
    element.name === 'style' &&
    compileParts(rawText(element), unit).some(
      part => isInterpolation(part) && /(?<![\w.])(attr|data)\b/.test(part.source),
    )

  return (frame, out) => {
    const made: Node[] = []
    step(frame, made)
    for (const style of isScoped ? made.filter(isElement) : []) {
      // Named by its CSS, so that instances which look alike share it.
      const scope = `${name}-${createHash('sha256')
        .update(unshield(rawText(style)))
        .digest('hex')
        .slice(0, 6)}`
      style.content = [scopeCss(rawText(style), name, scope)]
      frame.instance?.rootClasses.push(scope)
    }
    out.push(createPush(element.name === 'style' ? STYLES : SCRIPTS, made, made.find(isElement)?.origin))
  }
}

/** The file of a component that is used by its dashed name. Its top-level styles and scripts leave the markup. */
export function compileDashedFile(nodes: readonly Node[], unit: Unit): Step {
  const isHoisted = (element: Element): boolean =>
    element.name === 'style' ||
    (element.name === 'script' && !scriptKindOf(key => getAttribute(element, key), unit.dialect))
  const hoisted = nodes.filter(isElement).filter(isHoisted)
  const markup = unit.compile(
    nodes.filter(node => !hoisted.includes(node as Element)),
    unit,
  )
  const steps = hoisted.map(element => compileHoisted(element, unit))
  return (frame, out) => {
    markup(frame, out)
    for (const step of steps) step(frame, out)
  }
}
