import postcss, { type AcceptedPlugin, CssSyntaxError, type Root } from 'postcss'
import { messageOf, type Problem } from '../diagnostics/diagnostic.ts'
import { type Origin, offsetAt } from '../diagnostics/origin.ts'
import type { Config } from '../project/config.ts'
import { limitsOf } from '../project/options.ts'
import { kindOfPath } from '../project/paths.ts'
import { readSource } from '../project/read-source.ts'
import type { StylesheetSetup } from './demand.ts'

/** Something wrong in a stylesheet. Each email that has the stylesheet reports it at its own tag. */
export interface Fault {
  message: string
  file?: string
  line?: number
  column?: number
}

export function faultOf(error: unknown): Fault {
  if (!(error instanceof CssSyntaxError) && (error as Error).name !== 'CssSyntaxError')
    return { message: messageOf(error) }
  const { reason, file, line, column } = error as CssSyntaxError
  return { message: reason, file, line, column }
}

export function problemOf(fault: Fault, at: Origin | undefined, { root, config }: StylesheetSetup): Problem {
  const { message, file, line, column = 1 } = fault
  const problem: Problem = { code: 'bad-css', message: `CSS: ${message.split('\n')[0]}`, at }
  if (line === undefined) return problem
  if (file && kindOfPath(file) === 'file') {
    const source = readSource(root, file, limitsOf(config))
    const usedAt = source.path === at?.file.path ? at.usedAt : at
    return { ...problem, at: { file: source, offset: offsetAt(source.text, { line, column }), usedAt } }
  }
  if (at?.offset === undefined || !/^<style/i.test(at.file.text.slice(at.offset, at.offset + 6))) return problem
  const start = at.file.text.indexOf('>', at.offset) + 1
  return { ...problem, at: { ...at, offset: start + offsetAt(at.file.text.slice(start), { line, column }) } }
}

interface Run {
  from: string
  config: Config
  /** These two receive the plugins' warnings and the files that they read. */
  faults: Fault[]
  files: string[]
}

export async function runPostcss(plugins: AcceptedPlugin[], root: Root, { from, config, faults, files }: Run) {
  const options = { from, map: false, ...config.postcss?.options, parser: undefined }
  const { messages } = await postcss(plugins).process(root, options)
  for (const { type, text, file, line, column, node } of messages) {
    if (type === 'dependency') files.push(file)
    if (type === 'warning') faults.push({ message: text, file: node?.source?.input.file, line, column })
  }
}
