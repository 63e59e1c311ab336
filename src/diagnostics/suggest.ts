/** Edits needed to turn one word into the other, where swapping two neighbours is one edit. */
function distance(a: string, b: string): number {
  let beforeLast: number[] = []
  let last = Array.from({ length: b.length + 1 }, (_, index) => index)
  for (let i = 1; i <= a.length; i++) {
    const row = [i]
    for (let j = 1; j <= b.length; j++) {
      const isSwap = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] && i > 1 && j > 1
      row[j] = Math.min(
        (last[j] as number) + 1,
        (row[j - 1] as number) + 1,
        (last[j - 1] as number) + (a[i - 1] === b[j - 1] ? 0 : 1),
        isSwap ? (beforeLast[j - 2] as number) + 1 : Infinity,
      )
    }
    beforeLast = last
    last = row
  }
  return last[b.length] as number
}

/** The candidate that `word` most likely misspells, if any is close enough. */
export function nearest(
  word: string,
  candidates: Iterable<string>,
  maxEdits: number = Math.max(1, Math.floor(word.length / 3)),
): string | undefined {
  let best: string | undefined
  let bestEdits = maxEdits + 1
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - word.length) > maxEdits) continue
    const edits = distance(word.toLowerCase(), candidate.toLowerCase())
    if (edits < bestEdits) [best, bestEdits] = [candidate, edits]
  }
  return best
}
