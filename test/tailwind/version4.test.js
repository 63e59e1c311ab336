import { execFileSync } from 'node:child_process'
import { describe, expect, it } from 'vitest'
import { createCompiler } from '../../dist/index.js'
import { diagnosticsOf } from '../support/project.js'
import { beforeAndAfter, compilerIn, EMAIL_THEME, INLINED, inlined, page, sheetOf, styleOf } from './support.js'

const { compiler } = compilerIn()
const render = async (body, css = '', root = '') => (await compiler.render(page(EMAIL_THEME + css, body, root))).html

describe('the email theme', () => {
  it.each([
    ['p-4 text-sm', 'padding: 16px; font-size: 14px; line-height: 20px'],
    ['mx-auto max-w-xl', 'margin-left: auto; margin-right: auto; max-width: 576px'],
    ['bg-red-500 text-white', 'background-color: #fb2c36; color: #ffffff'],
    ['bg-black/50 opacity-75', 'background-color: rgba(0, 0, 0, 0.5); opacity: 0.75'],
    [
      'rounded-full border underline',
      'border-radius: 9999px; border-style: solid; border-width: 1px; text-decoration: underline',
    ],
    ['shadow-xs shadow-black', 'box-shadow: 0 1px 2px 0 #000000'],
    ['bg-linear-to-r from-black to-white', 'background-image: linear-gradient(to right, #000000 0%, #ffffff 100%)'],
    ['w-1/2 p-[1rem]', 'width: 50%; padding: 1rem'],
    ['mso-hide-all mso-padding-alt-4', 'mso-hide: all; mso-padding-alt: 16px'],
    ['mso-font-width-150 -mso-text-raise-1', 'mso-text-raise: -4px; mso-font-width: 150%'],
    ['container', ''],
  ])('gives %s', async (classes, style) => {
    expect(styleOf(await render(`<p id="a" class="${classes}">x</p>`))).toBe(style)
  })

  it.each([
    ['sm', '@media (max-width: 600px) { .sm-p-0 {'],
    ['dark', '@media (prefers-color-scheme: dark) { .dark-p-0 {'],
    ['sm:dark', '@media (max-width: 600px) and (prefers-color-scheme: dark) { .sm-dark-p-0 {'],
    ['hover', '.hover-p-0:hover {'],
    ['group-hover', '.group:hover .group-hover-p-0 {'],
    ['gmail', 'u + .body .gmail-p-0 {'],
    ['outlook-com', '[class~="x_body"] .outlook-com-p-0 {'],
    ['ogsc', '[data-ogsc] .ogsc-p-0 {'],
    ['apple-mail', '.Singleton .apple-mail-p-0 {'],
    ['yahoo', '@media screen yahoo { .yahoo-p-0 {'],
  ])('has the variant %s, which beats what is inlined', async (variant, start) => {
    const html = await render(`<div class="group"><p id="a" class="p-4 ${variant}:p-0">x</p></div>`)
    expect(styleOf(html)).toBe('padding: 16px')
    expect(sheetOf(html).replace(/( })+$/, '')).toBe(`${start} padding: 0px !important;`)
  })

  it('puts narrower breakpoints later, a project’s own too, and dark mode after them', async () => {
    const html = await render('<p class="dark:p-1 xs:p-1 md:p-1 sm:p-1">x</p>', '@theme { --breakpoint-md: 50rem }')
    expect(sheetOf(html).match(/\d+px(?=\))|dark(?=\))/g)).toEqual(['800px', '600px', '430px', 'dark'])
  })

  it('lets a class beat the style attribute', async () => {
    expect(styleOf(await render('<p id="a" class="p-1" style="padding: 9px">x</p>'))).toBe('padding: 4px')
  })

  it('lets a child’s own margin beat the spacing of its parent', async () => {
    const html = await render('<div class="space-y-1.5"><p id="a" class="mb-4">x</p><p>y</p></div>')
    expect(styleOf(html)).toBe('margin-top: 0; margin-bottom: 16px')
  })

  it('starts on the side on which each element’s text does', async () => {
    const html = await render(
      '<p id="a" class="ps-1">x</p><p id="b" dir="ltr" class="ps-1 text-end">x</p>',
      '',
      ' dir="rtl"',
    )
    expect([styleOf(html), styleOf(html, 'b')]).toEqual(['padding-right: 4px', 'padding-left: 4px; text-align: right'])
  })
})

