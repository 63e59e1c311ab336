import { expect, test } from 'vitest'
import { createCompiler } from '../../dist/index.js'
import { createProject, diagnosticsOf } from '../support/project.js'

/** HTML or CSS without the white space that only lays out its source. */
export const compact = html =>
  html
    .replace(/<style\b[\s\S]*?<\/style>/g, css => css.replace(/\s*([{}:;,])\s*/g, '$1').replaceAll(';}', '}'))
    .replace(/\s*\n\s*/g, '')
    .trim()

/** Such as `bad-attribute components/a.html:2 < emails/test.html:1`. */
export const summary = ({ code, file, line, chain }) =>
  `${code} ${[{ file, line }, ...chain].map(place => `${place.file}:${place.line}`).join(' < ')}`

/** Renders `email`, or else `pug`, in a project of `files`. */
export function renderExample({ email, pug, files, config }) {
  const name = pug === undefined ? 'emails/test.html' : 'emails/test.pug'
  const { root } = createProject({ ...files, [name]: pug ?? email })
  return createCompiler(config, { root }).renderFile(name)
}

/** A test for each example. It gives `html` (a string or a pattern) and `warnings`, or fails with `error`. */
export function examples(table, common = {}) {
  test.each(Object.entries(table))('%s', async (_, example) => {
    const files = { ...common.files, ...example.files }
    const rendering = renderExample({ ...example, files, config: { ...common.config, ...example.config } })
    if (example.error) {
      const [error] = await diagnosticsOf(rendering)
      expect(summary(error)).toBe(example.error)
      if (example.says) expect(`${error.message} ${error.hint}`).toContain(example.says)
      return
    }
    const { html, warnings } = await rendering
    if (typeof example.html === 'string') expect(compact(html)).toBe(example.html)
    else expect(compact(html)).toMatch(example.html)
    expect(warnings.map(summary)).toEqual(example.warnings ?? [])
  })
}
