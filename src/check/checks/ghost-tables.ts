import { splitTokens, tokenText } from '../../syntax/shield.ts'
import { hasContent, type Node } from '../../syntax/tree.ts'
import { isSeenByOutlook, MSO_VERSIONS, type Tag, tagsOf } from '../outlook.ts'
import type { Finding, Subject } from '../subject.ts'

const CONTAINER = /^(table|div|center|v:(rect|roundrect|oval|shape|textbox|group))$/
const CELL = /^(tr|td)$/
const ALTERNATIVE = /\b(else|elsif|elif|elseif|when)\b|^\{\{\^/i

function hasAlternatives(nodes: readonly Node[]): boolean {
  return nodes.some(node =>
    typeof node === 'string'
      ? splitTokens(node).some((piece, index) => index % 2 && ALTERNATIVE.test(tokenText(piece)))
      : hasContent(node) && hasAlternatives(node.content),
  )
}

/** Takes out each start tag with the end tag that follows it in the same group. */
function unpaired(tags: readonly Tag[], groupOf: (tag: Tag) => unknown): Tag[] {
  const left = new Set(tags)
  const open = new Map<unknown, Tag[]>()
  for (const tag of tags) {
    const stack = open.get(groupOf(tag)) ?? []
    open.set(groupOf(tag), stack)
    if (tag.element) stack.push(tag)
    else if (left.delete(stack.pop() as Tag)) left.delete(tag)
  }
  return [...left]
}

/** Of tags with one name, those to blame if they do not balance. A ghost tag may well pair with a real one. */
function culpritsAmong(tags: readonly Tag[]): Tag[] {
  const left = unpaired(tags, () => 'all')
  if (!left.length) return []
  // Both halves of a ghost table nearly always stand in one element, which tells the lone half from its neighbours.
  const lone = unpaired(
    tags.filter(({ isGhost }) => isGhost),
    ({ parent }) => parent,
  )
  return unpaired(lone, () => 'all').filter(({ element }) => left.some(one => !one.element === !element))
}

function findingOf({ name, element, origin }: Tag, isLatest: boolean): Finding {
  const client = isLatest ? 'Outlook' : 'older versions of Outlook'
  return {
    severity: CELL.test(name) ? 'warning' : 'error',
    code: 'unbalanced-ghost-table',
    message: element
      ? `This <${name}> is opened for ${client} and never closed there.`
      : `This </${name}> closes nothing that was opened for ${client}.`,
    at: origin,
    hint: element
      ? `Add </${name}> in a comment with the same condition.`
      : `Remove it, or add <${name}> in a comment with the same condition.`,
  }
}

function findImbalances(tree: readonly Node[]): Finding[] {
  const tags = tagsOf(tree)
  const ghosts = tags.filter(({ isGhost }) => isGhost)
  // Each branch of another template language may open the same table, and we cannot tell which will be taken.
  const uncertain = new Set(hasAlternatives(tree) ? ghosts.filter(tag => tag.isInBranch).map(tag => tag.name) : [])
  const names = [...new Set(ghosts.map(({ name }) => name))].filter(name => !uncertain.has(name))
  // A lost table takes its rows and cells along, so those are looked at only if the rest is sound.
  for (const kind of [CONTAINER, CELL]) {
    for (const version of MSO_VERSIONS) {
      const culprits = names
        .filter(name => kind.test(name))
        .flatMap(name => culpritsAmong(tags.filter(tag => tag.name === name && isSeenByOutlook(tag, version))))
      if (culprits.length) return culprits.map(tag => findingOf(tag, version === MSO_VERSIONS[0]))
    }
  }
  return []
}

export function checkGhostTables({ tree, written }: Subject): Finding[] {
  return written.withPlaces(tree, findImbalances)
}
