import { escapeRegExp } from '../project/options.ts'
import { BranchTracker } from '../syntax/foreign-logic.ts'
import { type Element, isBlank, isElement, type Node } from '../syntax/tree.ts'
import { originOf } from './code-attribute.ts'
import type { Run, Step, Unit } from './frame.ts'
import type { Use } from './instantiate.ts'
import { asWritten } from './parse-template.ts'
import { fillName, isDefaultContent, isFill } from './slots.ts'

const IN_BRANCH = 'is settled at build time, so it cannot stand in a branch of another template language.'
const TAKES_CONTENT = /yield|slot|content|children|block|:define|page\.body/i

/** The elements among some nodes that stand in a branch which also ends among them. */
function inBranches(nodes: readonly Node[]): Element[] {
  const branches = new BranchTracker()
  const found = nodes.flatMap(node => {
    if (typeof node === 'string') branches.passText(node)
    return isElement(node) && branches.isInside ? node : []
  })
  return branches.isInside ? [] : found
}

/** A push would leave its branch behind. A style needs none, since it only counts where it matches. */
export function compilePushCheck(nodes: readonly Node[], unit: Unit): Step {
  const plain = nodes.map(node => (typeof node === 'string' ? unit.dialect.finder.shield(asWritten(node)) : node))
  const isStyle = (node: Node): boolean => isBlank(node) || (isElement(node) && node.name === 'style')
  const pushes = inBranches(plain).filter(
    one => unit.dialect.roleOf(one.name) === 'push' && !one.content.every(isStyle),
  )
  return frame => {
    for (const push of pushes) {
      const [message, hint] = [`A <${push.tag}> ${IN_BRANCH}`, 'Put the branch inside it.']
      frame.run.report.mistake({ code: 'bad-control-tag', message, at: originOf(push, frame, unit), hint })
    }
  }
}

/** Only what a component hands on to its root can take a branch along. */
export function checkProps({ template, props, at }: Use, { report }: Run): void {
  for (const { name, key, guarded } of props.map(({ attribute }) => attribute)) {
    if (!guarded || key === 'class' || key === 'style') continue
    const isRead =
      template.attributes?.some(declared => declared.name === name) ||
      new RegExp(`(props\\.|\\{\\{+\\s*)${escapeRegExp(name)}\\b`).test(template.file.text)
    const hint = 'Put the branch inside its value, or around the whole tag.'
    if (isRead) report.mistake({ code: 'bad-attribute', message: `The prop "${name}" ${IN_BRANCH}`, at, hint })
  }
}

/** Reports content that a component would leave out, or take out of its branch. */
export function checkContent({ template, at }: Use, content: readonly Node[], { report, config }: Run): void {
  for (const fill of content.some(isFill) ? inBranches(content).filter(isFill) : []) {
    const message = `The fill "${fillName(fill)}" ${IN_BRANCH}`
    report.mistake({ code: 'unused-fill', message, at: fill.origin, hint: 'Put the branch inside the fill.' })
  }
  const isShown = (node: Node): boolean => isDefaultContent(node) && (typeof node === 'string' || isElement(node))
  if (!content.some(isShown) || config.components?.yield || TAKES_CONTENT.test(template.file.text)) return
  const message = `${template.file.path} has no <yield />, so the content of this tag is left out.`
  report.warn({ code: 'unused-fill', message, at })
}
