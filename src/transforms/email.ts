import type { Styled } from '../css/styles.ts'
import type { Origin, SourceFile } from '../diagnostics/origin.ts'
import { limitsOf } from '../project/options.ts'
import { parseHtml } from '../syntax/parse.ts'
import type { Node } from '../syntax/tree.ts'
import type { Dialect } from '../template/dialect.ts'
import type { Holes } from '../template/input/holes.ts'
import type { UrlStep } from '../template/input/segments.ts'

/** One email on its way down the pipeline. */
export interface Email extends Styled {
  root: string
  file: SourceFile
  matter: Record<string, unknown>
  dialect: Dialect
  /** Sees the email once its CSS is compiled, before any class is renamed, inlined or purged. */
  onStyled?: (email: Email) => void
  /** Asks for the plain text, whatever the config says. */
  wantsText?: boolean
  holes?: Holes
  /** Puts a step off until send time, if the URL is not known before, and gives what stands for the result. */
  deferUrl?: (url: string, step: UrlStep) => string | undefined
}

export type Transform = (email: Email) => void | Promise<void>

/** Parses HTML that user code or a library has made of a part of the email. */
export function reparse(html: string, email: Email, origin: Origin = { file: email.file }): Node[] {
  return parseHtml(html, { finder: email.dialect.finder, limits: limitsOf(email.config) }, origin)
}
