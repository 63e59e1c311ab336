import path from 'node:path'
import { ProjectCompiler } from '../../dist/compiler.js'
import { createCompiler } from '../../dist/index.js'
import { createProject } from '../support/project.js'

export const EMAIL_THEME = '@import "mailwright/tailwind";'
export const INLINED = { css: { inline: true, purge: true } }

export const page = (css, body, root = '') =>
  `<!doctype html><html${root}><head><style>${css}</style></head><body class="body">${body}</body></html>`

/** The `style` attribute of the element with this id. */
export function styleOf(html, id = 'a') {
  const [tag] = new RegExp(`<\\w+ id="${id}"[^>]*>`).exec(html)
  return / style="([^"]*)"/.exec(tag)?.[1] ?? ''
}

/** What the `<style>` tags hold, on one line. */
export function sheetOf(html) {
  const texts = [...html.matchAll(/<style[^>]*>(.*?)<\/style>/gs)].map(match => match[1])
  return texts.join(' ').replace(/\s+/g, ' ').trim()
}

export function compilerIn(files, config = INLINED) {
  const project = createProject(files)
  return { project, compiler: createCompiler(config, { root: project.root }) }
}

/** The style of the element "a" before and after a file changes, as the preview would see it. */
export async function beforeAndAfter(email, files, name, text) {
  const project = createProject(files)
  const compiler = new ProjectCompiler(INLINED, project.root)
  const before = styleOf((await compiler.compileText(email)).html)
  project.write({ [name]: text })
  compiler.forget([path.join(project.root, name)])
  return [before, styleOf((await compiler.compileText(email)).html)]
}

/** The inlined style of one element with these classes. */
export async function inlined(css, classes, files, config) {
  const { html } = await compilerIn(files, config).compiler.render(page(css, `<p id="a" class="${classes}">x</p>`))
  return styleOf(html)
}
