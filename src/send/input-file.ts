import type { Project } from '../compat/open-project.ts'
import { fail, messageOf } from '../diagnostics/diagnostic.ts'
import type { SourceFile } from '../diagnostics/origin.ts'
import { parseJson } from '../project/data/json.ts'
import { isPlainObject } from '../project/merge.ts'
import { limitsOf } from '../project/options.ts'
import { readSource } from '../project/read-source.ts'

/** The values have to be those that an app would pass, so 19.90 is a number here, unlike in a data file. */
function parseStrictly(file: SourceFile): unknown {
  try {
    return JSON.parse(file.text)
  } catch (error) {
    const position = /at position (\d+)/.exec(messageOf(error))?.[1]
    return fail({
      code: 'bad-data',
      message: 'The file is not strict JSON.',
      at: { file, offset: position ? Number(position) : undefined },
      hint: 'Remove comments and last commas, and put keys and text in double quotes.',
    })
  }
}

export function readInputFile({ root, config }: Project, name: string): Record<string, unknown> {
  const file = readSource(root, name, limitsOf(config))
  // This reader places a fault better than JSON.parse, and notices a key that is there twice.
  const { value } = parseJson(file, 'bad-data')
  if (isPlainObject(value)) return parseStrictly(file) as Record<string, unknown>
  return fail({
    code: 'bad-data',
    message: file.text.trim() ? 'The input has to be one JSON object.' : 'The file is empty.',
    at: { file },
    hint: 'Give it the shape of "input" in the front matter, as in { "name": "Ada" }.',
  })
}