describe('a stylesheet', () => {
  it('that imports plain Tailwind is mobile-first, and its variants still win', async () => {
    const { html } = await compiler.render(page('@import "tailwindcss";', '<p id="a" class="p-4 md:p-1">x</p>'))
    expect(styleOf(html)).toBe('padding: 16px')
    expect(sheetOf(html)).toBe('@media (min-width: 768px) { .md-p-1 { padding: 4px !important; } }')
  })

  it('that has only directives gets the email theme', async () => {
    const css = '@theme { --color-brand: oklch(0 0 0) } @utility card { @apply p-2 text-brand }'
    expect(await inlined(css, 'card m-1')).toBe('margin: 4px; padding: 8px; color: #000000')
  })

  it('loses its nesting and its layers, whose order stays', async () => {
    const css = `p { color: red; & b { color: blue } @media (400px <= width < 500px) { margin-inline: 1px 2px } }
      @layer base { p { color: green; margin-top: 0 } }`
    const html = await render('<p id="a"><b id="b">x</b></p>', css)
    expect([styleOf(html), styleOf(html, 'b')]).toEqual(['margin-top: 0; color: red', 'color: blue'])
    expect(sheetOf(html)).toBe(
      '@media (min-width: 400px) and (max-width: 499.98px) { p { margin-left: 1px; margin-right: 2px; } }',
    )
  })

  it('takes @custom-variant and @source inline', async () => {
    const css = '@custom-variant dark (&:where(.dark, .dark *)); @source inline("p-{1,2}");'
    expect(sheetOf(await render('<p class="dark"><b class="dark:hover:m-0 p-@{{ n }}">x</b></p>', css))).toBe(
      '.p-1 { padding: 4px !important; } .p-2 { padding: 8px !important; } ' +
        '.dark-hover-m-0.dark:hover, .dark .dark-hover-m-0:hover { margin: 0px !important; }',
    )
  })

  it('takes a prefix', async () => {
    expect(await inlined('@import "mailwright/tailwind" prefix(tw);', 'm-1 tw:p-1 tw:text-white')).toBe(
      'padding: 4px; color: #ffffff',
    )
  })

  const FILES = {
    'css/main.css': `${EMAIL_THEME} @import "./parts/brand";`,
    'css/parts/brand.css': '@plugin "./plugin.js"; @config "../../tailwind.config.cjs"; @theme { --color-a: #010101 }',
    'css/parts/plugin.js': `import plugin from 'tailwindcss/plugin'
      export default plugin(({ addUtilities }) => addUtilities({ '.tiny': { fontSize: '1px' } }))`,
    'tailwind.config.cjs': `module.exports = { theme: { extend: { colors: { b: '#020202' } } } }`,
  }

  it.each(['<style>@import "css/main.css";</style>', '<link rel="stylesheet" href="css/main.css" inline>'])(
    'finds imports, plugins and configs from the file that names them: %s',
    async tag => {
      const { html } = await compilerIn(FILES).compiler.render(`${tag}<p id="a" class="tiny text-a bg-b">x</p>`)
      expect(styleOf(html)).toBe('background-color: #020202; font-size: 1px; color: #010101')
    },
  )

  it('is compiled again once a file that it imports has changed', async () => {
    const email = page('@import "css/main.css";', '<p id="a" class="text-a">x</p>')
    const styles = await beforeAndAfter(email, FILES, 'css/parts/brand.css', '@theme { --color-a: #030303 }')
    expect(styles).toEqual(['color: #010101', 'color: #030303'])
  })

  it('keeps another language’s tags', async () => {
    const css = '@{{#if wide}} .a { width: 100% } @{{/if}} .b:hover { color: @{{ colour }} }'
    expect(sheetOf(await render('<p class="a b">x</p>', css))).toBe(
      '{{#if wide}} .a { width: 100%; } {{/if}} .b:hover { color: {{ colour }}; }',
    )
  })

  it('is compiled again after a hook has added a class', async () => {
    const config = { ...INLINED, afterRender: ({ html }) => html.replace('class="shadow-xs', '$& shadow-black') }
    expect(await inlined(EMAIL_THEME, 'shadow-xs', {}, config)).toBe('box-shadow: 0 1px 2px 0 #000000')
  })
})

