import { createServer } from 'node:http'
import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { build } from '../../dist/index.js'
import { createProject, diagnosticsOf, htmlOf } from '../support/project.js'

const configOf = value => `export default ${JSON.stringify(value)}`
const emails = (...names) => Object.fromEntries(names.map(name => [name, '<p>{{ 1 + 1 }}</p>']))

async function built(files, overrides = {}) {
  const project = createProject(files)
  return { ...project, ...(await build(overrides, { root: project.root })) }
}

describe('layers', () => {
  it('ranks front matter, environment, API and base, and joins lists', async () => {
    const project = await built(
      {
        'maizzle.config.js': 'export default {}',
        'config.cjs': `module.exports = { a: 'base', b: 'base', c: 'base', d: 'base', list: [1] }`,
        'config.live.ts': `const list: number[] = [2]\nexport default { a: 'env', b: 'env', d: null, list }`,
        'emails/a.html': '---\na: matter\nlist: [3]\n---\n{{ [page.a, page.b, page.c, page.d, page.list].join() }}',
      },
      { env: 'live', b: 'api', c: 'api' },
    )
    expect(project.read('build_live/a.html').trim()).toBe('matter,env,api,base,3,2,1')
  })

  it.each(['config.cjs', 'config.mjs'])('reads %s again after an edit', async name => {
    const text = word => `${name.endsWith('cjs') ? 'module.exports =' : 'export default'} { word: '${word}' }`
    const project = await built({ [name]: text('one'), 'emails/a.html': '{{ page.word }}' })
    project.write({ [name]: text('two') })
    await build({}, { root: project.root })
    expect(project.read('build_local/a.html')).toBe('two')
  })

  it('warns of a misspelt key and of one that is not supported', async () => {
    const { warnings } = await built({
      'config.js': configOf({ prettyfy: true, css: { purge: { uglify: true } }, company: 'Acme' }),
      ...emails('emails/a.html'),
    })
    expect(warnings).toMatchObject([
      { hint: 'Did you mean prettify?' },
      { message: expect.stringContaining('css.purge.uglify') },
    ])
  })
})

describe('leniency', () => {
  const mistake = { 'emails/a.html': '<outlook only="1999">a</outlook>' }
  const maizzle = { 'package.json': '{ "type": "module", "dependencies": { "@maizzle/framework": "latest" } }' }

  it("keeps Maizzle's default output folder while package.json names it", async () => {
    const files = { ...emails('emails/a.html'), 'config.live.js': 'export default {}' }
    expect(await built({ ...files, ...maizzle }, { env: 'live' })).toMatchObject({
      files: ['build_local/a.html'],
      warnings: [{ hint: expect.stringContaining('build.output.path') }],
    })
    expect(await built(files, { env: 'live' })).toMatchObject({ files: ['build_live/a.html'], warnings: [] })
  })

  it('goes on without a broken base config only where Maizzle would', async () => {
    const broken = { 'config.js': '\nthrow new Error("no")' }
    const fault = [{ code: 'bad-config', file: 'config.js', line: 2 }]
    const { warnings } = await built({ ...broken, ...maizzle, ...emails('emails/a.html') })
    expect(warnings).toMatchObject(fault)
    expect(await diagnosticsOf(built({ ...broken, ...maizzle, ...emails('src/a.html') }))).toMatchObject(fault)
    expect(await diagnosticsOf(built({ ...broken, ...emails('emails/a.html') }))).toMatchObject(fault)
  })

  it('lets the later of two emails with one permalink win, and says so', async () => {
    const project = await built(
      { 'emails/a.html': 'a', 'emails/b.html': 'b' },
      { permalink: 'one.html', lenient: true },
    )
    expect(project.read('one.html')).toBe('b')
    expect(project.warnings).toMatchObject([{ code: 'output-collision' }])
  })

  it("builds a glob's whole folder", async () => {
    const files = emails('emails/a.mail.html', 'emails/more/b.html', 'emails/old/c.html')
    const options = { content: ['emails/*.mail.html', '!emails/old/**'] }
    expect((await built(files, { build: options, lenient: true })).list('build_local')).toEqual([
      'a.mail.html',
      'more/b.html',
    ])
    expect((await built(files, { build: options })).list('build_local')).toEqual(['a.mail.html'])
  })

  it('copies hidden files', async () => {
    const files = emails('emails/a.html', 'emails/.keep', 'img/.htaccess')
    const options = { static: { source: 'img/**' } }
    expect((await built(files, { build: options, lenient: true })).list('build_local')).toEqual([
      '.htaccess',
      '.keep',
      'a.html',
    ])
    expect((await built(files, { build: options })).list('build_local')).toEqual(['a.html'])
  })

  it.each([maizzle, { 'config.js': configOf({ lenient: true }) }])('is on with %j', async files => {
    expect((await built({ ...mistake, ...files })).warnings).toMatchObject([{ code: 'bad-outlook-tag' }])
  })

  it.each([{}, { ...maizzle, 'config.js': configOf({ lenient: false }) }])('is off with %j', async files => {
    expect(await diagnosticsOf(built({ ...mistake, ...files }))).toMatchObject([{ code: 'bad-outlook-tag' }])
  })
})

