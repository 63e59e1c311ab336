import { fail } from '../../diagnostics/diagnostic.ts'
import { escapeHtml } from '../../runtime/markup.ts'
import { getAttribute, setAttribute } from '../../syntax/attributes.ts'
import { cloneNodes, type Element, isElement, type Node, rewrite, walk } from '../../syntax/tree.ts'
import type { Markers } from './markers.ts'
import { type Branch, decide, isBranch, type Segment, unfold } from './segments.ts'
import { asChoices, kindOf, known, nameOf } from './terms.ts'

const isMissing = (segment: Segment): boolean =>
  typeof segment === 'object' && segment.kind === 'print' && segment.term.op === 'known'

/** Reads a class attribute, with each value that has few choices as a branch between them. */
function readClasses(element: Element, markers: Markers): Segment[] {
  return markers.read(getAttribute(element, 'class') ?? '').flatMap(segment => {
    if (typeof segment === 'string' || segment.kind === 'if' || isMissing(segment)) return segment
    const term = segment.kind === 'print' ? segment.term : known(undefined)
    if (term.op === 'one-of' || kindOf(term) === 'boolean') {
      return unfold(asChoices(term, term.op === 'one-of' ? term.values : [], known), false, segment.at, value =>
        escapeHtml(String(value)),
      )
    }
    return fail({
      code: 'send-time-value',
      message: `A class comes from ${nameOf(term)}, so its CSS cannot be worked out at build time.`,
      at: segment.at,
      hint: `Name the choices: {{ ({ a: 'class-a', b: 'class-b' })[${nameOf(term)}] }}, "?:", or an enum attribute.`,
    })
  })
}

function fork(element: Element, markers: Markers): Node[] {
  const classes = readClasses(element, markers)
  const branch = classes.find(isBranch)
  if (!branch && !classes.some(isMissing)) return [element]
  // No choice fits. A module fails here; a sending service cannot, and gets the element without that class.
  if (!branch) {
    setAttribute(element, 'class', markers.write(classes.filter(one => !isMissing(one))))
    return [markers.write(classes.filter(isMissing)), element]
  }

  const side = (isTrue: boolean): Node[] => {
    const [copy] = cloneNodes([element]) as [Element]
    walk([copy], inner => {
      for (const attribute of inner.attributes) {
        const isTheClass = inner === copy && attribute.key === 'class'
        if (!attribute.value || !markers.isIn(attribute.value)) continue
        attribute.value = markers.write(
          decide(isTheClass ? classes : markers.read(attribute.value), branch.test, isTrue),
        )
      }
    })
    return fork(copy, markers)
  }
  const outer: Branch = { ...branch }
  return [
    markers.token(outer, 'if'),
    ...side(true),
    markers.token(outer, 'else'),
    ...side(false),
    markers.token(outer, 'endif'),
  ]
}

/** Writes an element whose class the input chooses once for each choice, so that each gets its own CSS inlined. */
export function forkByClass(tree: Node[], markers: Markers): Node[] {
  return rewrite(tree, node =>
    isElement(node) && markers.isIn(getAttribute(node, 'class') ?? '') ? fork(node, markers) : undefined,
  )
}
