import { unshield } from '../syntax/shield.ts'
import type { Frame } from './frame.ts'
import { findSpans, shieldSpans } from './parse-template.ts'
import { compileParts, evaluate, isInterpolation } from './parts.ts'
import { valuePiece } from './props.ts'
import { foreignText } from './write.ts'

/** Evaluates the expressions in a text. The result is text too, so nothing in it is escaped. */
export function fillTemplate(text: string, frame: Frame): string {
  const { dialect, sandbox, features } = frame.run
  const file = { path: frame.run.at?.file.path ?? '<text>', text: String(text) }
  return compileParts(shieldSpans(file.text, findSpans(file.text, dialect)), { file, dialect, sandbox, features })
    .map(part => {
      if (typeof part === 'string') return unshield(part)
      return isInterpolation(part) ? valuePiece(part, evaluate(part, frame), frame).text : foreignText(part, frame)
    })
    .join('')
}
