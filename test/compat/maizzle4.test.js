import { describe, expect, it } from 'vitest'
import { build } from '../../dist/index.js'
import { createProject, diagnosticsOf } from '../support/project.js'

const TEMPLATES = `{ source: 'src/templates', destination: { path: 'out' } }`
const STYLE = '<style>{{{ page.css }}}</style>'

/** A CommonJS project. `options` and `buildOptions` are source text for its config. */
function projectOf(files, { options = '', buildOptions = '', templates = TEMPLATES } = {}) {
  return createProject({
    'package.json': '{}',
    'config.js': `module.exports = { build: { templates: ${templates}, ${buildOptions} }, ${options} }`,
    'config.production.js': 'module.exports = {}',
    ...files,
  })
}

async function built(files, settings, env = 'production') {
  const project = projectOf(files, settings)
  return { ...project, ...(await build({ env }, { root: project.root })) }
}

async function htmlOf(source, options, files = {}, buildOptions = '') {
  const project = await built({ 'src/templates/a.html': source, ...files }, { options, buildOptions })
  return project.read('out/a.html')
}

describe('config files', () => {
  it('merges every base file, and lists by index', async () => {
    const project = await built({
      'maizzle.config.js': `module.exports = { list: [1, 2, 3], first: 'a' }`,
      'config.local.js': `module.exports = { build: { templates: [${TEMPLATES}] } }`,
      'config.production.js': `module.exports = { list: [9], build: { templates: [{ destination: { path: 'dist' } }] } }`,
      'src/templates/a.html': '---\nlist: [7, 8]\n---\n{{ page.first }} {{ page.list.join() }} {{ page.env }}',
      'src/templates/b.html': '{{ page.list.join() }}',
    })
    expect(project.read('dist/a.html').trim()).toBe('a 7,8,3 production')
    expect(project.read('dist/b.html')).toBe('9,2,3')
  })

  it('sets NODE_ENV before the config reads it', async () => {
    process.env.NODE_ENV = 'other'
    const files = { 'production.json': '"live"' }
    expect(await htmlOf('{{ page.mode }}', `mode: require('./' + process.env.NODE_ENV)`, files)).toBe('live')
  })

  it('takes a config that also has build.content for a later one', async () => {
    const project = await built(
      { 'emails/a.html': 'a' },
      { buildOptions: `content: ['emails/*.html']`, options: 'inlineCSS: true' },
    )
    expect(project.files).toEqual(['build_production/a.html'])
    expect(project.warnings).toMatchObject([{ code: 'unknown-config-key', hint: 'Did you mean css.inline?' }])
  })

  it('points at a templates entry without a source', async () => {
    const { root } = projectOf({}, { templates: '{ destination: {} }' })
    expect(await diagnosticsOf(build({}, { root }))).toMatchObject([{ code: 'bad-config', file: 'config.js', line: 1 }])
  })

  it('keeps data that has the name of one of our options', async () => {
    expect(await htmlOf('{{ page.outlook }} {{ page.attributes[0] }}', `outlook: 'sunny', attributes: ['warm']`)).toBe(
      'sunny warm',
    )
  })
})

describe('sources', () => {
  it('gives each entry its own destination, extension, assets and plain text', async () => {
    const templates = `[
      { source: 'src/a', destination: { path: 'one', extension: 'blade.php' }, assets: { source: 'src/img' }, plaintext: true },
      { source: config => ['src/b', config.single], filetypes: 'html|njk', destination: { path: 'two' },
        assets: [{ source: 'src/img', destination: 'i' }] },
    ]`
    const sources = [
      'src/a/x/1.html',
      'src/b/2.njk',
      'src/b/3.html',
      'src/b/note.pdf',
      'src/c/4.html',
      'src/c/5.html',
      'src/img/p.png',
    ]
    const project = await built(Object.fromEntries(sources.map(name => [name, '{{ 1 + 1 }}'])), {
      templates,
      options: `single: 'src/c/4.html'`,
    })
    expect(project.list('one')).toEqual(['assets/p.png', 'x/1.blade.php', 'x/1.txt'])
    expect(project.list('two')).toEqual(['2.html', '3.html', '4.html', 'i/p.png', 'note.pdf'])
    expect(project.read('two/2.html')).toBe('2')
  })

  it('leaves out what is omitted, and copies what is skipped', async () => {
    const templates = `{ ...${TEMPLATES}, omit: ['old/'], skip: 'as-is.html' }`
    const files = Object.fromEntries(['a', 'as-is', 'old/b'].map(name => [`src/templates/${name}.html`, '{{ 1 + 1 }}']))
    const project = await built(files, { templates })
    expect(project.list('out')).toEqual(['a.html', 'as-is.html'])
    expect(project.read('out/as-is.html')).toBe('{{ 1 + 1 }}')
  })

  it('writes plain text to a folder of the project', async () => {
    const options = `plaintext: { destination: { path: 'texts', extension: 'rtxt' } }`
    const project = await built({ 'src/templates/a.html': '<p>Hi</p>' }, { options })
    expect(project.read('texts/a.rtxt').trim()).toBe('Hi')
  })

  it('refuses a later destination that holds sources', async () => {
    const templates = `[${TEMPLATES}, { source: 'src/templates', destination: { path: 'src' } }]`
    const { root } = projectOf({ 'src/templates/a.html': 'a' }, { templates })
    expect(await diagnosticsOf(build({}, { root }))).toMatchObject([{ code: 'unsafe-output' }])
  })
})

