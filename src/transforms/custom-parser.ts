import { fail } from '../diagnostics/diagnostic.ts'
import { runUserCode } from '../project/user-code.ts'
import { shieldTag } from '../syntax/foreign-logic.ts'
import type { TagFinder } from '../syntax/foreign-tags.ts'
import { fromPostHtml } from '../syntax/posthtml.ts'
import { createToken, hasToken, mendTokens, splitTokens, unshield } from '../syntax/shield.ts'
import type { Email } from './email.ts'

const START_TAG = /(<[a-z][^\s<>"']*\s)((?:"[^"]*"|'[^']*'|[^<>"'])*?)(?=\/?>)/gi
const QUOTED = /"[^"]*"|'[^']*'/g
/** `<![if !mso]>` and its end, which PostHTML's parser drops. */
const BARE_MARKER = /<!\[(?:if\s[^\]]*|endif)\]>/gi

/** A tree has room for one attribute of each name, so `{% if a %} id="a" {% else %} id="b" {% endif %}` is one word. */
function joinBranches(attributes: string): string {
  const pieces = splitTokens(attributes.replace(QUOTED, value => ' '.repeat(value.length)))
  if (pieces.filter(piece => hasToken(piece, 'logic')).length < 2) return attributes
  const [start, end] = [(pieces[0] as string).length, attributes.length - (pieces.at(-1) as string).length]
  return attributes.slice(0, start) + createToken('logic', attributes.slice(start, end)) + attributes.slice(end)
}

/** To the parser, each foreign tag is a plain word. `#{ }` is left to it, being the interpolation of Pug. */
function shield(source: string, finder: TagFinder): string {
  return finder
    .map(source, tag => (tag.startsWith('#{') ? tag : shieldTag(tag)))
    .replace(BARE_MARKER, marker => createToken('logic', marker))
    .replace(START_TAG, (_, name: string, attributes: string) => name + joinBranches(attributes))
}

/** The HTML of the tree that `posthtml.options.parser` makes of an email's source. */
export async function runParser(parser: unknown, source: string, email: Email): Promise<string> {
  const { root, file, config, dialect, report } = email
  const userCode = { code: 'plugin-failed', name: 'The PostHTML parser', root, at: { file } } as const
  if (typeof parser !== 'function') {
    return fail({ code: 'bad-config', message: 'posthtml.options.parser must be a function.', at: { file } })
  }
  const shielded = shield(source, dialect.finder)
  const options = { recognizeSelfClosing: true, recognizeNoValueAttribute: true, ...config.posthtml?.options }
  const tree = await runUserCode(userCode, () => parser(shielded, options))
  if (!tree || (typeof tree !== 'object' && typeof tree !== 'string')) {
    fail({
      ...userCode,
      message: `The PostHTML parser must return a tree, and returned a value of type ${typeof tree}.`,
    })
  }
  const html = unshield(mendTokens(fromPostHtml(tree, dialect.finder)))
  const tags = splitTokens(shielded).flatMap((piece, index) => (index % 2 ? unshield(piece) : []))
  for (const tag of tags.filter(one => !html.includes(one))) {
    const offset = file.text.indexOf(tag)
    const at = { file, offset: offset === -1 ? undefined : offset }
    report.warn({ code: 'damaged-foreign-tag', message: `The PostHTML parser left out ${tag}.`, at })
  }
  return html
}
