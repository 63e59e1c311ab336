import Handlebars from 'handlebars'
import { Liquid } from 'liquidjs'
import nunjucks from 'nunjucks'
import { parse, serialize } from 'parse5'
import { build, createCompiler } from '../../dist/index.js'
import { createProject } from '../support/project.js'

export const PRODUCTION = { css: { inline: true, purge: true, shorthand: true }, minify: true }

/** An email with `sample` as its input. `body` starts on line 4, unless `matter` adds lines. */
export function emailWith(sample, body, matter = '') {
  return `---\ninput: ${JSON.stringify(sample)}\n${matter}---\n${body}`
}

/** The compiled function of an email, and the whole pipeline on it. */
export async function compiled(source, config = {}, files = {}) {
  const { root } = createProject({ 'emails/a.html': source, ...files })
  const compiler = createCompiler(config, { root })
  return {
    send: await compiler.compile('emails/a.html'),
    whole: input => compiler.renderFile('emails/a.html', { input }),
  }
}

const ENGINES = {
  handlebars: template => Handlebars.compile(template),
  liquid(template) {
    const engine = new Liquid({ strictFilters: true })
    const parsed = engine.parse(template)
    return input => engine.renderSync(parsed, input)
  },
  jinja(template) {
    const parsed = nunjucks.compile(template, new nunjucks.Environment([], { autoescape: true }))
    return input => parsed.render(input)
  },
}

export const RUNNABLE_TARGETS = Object.keys(ENGINES)

/** Builds an email for a sending service. `send` runs the templates in that language's real engine. */
export async function exported(target, source, config = {}, files = {}) {
  const project = createProject({ 'emails/a.html': source, ...files })
  const { warnings } = await build({ ...config, build: { target } }, { root: project.root })
  const [html, text, subject] = ['html', 'txt', 'subject.txt'].map(end => project.read(`build_local/a.${end}`))
  const send = input => ({
    html: ENGINES[target](html)(input),
    text: ENGINES[target](text)(input),
    subject: ENGINES[target](subject)(input),
  })
  return { html, text, subject, warnings, send }
}

/** HTML as a browser's parser reads it, without the whitespace between words and tags. */
export function documentOf(html) {
  const opened = html.replace(/<!--\[if mso\]>|<!\[endif\]-->/g, '<hr>')
  return serialize(parse(opened))
    .replace(/\s+/g, ' ')
    .replace(/ ?([<>]) ?/g, '$1')
}

/** Only the whole pipeline can tell that an address is for mail, and write it bare. */
export const wordsOf = text =>
  text
    .replaceAll('mailto:', '')
    .split(/[\s|]+/)
    .filter(Boolean)
