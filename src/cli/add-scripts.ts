import { type Literal, type ObjectExpression, type Property, parseExpressionAt } from 'acorn'

interface Style {
  /** Both are empty in a file that is written on one line. */
  newline: string
  indent: string
  colon: string
}

/** Adds lines as the last members of an object, which stands `depth` levels deep. */
function insert(text: string, object: ObjectExpression, members: string[], depth: number, style: Style): string {
  const lineAt = (level: number): string => style.newline + style.indent.repeat(level)
  const added = members.map(member => lineAt(depth + 1) + member).join(',')
  const last = object.properties.at(-1)
  if (last) return `${text.slice(0, last.end)},${added}${text.slice(last.end)}`
  return `${text.slice(0, object.start + 1)}${added}${lineAt(depth)}${text.slice(object.end - 1)}`
}

/** Adds scripts to the text of a valid package.json, and leaves every other character as it is. */
export function addScripts(text: string, scripts: Readonly<Record<string, string>>): string {
  const manifest = parseExpressionAt(text, 0, { ecmaVersion: 'latest' }) as ObjectExpression
  const [, newline = '', indent = ''] = /^\s*\{[ \t]*(\r?\n)\s*?([ \t]*)"/.exec(text) ?? []
  const colon = /"(\s*:[ \t]*)/.exec(text)?.[1] ?? ': '
  const style = manifest.properties.length ? { newline, indent, colon } : { newline: '\n', indent: '  ', colon }
  const members = Object.entries(scripts).map(pair => pair.map(part => JSON.stringify(part)).join(colon))

  const existing = (manifest.properties as Property[]).findLast(({ key }) => (key as Literal).value === 'scripts')
  if (existing) return insert(text, existing.value as ObjectExpression, members, 1, style)
  return addScripts(insert(text, manifest, [`"scripts"${colon}{}`], 0, style), scripts)
}