describe('output', () => {
  it.each([
    [{ content: 'src/*.html' }, ['src/a.html', 'src/b.pdf'], ['src/a.html', 'src/b.pdf']],
    [{ content: ['emails/**/*.html', '!emails/old/**'] }, ['emails/a.html', 'emails/old/b.html'], ['a.html']],
    [
      { content: 'src/*.erb', output: { from: 'src', extension: 'blade.php' } },
      ['src/a.html.erb'],
      ['a.html.blade.php'],
    ],
    [
      { static: { source: ['img/*.png', '!img/raw/**'], destination: 'i' } },
      ['emails/a.html', 'img/b.gif', 'img/raw/c.png'],
      ['a.html', 'i/b.gif'],
    ],
    [{ omit: 'draft' }, ['emails/a.html', 'emails/a-draft.html'], ['a.html']],
  ])('follows build: %j', async (options, sources, expected) => {
    const project = await built(emails(...sources), { build: options })
    expect(project.list('build_local')).toEqual(expected)
  })

  it('compiles a type that another glob names, and keeps the lines of a text template', async () => {
    const files = { ...emails('emails/a.html'), 'emails/b.txt': 'Hi {{ .Name }},\n\n  {{ 1 + 1 }}\n' }
    const project = await built(files, { build: { content: ['emails/**/*.html', 'other/*.txt'] }, prettify: true })
    expect(project.read('build_local/b.txt')).toBe('Hi {{ .Name }},\n\n  2\n')
  })

  it('builds one source for several groups', async () => {
    const groups = [{ output: { path: 'one' } }, { output: { path: 'two', extension: 'twig' } }]
    expect((await built(emails('emails/a.html'), { build: { groups } })).files).toEqual(['one/a.html', 'two/a.twig'])
  })

  it.each([
    [{ plaintext: true }, ['build_local/a.html', 'build_local/a.txt']],
    [{ plaintext: 'texts' }, ['build_local/a.html', 'build_local/texts/a.txt']],
    [{ plaintext: { output: { path: 'b.txt', extension: 'md' } } }, ['build_local/a.html', 'b.md']],
    [{ plaintext: true, permalink: 'out/b.htm' }, ['out/b.htm', 'out/b.txt']],
  ])('places the files for %j', async (config, expected) => {
    expect((await built(emails('emails/a.html'), config)).files).toEqual(expected)
  })
})

it('runs the hooks in order, with their arguments', async () => {
  const calls = []
  const hook =
    (name, suffix) =>
    async ({ html, matter, config }) => {
      calls.push([name, html.trim(), matter.title, config.note, config.build.current.path.name])
      return suffix && html + suffix
    }
  await built(
    { 'emails/a.html': '---\ntitle: T\n---\n<img alt="{{ page.note }}" class="a:b">' },
    {
      beforeCreate: ({ config }) => void Object.assign(config, { note: 'N' }),
      beforeRender: hook('before', '1'),
      afterRender: hook('after'),
      afterTransformers: hook('last', '2'),
      afterBuild: ({ files }) => calls.push(files),
    },
  )
  expect(calls).toEqual([
    ['before', '<img alt="{{ page.note }}" class="a:b">', 'T', 'N', 'a'],
    ['after', '<img alt="N" class="a:b">1', 'T', 'N', 'a'],
    ['last', '<img alt="N" class="a-b">1', 'T', 'N', 'a'],
    ['build_local/a.html'],
  ])
})

