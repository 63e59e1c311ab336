import { formatSize } from '../../diagnostics/size.ts'
import { unshield } from '../../syntax/shield.ts'
import { type Element, type Node, rawText, walk } from '../../syntax/tree.ts'
import { reparse } from '../../transforms/email.ts'
import type { Finding, Subject } from '../subject.ts'

/** Gmail reads this many bytes of CSS in all, and drops each block that does not fit whole. */
const GMAIL_STYLE_BYTES = 16 * 1024

function stylesForGmail(tree: readonly Node[]): Element[] {
  const styles: Element[] = []
  walk(tree, (element, conditional) => (element.name === 'style' && !conditional ? styles.push(element) : true))
  return styles
}

export function* checkStyleSize({
  hasGmail,
  isAmp,
  outcome,
  tree,
  written,
  file,
  locate,
}: Subject): Generator<Finding> {
  if (!hasGmail || isAmp || Buffer.byteLength(outcome.html) <= GMAIL_STYLE_BYTES) return
  // Formatting changes the size, so it is measured in the HTML.
  const sizes = stylesForGmail(reparse(outcome.html, written.email)).map(style =>
    Buffer.byteLength(unshield(rawText(style))),
  )
  let total = 0
  let firstDropped: number | undefined
  for (const [index, size] of sizes.entries()) {
    total += size
    if (total > GMAIL_STYLE_BYTES) firstDropped ??= index
  }
  if (firstDropped === undefined) return
  const style = stylesForGmail(tree)[firstDropped]
  yield {
    severity: 'warning',
    code: 'gmail-style-limit',
    message: `The email has ${formatSize(total)} of CSS. Gmail reads 16 KB, and drops this <style> and any after it.`,
    at: style ? locate.element(style) : { file },
    hint: 'Turn on css.inline and css.purge, or put the rules that matter most in an earlier <style>.',
  }
}
