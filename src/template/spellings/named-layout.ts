import type { SourceFile } from '../../diagnostics/origin.ts'
import { Safe } from '../../runtime/markup.ts'
import { print } from '../../syntax/print.ts'
import { appendAll, findAll, isElement, type Node } from '../../syntax/tree.ts'
import type { Frame, Step } from '../frame.ts'
import { instantiate } from '../instantiate.ts'
import { FILL, PUSH } from '../interim.ts'

/** Puts an email into the layout that `layout` names, where it is both the content and `page.body`. */
export function withNamedLayout(body: Node[], file: SourceFile, frame: Frame): Node[] {
  const { run } = frame
  const { layout, beforeRender, lenient } = run.config
  // Many projects have a `layout` key that a hook or a tag of their own reads.
  if (typeof layout !== 'string' || findAll(body, ({ name }) => name === 'html').length) return body
  const offset = file.text.search(/^layout\s*:/m)
  const at = { file, offset: offset === -1 ? undefined : offset }
  const template = run.components.layout(layout, at)
  if ((lenient || beforeRender) && !template?.file.text.includes('page.body')) return body
  if (!template) {
    run.report.mistake({
      code: 'missing-component',
      message: `There is no layout "${layout}".`,
      at,
      hint: `Create layouts/${layout}.html.`,
    })
    return body
  }

  const nodes = body.filter(node => !(isElement(node) && (node.name === FILL || node.name === PUSH)))
  run.body = { html: print(nodes), nodes }
  run.globals.page = { ...(run.globals.page as object), body: new Safe(run.body.html) }
  const content: Step = (_, out) => appendAll(out, body)
  return instantiate({ template, props: [], content, at, outerScope: frame.scope }, frame)
}
