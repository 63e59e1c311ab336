import type { Origin } from '../../diagnostics/origin.ts'
import { type Conditional, hasContent, type Markup, type Node } from '../../syntax/tree.ts'
import { CONDITIONAL_END, REVEALING_START } from '../outlook.ts'
import type { Finding, Subject } from '../subject.ts'

const fault = (at: Origin | undefined, message: string, hint: string): Finding => ({
  severity: 'error',
  code: 'unbalanced-conditional',
  message,
  at,
  hint,
})

/** The comments and conditionals among some nodes, in order. */
function commentsIn(nodes: readonly Node[]): (Markup | Conditional)[] {
  return nodes.flatMap(node => {
    if (typeof node === 'string') return []
    if (node.kind === 'element') return commentsIn(node.content)
    return node.kind === 'end-tag' || node.kind === 'directive' ? [] : node
  })
}

/** A conditional keeps no place, so its start is looked for before what it holds. */
function startBefore(origin: Origin | undefined): Origin | undefined {
  if (origin?.offset === undefined) return origin
  const start = [...origin.file.text.slice(0, origin.offset).matchAll(/<!--\s*\[if\s/gi)].at(-1)
  return start ? { ...origin, offset: start.index } : origin
}

function* checkInside({ content, fromTag }: Conditional): Generator<Finding> {
  const inner = commentsIn(content).find(node => !hasContent(node) && node.text.startsWith('<!--')) as
    | Markup
    | undefined
  if (!inner) yield* checkPairs(content)
  else if (fromTag) {
    yield fault(
      inner.origin,
      'This comment ends the conditional around it, so every client shows the rest of what is meant for Outlook.',
      'Comments cannot nest. Move this one out.',
    )
  } else {
    yield fault(
      startBefore(inner.origin),
      'This conditional is not closed before the next one starts, so only Outlook shows what lies between them.',
      'End it with <![endif]-->.',
    )
  }
}

function* checkPairs(nodes: readonly Node[]): Generator<Finding> {
  const open: Markup[] = []
  let isEndExpected = false
  for (const node of commentsIn(nodes)) {
    if (node.kind === 'conditional') yield* checkInside(node)
    else if (node.kind !== 'marker') continue
    else if (REVEALING_START.test(node.text)) open.push(node)
    else if (!CONDITIONAL_END.test(node.text)) {
      isEndExpected = true
      yield fault(
        node.origin,
        'This conditional does not end in <![endif]-->, so clients disagree on what it hides.',
        'Write <!--[if mso]> … <![endif]-->, with no other comment inside.',
      )
    } else if (isEndExpected && !open.length) isEndExpected = false
    else if (!open.pop())
      yield fault(node.origin, 'This [endif] closes no conditional.', 'Remove it, or add the [if] that it belongs to.')
  }
  for (const { origin } of open) {
    yield fault(
      origin,
      'This conditional is never closed, so Outlook applies it to the rest of the email.',
      'End it with <!--<![endif]-->.',
    )
  }
}

export function checkConditionals({ tree, written }: Subject): Finding[] {
  return written.withPlaces(tree, nodes => [...checkPairs(nodes)])
}