it.each([
  ['<outlook lt="2016" gt="2003">a</outlook>', {}, '<!--[if (lt mso 16)&(gt mso 11)]>a<![endif]-->'],
  ['<outlook only="2016,2019">a</outlook>', {}, '<!--[if mso 16]>a<![endif]-->'],
  ['<not-mso>a</not-mso>', { outlook: { tag: 'mso' } }, '<!--[if !mso]><!-->a<!--<![endif]-->'],
  ['<p no-widows>a b c\n  d\n  e f <b>g</b></p>', {}, '<p>a b&nbsp;c\n  d\n  e f <b>g</b></p>'],
  ['<p no-widows>a b {% c d %} e f g</p>', {}, '<p>a b {% c d %} e f&nbsp;g</p>'],
  ['<p no-widows>a b&nbsp;c</p>', { widowWords: { createWidows: true } }, '<p>a b c</p>'],
  ['<template uppercase>a</template><template preserve>b</template>', {}, 'A<template>b</template>'],
  ['<template type="amp-mustache">a</template>', {}, '<template type="amp-mustache">a</template>'],
  ['<md tag="div" inline>*a*</md>', {}, '<div><em>a</em></div>'],
  ['<md src="a.md" />', {}, '<h1>A</h1>\n'],
  ['<link rel="stylesheet" href="a.css" inline><i>a</i>', { css: { inline: true } }, '<i style="top: 0">a</i>'],
  [
    '<img style="width: 1px; top: 0">',
    { css: { inline: { attributeOnlySizes: { width: ['img'] } } } },
    '<img style="top: 0" alt="">',
  ],
  [
    '<body style="background-color: #abc"></body>',
    { css: { inline: { bgcolorElements: ['body'] } } },
    '<body bgcolor="#aabbcc"></body>',
  ],
  ['<fetch url="a.json">{{ response.n + more }}</fetch>', { fetch: { expressions: { locals: { more: 1 } } } }, '2'],
])('renders %j with %j', async (source, config, expected) => {
  expect(await htmlOf(source, config, { 'a.md': '# A', 'a.css': 'i { top: 0 }', 'a.json': '{ "n": 1 }' })).toBe(
    expected,
  )
})

it.each(['<link rel="stylesheet" href="{{ name }}" inline>', '<md src="{{ name }}" />'])(
  'lets no data name another kind of file in %s',
  async source => {
    const rendering = htmlOf(source, { locals: { name: 'settings.ini' } }, { 'settings.ini': 'a=1' })
    expect(await diagnosticsOf(rendering)).toMatchObject([{ code: 'unreadable-file', line: 1 }])
  },
)

it('takes the path of a Tailwind config under the key config', async () => {
  const files = { 'own.cjs': `module.exports = { theme: { spacing: { 1: '7px' } } }` }
  const css = { tailwind: { config: './own.cjs' }, inline: true }
  expect(await htmlOf('<style>p { @apply m-1 }</style><p>a</p>', { css }, files)).toBe('<p style="margin: 7px">a</p>')
})

describe('<fetch> of a URL', () => {
  const server = createServer(({ url, method, headers }, response) => {
    if (url === '/never') return
    response.statusCode = url === '/gone' ? 410 : 200
    response.end(JSON.stringify({ asked: `${method} ${url} ${headers['x-key']}` }))
  })
  const fetched = (route, options) =>
    htmlOf(`<fetch url="http://127.0.0.1:${server.address().port}${route}">{{ response.asked }}</fetch>`, {
      fetch: options,
    })
  beforeAll(() => new Promise(resolve => server.listen(0, '127.0.0.1', resolve)))
  afterAll(() => server.close().closeAllConnections())

  it('sends the request options', async () => {
    const ofetch = { method: 'POST', query: { q: 1 }, headers: { 'x-key': 'k' } }
    expect(await fetched('/a', { ofetch })).toBe('POST /a?q=1 k')
  })

  it.each([
    ['/never', { timeout: 20 }, 'fetch.timeout'],
    ['/a', { maxSize: 5 }, 'fetch.maxSize'],
    ['/gone', {}, '410'],
  ])('fails for %s with %j', async (route, options, reason) => {
    expect(await diagnosticsOf(fetched(route, options))).toMatchObject([
      { code: 'fetch-failed', line: 1, message: expect.stringContaining(reason) },
    ])
  })
})

it('a glob that starts with ./ gives the file names of Maizzle 5, and beforeCreate finds config.build', async () => {
  const files = {
    'emails/a.html': 'a',
    'package.json': '{ "type": "module", "dependencies": { "@maizzle/framework": "5" } }',
  }
  const dotted = createProject({ ...files, 'config.js': "export default { build: { content: ['./emails/*.html'] } }" })
  await dotted.mail(['build'])
  expect(dotted.list('build_local')).toEqual(['emails/a.html'])
  const hooked = createProject({
    ...files,
    'config.js': "export default { beforeCreate({ config }) { config.build.output = { path: 'o' } } }",
  })
  await hooked.mail(['build'])
  expect(hooked.list('o')).toEqual(['a.html'])
})

it('a missing import is reported on its line', async () => {
  const project = createProject({
    'emails/a.html': 'a',
    'config.js': "// a\nimport a from 'no-such-package'\n\nexport default { a }",
  })
  expect((await project.mail(['build'])).stderr).toContain('config.js:2:')
})