describe('CSS', () => {
  it('prints the entry file as page.css, with variants and at-rules important', async () => {
    const html = await htmlOf(`${STYLE}<style>@media print { b { top: 0 } }</style><p class="sm:block flex own">`, '', {
      'src/css/tailwind.css': '@import "own";\n@tailwind utilities;',
      'src/css/own.css': '.own { @apply italic } @media print { .own { left: 0 } }',
    })
    expect(html).toMatch(/\.own \{\s*font-style: italic;?\s*\}/)
    expect(html).toMatch(/\.flex \{\s*display: flex;?\s*\}/)
    expect(html).toMatch(/\.sm-block \{\s*display: block !important/)
    expect(html).toContain('left: 0 !important')
    expect(html).toContain('b { top: 0 }')
    expect(html).not.toContain('mailwright')
  })

  it('adds no !important where the Tailwind config refuses it', async () => {
    const files = { 'amp.js': 'module.exports = {\n  important: false,\n}' }
    const html = await htmlOf(`${STYLE}<p class="sm:block">`, '', files, `tailwind: { config: 'amp.js' }`)
    expect(html).toMatch(/display: block;?\s*\}/)
  })

  it('compiles the marked style tags, and runs PostCSS plugins on those alone', async () => {
    const plugin = `{ postcssPlugin: 'teal', Declaration: { color: one => { one.value = 'teal' } } }`
    const html = await htmlOf(
      '<style tailwindcss>i { color: red }</style><style postcss>b { color: red }</style><style>u { color: red }</style><p class="flex" style="color: red">',
      '',
      {},
      `postcss: { plugins: [${plugin}] }`,
    )
    expect(html.match(/color: \w+/g)).toEqual(['color: teal', 'color: teal', 'color: red', 'color: red'])
    expect(html).toContain('display: flex')
    expect(html).not.toMatch(/<style \w/)
  })

  it('keeps inlined rules until removeUnusedCSS is on', async () => {
    const source = '<style>.a { margin: 0px }</style><p class="a">x</p>'
    expect(await htmlOf(source, 'inlineCSS: true')).toMatch(/\.a \{.*<p class="a" style="margin: 0px;">/s)
    expect(await htmlOf(source, 'inlineCSS: true, removeUnusedCSS: true')).toBe('<p style="margin: 0px;">x</p>')
    expect(await htmlOf(source, 'inlineCSS: {}, removeUnusedCSS: {}, prettify: {}, minify: true')).toBe(source)
  })

  it('respells class names except in the local environment', async () => {
    const files = { 'src/templates/a.html': '<p class="!w-1/2">x</p>' }
    expect((await built(files)).read('out/a.html')).toContain('"important-w-1-2"')
    expect((await built(files, {}, 'local')).read('out/a.html')).toContain('"!w-1/2"')
  })
})

describe('options', () => {
  it('reads them from front matter, for that email alone', async () => {
    const source = '<style>p { top: 0 }</style><p>x</p>'
    const files = { 'src/templates/a.html': `---\ninlineCSS: false\n---\n${source}`, 'src/templates/b.html': source }
    const project = await built(files, { options: 'inlineCSS: true' })
    expect(project.read('out/a.html')).toContain('<p>')
    expect(project.read('out/b.html')).toContain('<p style=')
    expect(project.warnings).toEqual([])
  })

  it.each([
    ['extraAttributes: { table: { border: 0 } }', '<table></table><img>', '<table border="0"></table><img alt="">'],
    ['extraAttributes: false', '<table></table>', '<table></table>'],
    [`removeAttributes: [{ name: 'id', value: 'x' }]`, '<p id="x">a</p>', '<p>a</p>'],
    [`replaceStrings: { a: 'b', b: 'c' }`, '<i>ab</i>', '<i>cc</i>'],
    [`widowWords: { attrName: 'tie', minWordCount: 2 }`, '<p tie>a b</p>', '<p>a&nbsp;b</p>'],
    ['', '<p prevent-widows>a b c\nd e\nf g <b>h</b></p>', '<p>a b&nbsp;c\nd e\nf g&nbsp;<b>h</b></p>'],
    ['', '<md><b>a</b></md>', '<p><b>a</b></p>\n'],
    ['', '<template>a</template>', '<template>a</template>'],
    ['', '<i strip> a </i><i divide="2">8</i>', '<i>a</i><i>4</i>'],
    ['applyTransformers: false', '<table></table>', '<table></table>'],
  ])('maps { %s } for %s', async (options, source, expected) => {
    expect(await htmlOf(source, options)).toBe(expected)
  })

  it('takes delimiters and plugins from build.posthtml', async () => {
    const posthtml = `posthtml: {
      expressions: { delimiters: ['[[', ']]'], unescapeDelimiters: ['[[[', ']]]'] },
      plugins: [tree => tree.match({ tag: 'b' }, node => ({ ...node, tag: 'strong' }))],
    }`
    expect(await htmlOf('<b>[[ page.env ]] {{ name }}</b>', '', {}, posthtml)).toBe(
      '<strong>production {{ name }}</strong>',
    )
  })
})

describe('templates', () => {
  it('builds <extends>, <block> and <content>, with page.css after other rules', async () => {
    const source = `<extends src="main.html"><block name="body">
      <component src="note.html" locals='{ "n": 1 }'><b class="flex">@{{ name }}</b></component>
    </block></extends>`
    const files = {
      'src/layouts/main.html': '<style>i { top: 0 }\n{{{ page.css }}}</style><block name="body"></block>',
      'src/parts/note.html': '<i>{{ n }}<content></content></i>',
      'src/css/tailwind.css': '@import "tailwindcss/utilities"; i { b { left: 0 } }',
    }
    const roots = `layouts: { root: 'src/layouts' }, components: { root: 'src/parts' }`
    const html = await htmlOf(source, 'inlineCSS: true, removeUnusedCSS: true', files, roots)
    expect(html.trim()).toBe('<i style="top: 0;">1<b style="left: 0; display: flex;">{{ name }}</b></i>')
  })

  it('reads blacklistAttributes, piled escapes and assignments', async () => {
    const files = { 'src/components/link.html': '<!-- {{ n = 1 }} --><a href="{{ to }}">{{ n + 1 }}</a>' }
    const html = await htmlOf(
      '<x-link id="a" to="@@{{ url }}" />',
      'removeUnusedCSS: true',
      files,
      `components: { blacklistAttributes: ['id'] }`,
    )
    expect(html).toBe('<a href="{{ url }}">2</a>')
  })

  it('prints a missing value as Maizzle 4 does, and says so', async () => {
    const project = await built({ 'src/templates/a.html': '<p class="{{ page.none }}">a</p>' })
    expect(project.read('out/a.html')).toBe('<p class="undefined">a</p>')
    expect(project.warnings).toMatchObject([{ code: 'suspicious-value', line: 1 }])
  })

  it('goes on after a failed email with build.fail', async () => {
    const files = { 'src/templates/a.html': '<x-none />', 'src/templates/b.html': 'b' }
    const project = await built(files, { buildOptions: `fail: 'silent'` })
    expect(project).toMatchObject({ files: ['out/b.html'], warnings: [{ code: 'missing-component' }] })
  })
})

describe('events', () => {
  it('calls them with positional arguments, and heeds what they change', async () => {
    const events = `events: {
      beforeCreate(config) { config.greeting = 'Hi' },
      beforeRender(html, config) {
        config.seen = /^---\\ntitle: T\\n---/.test(html)
        return html + '<style>p { top: 0 }</style>'
      },
      afterRender(html, config) {
        config.inlineCSS = config.removeUnusedCSS = true
        return html.replace('Hi', 'Hello')
      },
      afterTransformers: (html, config) => html + config.build.current.path.base,
      afterBuild(files, config) { require('node:fs').writeFileSync(__dirname + '/log', files + config.greeting) },
    }`
    const source = '---\ntitle: T\n---\n<p>{{ page.greeting }} {{ page.seen }}</p>'
    const project = await built({ 'src/templates/a.html': source }, { options: events })
    expect(project.read('out/a.html')).toBe('<p style="top: 0;">Hello true</p>a.html')
    expect(project.read('log')).toBe('out/a.htmlHi')
  })

  it('reports the line at which one throws', async () => {
    const options = `events: { afterRender() {\n throw new Error('no') } }`
    const { root } = projectOf({ 'src/templates/a.html': 'a' }, { options })
    expect(await diagnosticsOf(build({}, { root }))).toMatchObject([
      { code: 'hook-failed', file: 'config.js', line: 2 },
    ])
  })
})
