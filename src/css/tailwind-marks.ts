import { type AtRule, type ChildNode, comment, type Root } from 'postcss'

/** PostCSS would copy the spacing of whichever rule comes first, and that depends on the other emails. */
function putOnOneLine(keyframes: AtRule): void {
  Object.assign(keyframes.raws, { between: ' ', after: ' ' })
  keyframes.walk(node => {
    Object.assign(node.raws, { before: ' ', between: node.type === 'decl' ? ': ' : ' ', after: ' ', semicolon: false })
  })
}

/**
 * Runs Tailwind 3, and makes sure that all it generates says so in `raws.tailwind.layer`. Tailwind itself loses that
 * mark on what `@apply` makes of a rule in a layer, so the places of the directives are fenced with comments.
 */
export async function markingGenerated(root: Root, generate: () => Promise<void>): Promise<void> {
  const fences: { layer: string; start: ChildNode; end?: ChildNode }[] = []
  root.walkAtRules('tailwind', directive => {
    const [start, end] = [comment({ text: 'start' }), comment({ text: 'end' })]
    directive.before(start).after(end)
    fences.push({ layer: directive.params, start, end })
  })
  // Without a directive of their own, variants go last.
  const start = comment({ text: 'start' })
  root.append(start)
  fences.push({ layer: 'variants', start })

  await generate()

  for (const { layer, start, end } of fences) {
    for (let node = start.next(); node && node !== end; node = node.next()) {
      node.raws.tailwind = { layer, ...(node.raws.tailwind as object | undefined) }
    }
    start.remove()
    end?.remove()
  }
  // Of a directive that is there twice, Tailwind expands only the last.
  root.walkAtRules('tailwind', directive => void directive.remove())
  root.walkAtRules(/keyframes$/, keyframes => void (keyframes.raws.tailwind && putOnOneLine(keyframes)))
}