describe('the theme', () => {
  const BRAND = '@theme { --color-brand: #010203 }'

  it('reaches other style tags and style attributes', async () => {
    const html = await render(
      `<style>#a { @apply p-1 text-brand }</style><style>#b { color: var(--color-brand) }</style>
      <style>@theme { --color-late: #040506 }</style>
      <p id="a">x</p><p id="b">x</p><p id="c" style="color: var(--color-red-500); margin: theme(--radius-lg)">x</p>
      <p id="d" style="color: var(--color-brand)" class="bg-late">x</p>`,
      BRAND,
    )
    expect([...'abcd'].map(id => styleOf(html, id))).toEqual([
      'padding: 4px; color: #010203',
      'color: #010203',
      'color: #fb2c36; margin: 8px',
      'color: #010203; background-color: #040506',
    ])
    expect(sheetOf(html)).toBe('')
  })

  it('can be overridden on an element and in dark mode', async () => {
    const body = '<p id="a" class="text-brand">x</p>'
    expect(styleOf(await render(`<div style="--color-brand: red">${body}</div>`, BRAND))).toBe('color: red')
    const html = await render(body, `${BRAND} @media (prefers-color-scheme: dark) { :root { --color-brand: blue } }`)
    expect(styleOf(html)).toBe('color: #010203')
    expect(sheetOf(html)).toBe('@media (prefers-color-scheme: dark) { .text-brand { color: blue !important; } }')
  })
})

describe('an error has the file and line', () => {
  it.each([
    ['p { @apply p-1 }\nb {\n  @apply m-1 nope;\n}', 3, /unknown utility class `nope`/],
    ['p { @apply p-1 }\nb { @apply nope:p-1 }', 2, /variant does not exist/],
    ['\np { color: theme(--color-nope) }', 2, /--color-nope/],
    ['\n\n@variant nope { p { color: red } }', 3, /unknown variant/],
    ['@theme { --a: 1 }\n@theme {\n  color: red;\n}', 3, /custom properties/],
    ['\n@utility Bad! { color: red }', 2, /invalid utility name/],
    ['\n@plugin "./gone.js";', 2, /Cannot find/],
    ['\n@import "gone.css";', 2, /Cannot find/],
    ['\n@import "tailwindcss/components";', 2, /not part of Tailwind 4/],
    ['\np { @apply p-1', 2, /Unclosed block/],
  ])('%j', async (css, line, message) => {
    const { compiler } = compilerIn({ 'a.css': css, 'b.html': `<style>${EMAIL_THEME}</style>\n<style>${css}</style>` })
    const [imported] = await diagnosticsOf(compiler.render(`<style>${EMAIL_THEME} @import "a.css";</style>`))
    expect(imported).toMatchObject({ code: 'bad-css', file: 'a.css', line, message: expect.stringMatching(message) })
    const [own] = await diagnosticsOf(compiler.renderFile('b.html'))
    expect(own).toMatchObject({ code: 'bad-css', file: 'b.html', line: line + 1 })
  })

  it('of a plugin that throws', async () => {
    const files = { 'plugin.js': 'export default () => {\n  throw new Error("no")\n}' }
    const [error] = await diagnosticsOf(inlined(`${EMAIL_THEME} @plugin "./plugin.js";`, '', files))
    expect(error).toMatchObject({ code: 'plugin-failed', file: 'plugin.js', line: 2 })
  })
})

it('gives an email the same CSS whichever others came before it', async () => {
  const emails = [
    'p-4 sm:p-1 shadow hover:shadow-lg shadow-red-500',
    'sm:p-2 p-1 animate-spin [--color-white:red] text-white space-y-2',
    'group ring ring-offset-2 text-white leading-6 sm:text-lg group-hover:p-1',
    'ring-offset-2 from-black',
  ].map(classes => page(EMAIL_THEME, `<p class="${classes}">x</p>`))
  const { project, compiler } = compilerIn({}, {})
  await Promise.all(emails.map(email => compiler.render(email)))
  for (const email of emails) {
    const alone = await createCompiler({}, { root: project.root }).render(email)
    expect((await compiler.render(email)).html).toBe(alone.html)
  }
})

it('does not load Tailwind 3', () => {
  const email = page(EMAIL_THEME, '<style>p { @apply p-1 }</style><p class="m-1" style="top: theme(spacing.1)">x</p>')
  const script = `
    import { createRequire } from 'node:module'
    import { createCompiler } from ${JSON.stringify(new URL('../../dist/index.js', import.meta.url))}
    await createCompiler().render(${JSON.stringify(email)})
    console.log(Object.keys(createRequire(import.meta.url).cache).join('\\n'))`
  const loaded = execFileSync(process.execPath, ['--input-type=module', '--eval', script], { encoding: 'utf8' })
  expect(new Set(loaded.match(/(?<=node_modules.)tailwindcss[\w-]*/g))).toEqual(new Set(['tailwindcss-4']))
})
