/** The bound keeps a run of unclosed brackets linear. */
const MAX_LENGTH = 5000

/** Where the array or object ends that starts at `start`, as in `<day-plan days=['Mon', 'Tue'] />`, if it does. */
export function endOfLiteral(text: string, start: number, to: number): number | undefined {
  if (text[start] !== '[' && text[start] !== '{') return undefined
  let depth = 0
  let quote = ''
  for (let index = start; index < Math.min(to, start + MAX_LENGTH); index++) {
    const char = text.charAt(index)
    if (quote) {
      if (char === '\\') index++
      else if (char === quote) quote = ''
    } else if (char === '"' || char === "'" || char === '`') quote = char
    else if (char === '[' || char === '{') depth++
    else if ((char === ']' || char === '}') && --depth === 0) return index + 1
    else if (char === '<' || char === '>') return undefined
  }
  return undefined
}
