import fs from 'node:fs'

const BLOCK = /(?:^`([^`\n]+)`\n\n)?^```(\w+)\n([\s\S]*?)\n```\n/gm

/**
 * The code of a page in `docs/`. A block under a line that holds only a path is one of its `files`. Blocks that follow
 * each other directly are one of its `examples`: the source, the HTML that it builds to, and maybe the plain text.
 */
export function readManual(page) {
  const manual = fs.readFileSync(new URL(`../../docs/${page}`, import.meta.url), 'utf8').replaceAll('\r', '')
  const files = {}
  const runs = []
  let end
  for (const { 0: whole, 1: file, 2: language, 3: code, index } of manual.matchAll(BLOCK)) {
    if (file) files[file] = `${code}\n`
    else if (index === end + 1) runs.at(-1).push(code)
    else runs.push([language, code])
    end = file ? undefined : index + whole.length
  }
  const examples = runs.map(([language, source, html, text]) => ({ language, source, html, text }))
  return { files, examples }
}
