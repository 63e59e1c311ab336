import { fail } from '../../diagnostics/diagnostic.ts'
import type { SourceFile } from '../../diagnostics/origin.ts'
import { findFrontMatter } from '../../project/front-matter.ts'
import { Safe } from '../../runtime/markup.ts'
import { print } from '../../syntax/print.ts'
import { appendAll, findAll, isElement, type Node } from '../../syntax/tree.ts'
import type { Frame, Step } from '../frame.ts'
import { instantiate } from '../instantiate.ts'
import { FILL, PUSH } from '../interim.ts'

const LAYOUT_KEY = /^layout\s*:[ \t]*["']?([\w./-]*)/m

/** The layout that a layout's own front matter names. */
export function layoutNameIn(file: SourceFile): string | undefined {
  const block = LAYOUT_KEY.test(file.text) ? findFrontMatter(file) : undefined
  return (block && LAYOUT_KEY.exec(file.text.slice(block.start, block.end))?.[1]) || undefined
}

/** `files` are the email and the layouts around it so far. The last of them names this one. */
function wrap(body: Node[], layout: unknown, files: SourceFile[], frame: Frame): Node[] {
  const { run } = frame
  const { beforeRender, lenient } = run.config
  // Many projects have a `layout` key that a hook or a tag of their own reads.
  if (typeof layout !== 'string' || findAll(body, ({ name }) => name === 'html').length) return body
  const file = files.at(-1) as SourceFile
  const at = { file, offset: LAYOUT_KEY.exec(file.text)?.index }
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
  const chain = [...files, template.file]
  if (files.includes(template.file)) {
    const message = `Layouts name each other without end: ${chain.map(({ path }) => path).join(' → ')}.`
    fail({ code: 'component-cycle', message, at })
  }

  const nodes = body.filter(node => !(isElement(node) && (node.name === FILL || node.name === PUSH)))
  run.body = { html: print(nodes), nodes }
  const { page } = run.globals
  const withBody = { ...(page as object), body: new Safe(run.body.html) }
  for (const scope of [run.globals, run.globalProps, frame.scope]) if (scope.page === page) scope.page = withBody
  const content: Step = (_, out) => appendAll(out, body)
  const wrapped = instantiate({ template, props: [], content, at, outerScope: frame.scope }, frame)
  return wrap(wrapped, template.attributes && layoutNameIn(template.file), chain, frame)
}

/** Puts an email into the layout that `layout` names, where it is both the content and `page.body`. */
export function withNamedLayout(body: Node[], file: SourceFile, frame: Frame): Node[] {
  return wrap(body, frame.run.config.layout, [file], frame)
}
