import { execFile } from 'node:child_process'
import path from 'node:path'
import { pathToFileURL } from 'node:url'
import { promisify } from 'node:util'
import { describe, expect, test } from 'vitest'
import { createProject, REPOSITORY } from '../support/project.js'
import { examples } from './support.js'

const files = {
  'layouts/main.html': '<main><yield /></main>',
  'components/inner.html': '<p>{{ attr }}{{ attr.a }}{{ data.x }}{{ site.name }}[[x]]</p>',
}
const unchanged = markup => ({ email: `<x-main>${markup}</x-main>${markup}`, html: `<main>${markup}</main>${markup}` })

describe.each([true, false])('with lenient: %s, what only looks like the language stays', lenient =>
  examples(
    {
      variables: unchanged('{{ site.name }}{{ data.x }}{{ attr }}{{ attr.a }}{{ input.a }}{{ children }}{{ theme.a }}'),
      'variables in a component': { email: '<x-inner />', html: files['components/inner.html'] },
      pipes: unchanged(`{{ 'k' | t }}{{ 'k' | t: n: 1 }}{{ "now" | date: "%Y" }}{{ name | escape }}{{ t('k') }}`),
      slots: unchanged('<slot name="a">b</slot><slot></slot><content>c</content><block>d</block>'),
      SVG: unchanged('<svg><filter id="f"><feBlend in="a"></feBlend></filter><font-face></font-face></svg>'),
      brackets: unchanged('[[x]] [[ a | b ]] <a href="[[url]]">[[[y]]]</a>'),
      'custom elements': unchanged('<amp-list :items="a" [src]="b"><mj-text>c</mj-text></amp-list>'),
      'scripts with data attributes': unchanged('<script data-x="1" data="a">b</script>'),
      'keys of our names': {
        email:
          '---\ncomponents: [a, b]\nexpressions: many\nfilters: [c]\nfetch: d\n---\n<x-main>{{ page.components[1] | upper }}{{ page.filters }}</x-main>',
        html: '<main>B["c"]</main>',
      },
      'a string under components': {
        email: '---\ncomponents: a\nfilters: b\n---\n<x-main>c</x-main>',
        html: '<main>c</main>',
      },
      'path as a key': { email: '---\npath: /news\n---\n{{ page.path }}', html: '/news' },
      'locals of our names': {
        config: { locals: { site: { name: 'S' }, data: { x: 'D' }, attr: { a: 'A' } } },
        email: '<x-inner />',
        html: '<p>{"a":"A"}ADS[[x]]</p>',
      },
    },
    { files, config: { lenient } },
  ),
)

describe('in a Maizzle project', () =>
  examples(
    {
      'layout is a key like any other': { email: '---\nlayout: main\n---\n{{ page.layout }}', html: 'main' },
      'page.path and site are free': { email: "{{ page.path ?? 'none' }}{{ site.env }}", html: 'none{{ site.env }}' },
      'a layout with <yield> keeps its <slot> and <content>': {
        files: { 'layouts/main.html': '<content><yield /></content><slot>a</slot>' },
        email: '<x-main>b</x-main>',
        html: '<content>b</content><slot>a</slot>',
      },
      'dashes at the top of a component are text': {
        files: { 'components/a.html': '---\ntitle: a\n---\nb' },
        email: '<x-a />',
        html: '---title: a---b',
      },
    },
    { files, config: { lenient: true } },
  ))

test("a feature's code is loaded when a template first uses it", async () => {
  const project = createProject({
    ...files,
    'components/typed.html': '---\nattributes:\n  a: text\n---\n',
    'components/a-b.html': '<p></p>',
    'components/short.pug': 'p',
    'loaded.js': `import { Session } from 'node:inspector'
      import { createCompiler } from ${JSON.stringify(pathToFileURL(path.join(REPOSITORY, 'dist/index.js')))}
      const session = new Session()
      let urls = []
      session.connect()
      session.on('Debugger.scriptParsed', ({ params }) => urls.push(params.url))
      session.post('Debugger.enable')
      const compiler = createCompiler()
      for (const source of process.argv.slice(2)) {
        await compiler.render(source)
        console.log(urls.join(' '))
        urls = []
      }`,
  })
  const features = [
    ['{{ 1 | round }}', /filters\/index\.js/],
    ['<x-typed />', /typed-attributes\.js/],
    ['<a-b />', /dashed\.js/],
    ['<:define tag="a-c" />', /define\.js/],
    ['<x-short />', /\/pug(\.js|\/)/],
    ['<style lang="stylus"></style>', /\/stylus(\.js|\/)/],
  ]
  const plain = '<x-main><x-inner /><amp-img></amp-img>{{ 1 || 2 }}</x-main>'
  const args = ['loaded.js', plain, ...features.map(([source]) => source)]
  const { stdout } = await promisify(execFile)(process.execPath, args, { cwd: project.root })
  const steps = stdout.split('\n')
  expect(features.map(([, pattern]) => steps.findIndex(urls => pattern.test(urls)))).toEqual([1, 2, 3, 4, 5, 6])
})
