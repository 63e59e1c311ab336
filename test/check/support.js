import { checkProject } from '../../dist/check/project.js'
import { openProject } from '../../dist/compat/open-project.js'
import { createProject } from '../support/project.js'

export const PRODUCTION = { css: { inline: true, purge: true, shorthand: true }, minify: true }

/** A sound email whose `body` starts on line 2, and whose `head` is on line 1. */
export const page = (body, head = '') =>
  `<!DOCTYPE html><html lang="en"><head><title>Hello</title>${head}</head><body>\n${body}\n</body></html>\n`

/** The findings of a project. `config` is an object, or the source of one. */
export async function findingsOf(files, config = {}, run = {}) {
  const source = typeof config === 'string' ? config : JSON.stringify(config)
  const { root } = createProject({ 'config.js': `export default ${source}`, ...files })
  return (await checkProject(await openProject({ root, overrides: { env: run.env } }), run)).findings
}

export const placesOf = async (...args) =>
  (await findingsOf(...args)).map(({ code, file, line }) => `${code} ${file}${line ? `:${line}` : ''}`)

/** The codes that some markup gives in an email that is otherwise sound. */
export const codesOf = async (body, config, run) =>
  (await findingsOf({ 'emails/a.html': page(body) }, config, run)).map(({ code }) => code)
