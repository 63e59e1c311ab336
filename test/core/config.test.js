import { describe, expect, test } from 'vitest'
import { build, createCompiler } from '../../dist/index.js'
import { createProject, diagnosticsOf, htmlOf } from '../support/project.js'

async function built(files, overrides) {
  const project = createProject({ 'emails/a.html': '{{ page.word }}', ...files })
  return { ...project, ...(await build(overrides, { root: project.root })) }
}

describe('a config file', () => {
  test.for([
    ['config.js', `import word from './word.js'\nexport default { word: await word }`],
    ['config.cjs', `module.exports = { word: require('node:path').basename('/a/yes') }`],
    ['config.mjs', `export default { word: 'yes' }`],
    ['config.ts', `import { word } from './typed.ts'\nexport default { word } satisfies object`],
  ])('may be %s, as the base and for an environment', async ([name, text]) => {
    const imported = { 'word.js': `export default 'yes'`, 'typed.ts': `export const word: string = 'yes'` }
    expect((await built({ ...imported, [name]: text })).read('build_local/a.html')).toBe('yes')
    const forLive = { ...imported, [name.replace('.', '.live.')]: text }
    expect((await built(forLive, { env: 'live' })).read('build_live/a.html')).toBe('yes')
  })

  test('of an environment merges deeply, can turn a thing off, and replaces the list of emails', async () => {
    const project = await built(
      {
        'config.js': `export default { a: { b: 1, c: { d: 2 } }, plaintext: true, build: { content: ['emails/*.html'] } }`,
        'config.live.js': `export default { a: { c: { e: 3 } }, plaintext: false, build: { content: ['emails/live/*.html'] } }`,
        'emails/live/b.html': '{{ page.env }} {{{ page.a }}}',
      },
      { env: 'live' },
    )
    expect(project.files).toEqual(['build_live/live/b.html'])
    expect(project.read(project.files[0])).toBe('live {"b":1,"c":{"d":2,"e":3}}')
  })

  test.for([
    [
      { 'config.production.js': 'export default {}' },
      'prodution',
      { code: 'missing-config', hint: 'Did you mean "production"?' },
    ],
    [{ 'config.js': 'export const a = 1' }, 'local', { code: 'bad-config', file: 'config.js' }],
    [{ 'config.ts': '\nconst a: any = null\nexport default a.b' }, 'local', { code: 'bad-config', file: 'config.ts' }],
    [{ 'config.js': 'export default {\n  build: { content: 1 },\n}' }, 'local', { code: 'bad-config', line: 2 }],
  ])('in %j is refused', async ([files, env, fault]) => {
    expect(await diagnosticsOf(built(files, { env }))).toMatchObject([fault])
  })
})

describe('front matter', () => {
  const config = { brand: { name: 'A & B', city: 'Rome' }, shout: text => text.toUpperCase() }
  test.for([
    [
      'merges into the config',
      'brand: { city: Oslo }',
      '{{ page.brand.name }} {{ page.brand.city }}',
      'A &amp; B Oslo',
    ],
    [
      'has expressions, which are escaped once',
      'title: {{ page.brand.name }} news',
      '{{ page.title }}',
      'A &amp; B news',
    ],
    ['can call the config', `title: "{{ page.shout('a: b') }}"`, '{{ page.title }}', 'A: B'],
    ['keeps a foreign tag', 'title: Hi {{ contact.name }}', '{{ page.title }}', 'Hi {{ contact.name }}'],
    ['sets options', 'baseURL: https://example.com/', '<a href="a">b</a>', '<a href="https://example.com/a">b</a>'],
  ])('%s', async ([, matter, body, html]) => expect(await htmlOf(`---\n${matter}\n---\n${body}`, config)).toBe(html))

  test('does not reach the next email', async () => {
    const compiler = createCompiler({ list: [1] }, { root: createProject().root })
    expect((await compiler.render('---\nlist: [2]\n---\n{{ page.list.join() }}')).html).toBe('2,1')
    expect((await compiler.render('{{ page.list.join() }}')).html).toBe('1')
  })
})

describe('an event', () => {
  test('sees the email at its stage, and may replace it', async () => {
    const seen = []
    const note = suffix => async event => {
      seen.push(event.html)
      return event.html + suffix
    }
    const config = {
      css: { inline: true },
      beforeRender: note('{{ 2 + 2 }}'),
      afterRender: note('<b>c</b>'),
      afterTransformers: note('!'),
    }
    const html = await htmlOf('<style>b { color: red }</style><b>{{ 1 + 1 }}</b>', config)
    expect(seen[0]).toContain('{{ 1 + 1 }}')
    expect(seen[1]).toMatch(/<\/style><b>2<\/b>4$/)
    expect(seen[2]).toMatch(/^<b style="color: red;?">2<\/b>4<b style="color: red;?">c<\/b>$/)
    expect(html).toBe(`${seen[2]}!`)
  })

  test('changes the config for the build in beforeCreate, and for one email in beforeRender', async () => {
    const config = `import { readFileSync, writeFileSync } from 'node:fs'
    const here = name => new URL(name, import.meta.url)
    export default {
      async beforeCreate({ config }) { config.words = [await 'all'] },
      beforeRender({ config, matter }) { config.words.push(matter.own) },
      afterBuild({ files }) { writeFileSync(here('log'), files.map(file => readFileSync(here(file))).sort().join(' ')) },
    }`
    const email = own => `---\nown: ${own}\n---\n{{ page.words.join() }}`
    const project = await built({ 'config.js': config, 'emails/a.html': email('a'), 'emails/b.html': email('b') })
    expect(project.read('log')).toBe('all,a all,b')
  })

  test.for(['beforeCreate', 'beforeRender', 'afterRender', 'afterTransformers', 'afterBuild'])(
    'that throws in %s fails at its line',
    async name => {
      const config = `export default {\n  ${name}() {\n    throw new Error('no')\n  },\n}`
      expect(await diagnosticsOf(built({ 'config.js': config }))).toMatchObject([
        { code: 'hook-failed', message: expect.stringContaining(name), file: 'config.js', line: 3 },
      ])
    },
  )
})

test('two projects build at once in one process', async () => {
  const filesOf = (word, colour, [open, close]) => ({
    'config.js': `export default { word: '${word}', css: { inline: true }, expressions: { delimiters: ['${open}', '${close}'] } }`,
    'tailwind.config.js': `export default { theme: { colors: { brand: '${colour}' } } }`,
    'components/mark.html': `<b class="text-brand">${word} ${open} page.word ${close}</b>`,
    'emails/a.html': '<style>@tailwind utilities;</style><x-mark />',
  })
  const [one, two] = await Promise.all([
    built(filesOf('one', 'rgb(1, 1, 1)', ['{{', '}}'])),
    built(filesOf('two', 'rgb(2, 2, 2)', ['[[', ']]'])),
  ])
  expect(one.read('build_local/a.html')).toMatch(/color: rgb\(1, 1, 1\);?">one one</)
  expect(two.read('build_local/a.html')).toMatch(/color: rgb\(2, 2, 2\);?">two two</)
})
