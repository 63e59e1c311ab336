import path from 'node:path'
import { fail } from '../../diagnostics/diagnostic.ts'
import { getAttribute } from '../../syntax/attributes.ts'
import { appendAll, type Element, isBlank, isElement, type Node } from '../../syntax/tree.ts'
import { originOf } from '../code-attribute.ts'
import { expandInside, type Step, type Unit } from '../frame.ts'
import { instantiate } from '../instantiate.ts'
import { isInterim } from '../interim.ts'
import { compileElement } from '../markup.ts'
import { compileProps } from '../props.ts'
import { compileSlotName, compileYield, createFill, fillSlot, hasOnlyYield } from '../slots.ts'

/** `<content>` is a component's `<yield>`. In an email it is markup. */
export function compileContentTag(element: Element, unit: Unit): Step {
  if (hasOnlyYield(unit)) return compileElement(element, unit)
  unit.template.lendsProps = true
  const fallback = unit.compile(element.content, unit)
  const content = compileYield(element, unit, fallback)
  return (frame, out) => (frame.instance ? content : compileElement(element, unit, fallback))(frame, out)
}

/** `<block name>` is a fill inside `<extends>`, and a slot anywhere else. */
export function compileBlock(element: Element, unit: Unit): Step {
  const nameOf = compileSlotName(element, 'name', unit)
  const content = unit.compile(element.content, { ...unit, inExtends: false })
  const type = getAttribute(element, 'type')?.toLowerCase()
  return (frame, out) => {
    const at = originOf(element, frame, unit)
    if (!unit.inExtends) return fillSlot(nameOf(frame), content, frame, at, out)
    const manner = type === 'append' || type === 'prepend' ? type : 'replace'
    out.push(createFill(nameOf(frame), manner, expandInside(content, frame, at), at))
  }
}

const isStray = (node: Node): boolean =>
  isElement(node) ? !isInterim(node.name) : typeof node === 'string' && !isBlank(node)

export function compileExtends(element: Element, unit: Unit): Step {
  const propsOf = compileProps(element, unit)
  const blocks = unit.compile(element.content, { ...unit, inExtends: true })

  return (frame, out) => {
    const { run } = frame
    const at = originOf(element, frame, unit)
    const props = propsOf(frame)
    const source = props.find(({ attribute }) => attribute.key === 'src')
    if (!source) fail({ code: 'bad-control-tag', message: `<${element.tag}> needs a "src" attribute.`, at })
    const file = path.resolve(
      run.root,
      run.config.components?.layouts?.root ?? '.',
      String(source.given).replaceAll('\\', '/'),
    )
    const template = run.components.file(file, at)

    const content: Step = (inside, nodes) => {
      blocks(inside, nodes)
      if (template.lendsProps || !nodes.some(isStray)) return
      run.report.warn({
        code: 'unused-fill',
        message: `What stands in <${element.tag}> outside a block is left out.`,
        at,
      })
    }
    const use = { template, props: props.filter(prop => prop !== source), content, at }
    appendAll(out, instantiate({ ...use, outerScope: frame.scope, isTransparent: true }, frame))
  }
}
