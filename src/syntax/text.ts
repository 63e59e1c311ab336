/** Removes the indentation that all lines share. */
export function dedent(text: string): string {
  const indent = (text.match(/^[ \t]*(?=\S)/gm) ?? []).reduce((least, { length }) => Math.min(least, length), Infinity)
  return indent && indent !== Infinity ? text.replace(new RegExp(`^[ \\t]{${indent}}`, 'gm'), '') : text
}
