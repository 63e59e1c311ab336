import type { Origin } from '../diagnostics/origin.ts'
import { branchesIn } from '../syntax/foreign-logic.ts'
import { unshield } from '../syntax/shield.ts'
import { appendAll, type Element, type Node } from '../syntax/tree.ts'
import { originOf } from './code-attribute.ts'
import type { Frame, Prop, Step, Unit } from './frame.ts'
import { instantiate, type Use } from './instantiate.ts'
import { compileContent, compileElement } from './markup.ts'
import { compileParts } from './parts.ts'
import { compileProps } from './props.ts'
import { interpolate } from './write.ts'

const LIBRARY = /^\s*(?:<!--(?:(?!-->).)*-->\s*)*<lib[\s>]/is

function place(tag: string, use: Use, frame: Frame, out: Node[]): void {
  if (frame.children) {
    const attributes = Object.fromEntries(use.props.map(({ attribute, value }) => [attribute.name, value]))
    frame.children.push({ tag, attributes })
  } else appendAll(out, instantiate(use, frame))
}

/** The `:name` props of a defined tag, which the tag that it extends gets too. */
function propsOfHeir({ instance }: Frame): Prop[] {
  return instance?.props.filter(({ isPrivate }) => isPrivate) ?? []
}

/** An x-tag, or a tag with a component's path. `isBase` is set where a defined tag extends it. */
export function compileComponent(element: Element, unit: Unit, isBase = false): Step {
  const tagParts = compileParts(element.tag, unit)
  const propsOf = compileProps(element, unit)
  const content = compileContent(element, unit)
  const { dialect } = unit
  const isOpenedInBranch = element.ending === 'none' && branchesIn(element.content).hasLeft

  return (frame, out) => {
    const at = originOf(element, frame, unit)
    if (isOpenedInBranch) {
      frame.run.report.mistake({
        code: 'unclosed-tag',
        message: `<${element.tag}> starts in a branch of another template language, and has no end tag of its own.`,
        at,
        hint: 'A component is written out at build time. Put the branch inside its attribute, or around the whole tag.',
      })
    }
    const tag = unshield(interpolate(tagParts, frame, 'attribute'))
    const passed = propsOf(frame)
    const source = passed.find(({ attribute }) => attribute.key === dialect.spelling.sourceAttribute)
    const found = frame.run.components.tagged(tag, source && String(source.value), dialect, at)
    if (!found) return compileElement(element, unit, content)(frame, out)
    const own = found.byPath ? passed.filter(prop => prop !== source) : passed
    const props = isBase ? [...propsOfHeir(frame), ...own] : own
    place(tag.toLowerCase(), { template: found.template, props, content, at, isBase }, frame, out)
  }
}

function findDashed(name: string, frame: Frame, at: Origin): Pick<Use, 'template' | 'outerScope'> | undefined {
  const { run, instance } = frame
  if (run.definitions.has(name)) return run.features.need('definitions').findDefinition(name, run, at)
  const template = run.components.dashed(name, at)
  // A component that is used as `<x-amp-img>` may well wrap the `<amp-img>` that it is named after.
  const isWrapped = template?.file.path === instance?.template.file.path && !instance?.template.dashedName
  const isLibrary = template && LIBRARY.test(template.file.text)
  if (template && !isWrapped && !isLibrary) return { template }
  // If an import comes later, the email is expanded again without this warning.
  if (isLibrary) {
    run.report.warn({
      code: 'missing-component',
      message: `<${name}> is not defined, so it stays in the email as written.`,
      at,
      hint: `Add <:import src="/${template.file.path}" /> to the head.`,
    })
  }
  run.undefinedTags.add(name)
  return undefined
}

/** A tag with a dash: a component if a file or a `<:define>` has its name, and else markup. */
export function compileDashedTag(element: Element, unit: Unit, isBase = false): Step {
  const content = compileContent(element, unit)
  const asMarkup = compileElement(element, unit, content)
  const propsOf = compileProps(element, unit)

  return (frame, out) => {
    const at = originOf(element, frame, unit)
    const found = findDashed(element.name, frame, at)
    if (!found) return asMarkup(frame, out)
    const props = isBase ? [...propsOfHeir(frame), ...propsOf(frame)] : propsOf(frame)
    place(element.name, { ...found, props, content, at, isBase }, frame, out)
  }
}
