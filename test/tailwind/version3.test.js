import fs from 'node:fs'
import path from 'node:path'
import { describe, expect, it } from 'vitest'
import { createCompiler } from '../../dist/index.js'
import { diagnosticsOf } from '../support/project.js'
import { beforeAndAfter, compilerIn, INLINED, inlined, page, sheetOf, styleOf } from './support.js'

const UTILITIES = '@tailwind components; @tailwind utilities;'
const brand = colour => `{ theme: { extend: { colors: { brand: '${colour}' } } } }`

describe('the config', () => {
  it('is Tailwind’s own where the project has none', async () => {
    expect(await inlined(UTILITIES, 'p-4 text-red-500')).toBe('padding: 1rem; color: rgb(239, 68, 68)')
  })

  it.each([
    ['tailwind.config.js', `module.exports = ${brand('#010203')}`],
    ['tailwind.config.js', `export default ${brand('#010203')}`],
    ['tailwind.config.ts', `const config: object = ${brand('#010203')}\nexport default config`],
  ])('is read from %s: %s', async (name, text) => {
    expect(await inlined(UTILITIES, 'text-brand', { [name]: text })).toBe('color: rgb(1, 2, 3)')
  })

  it.each([
    ['text-brand', 1],
    ['text-brand-deep', 2],
    ['text-brand-deep-500', 3],
  ])('may nest its colours: %s', async (name, blue) => {
    const colors = { brand: { DEFAULT: '#000001', deep: { DEFAULT: '#000002', 500: '#000003' }, none: null } }
    const files = { 'tailwind.config.js': `module.exports = ${JSON.stringify({ theme: { colors } })}` }
    expect(await inlined(UTILITIES, name, files)).toBe(`color: rgb(0, 0, ${blue})`)
  })

  it('is the one that css.tailwind or @config names', async () => {
    const files = {
      'tailwind.config.js': `module.exports = ${brand('#010101')}`,
      'css/other.cjs': `module.exports = ${brand('#020202')}`,
      'css/main.css': `@config "./other.cjs"; ${UTILITIES}`,
    }
    expect(await inlined('@import "css/main.css";', 'text-brand', files)).toBe('color: rgb(2, 2, 2)')
    const byPath = { css: { inline: true, tailwind: { config: './css/other.cjs' } } }
    expect(await inlined(UTILITIES, 'text-brand', files, byPath)).toBe('color: rgb(2, 2, 2)')
    const config = { css: { inline: true, tailwind: { theme: { colors: { brand: '#030303' } } } } }
    expect(await inlined(UTILITIES, 'text-brand', files, config)).toBe('color: rgb(3, 3, 3)')
  })

  it('takes presets', async () => {
    const files = { 'tailwind.config.js': `module.exports = { presets: [require('tailwindcss-preset-email')] }` }
    const { html } = await compilerIn(files).compiler.render(page(UTILITIES, '<p id="a" class="p-4 sm:p-2">x</p>'))
    expect(styleOf(html)).toBe('padding: 16px')
    expect(sheetOf(html)).toBe('@media (max-width: 600px) { .sm-p-2 { padding: 8px !important; } }')
  })

  it('takes plugins, also in a project that has no Tailwind installed', async () => {
    const { project, compiler } = compilerIn({
      'tailwind.config.js': `module.exports = {
        theme: { colors: { brand: require('tailwindcss/colors').black } },
        plugins: [require('tailwindcss/plugin')(({ addUtilities }) => addUtilities({ '.tiny': { fontSize: '1px' } }))],
      }`,
    })
    fs.rmSync(path.join(project.root, 'node_modules'))
    const { html } = await compiler.render(page(UTILITIES, '<p id="a" class="tiny text-brand">x</p>'))
    expect(styleOf(html)).toBe('color: rgb(0, 0, 0); font-size: 1px')
  })

  it.each([
    ['brand.cjs', `module.exports = require('./brand.cjs')`, 'module.exports ='],
    ['brand.js', `import brand from './brand.js'; export default brand`, 'export default'],
  ])('is read again once %s, which it imports, has changed', async (name, config, exporting) => {
    const files = { 'tailwind.config.js': config, [name]: `${exporting} ${brand('#010101')}` }
    const email = page(UTILITIES, '<p id="a" class="text-brand">x</p>')
    const styles = await beforeAndAfter(email, files, name, `${exporting} ${brand('#020202')}`)
    expect(styles).toEqual(['color: rgb(1, 1, 1)', 'color: rgb(2, 2, 2)'])
  })

  it('fails at its own line', async () => {
    const files = { 'tailwind.config.js': 'module.exports = {\n  theme: missing,\n}' }
    const [error] = await diagnosticsOf(inlined(UTILITIES, 'p-4', files))
    expect(error).toMatchObject({ code: 'bad-config', file: 'tailwind.config.js', line: 2 })
  })
})

describe('a stylesheet', () => {
  it('expands @apply, theme(), @screen and nesting', async () => {
    const css = `p { @apply p-0; color: theme('colors.black'); &:hover { color: red } b { color: blue } @screen sm { margin: 0 } }`
    const { html } = await compilerIn().compiler.render(page(css, '<p id="a"><b id="b">x</b></p>'))
    expect([styleOf(html), styleOf(html, 'b')]).toEqual(['padding: 0; color: #000', 'color: blue'])
    expect(sheetOf(html)).toBe('p:hover { color: red !important; } @media (min-width: 640px) { p { margin: 0; } }')
  })

  it('imports files in their place and once, and lifts the imports of URLs', async () => {
    const { compiler } = compilerIn({
      'css/main.css': '@import "./part"; @import "tailwindcss/utilities"; @import "./part.css";',
      'css/part.css': '@import "main.css"; @import url("https://example.com/font.css"); p { color: blue }',
      'css/print.css': 'p { margin: 0 }',
    })
    const css = 'p, body { color: red } @import "css/main.css"; @import "css/print.css" print;'
    const { html, warnings } = await compiler.render(page(css, '<p id="a" class="p-0">x</p>'))
    expect(styleOf(html)).toBe('color: blue; padding: 0')
    expect(sheetOf(html)).toBe('@import url("https://example.com/font.css"); @media print { p { margin: 0; } }')
    expect(warnings).toEqual([])
  })

  it('leaves no directive behind that is there twice', async () => {
    const { html } = await compilerIn().compiler.render(
      page(`${UTILITIES} ${UTILITIES}`, '<p id="a" class="p-0">x</p>'),
    )
    expect([styleOf(html), sheetOf(html)]).toEqual(['padding: 0', ''])
  })

  it('folds calc() and lowers colours', async () => {
    const css = `${UTILITIES} p { width: calc(600px - 2 * 20px); color: oklch(0 0 0) }`
    expect(await inlined(css, 'bg-black/50')).toBe(
      'width: 560px; color: rgb(0, 0, 0); background-color: rgba(0, 0, 0, 0.5)',
    )
  })

  it.each([
    ['p {\n  @apply nope;\n}', 2],
    ['\n\n@import "gone.css";', 3],
  ])('fails at the line of %j', async (css, line) => {
    const [error] = await diagnosticsOf(inlined('@import "a.css";', '', { 'a.css': css }))
    expect(error).toMatchObject({ code: 'bad-css', file: 'a.css', line })
  })
})

describe('classes', () => {
  it('may be built by expressions', async () => {
    expect(await inlined(UTILITIES, `p-{{ 2 * 2 }} {{ ['font', 'bold'].join('-') }}`)).toBe(
      'padding: 1rem; font-weight: 700',
    )
  })

  it('of one email leave no trace in another', async () => {
    const css = `${UTILITIES} @layer components { .btn { @apply p-2 hover:underline } .card { @apply btn m-1 } }`
    const emails = [
      'p-4 sm:p-1 shadow card [&>b]:m-1 [b:c]',
      'sm:p-2 p-1 animate-spin hover:underline btn [a:b] [b:c]',
      'group container ring sm:card [&>a]:m-1 [&>b]:m-1',
    ].map(classes => page(css, `<p class="${classes}">x</p>`))
    const { project, compiler } = compilerIn({}, {})
    for (const email of emails) await compiler.render(email)
    for (const email of emails) {
      const alone = await createCompiler({}, { root: project.root }).render(email)
      expect((await compiler.render(email)).html).toBe(alone.html)
    }
  })

  it('in the safelist are there for another template language to pick', async () => {
    const config = { css: { ...INLINED.css, tailwind: { safelist: ['p-1', 'p-2', 'm-1'] } } }
    const { html } = await compilerIn({}, config).compiler.render(page(UTILITIES, '<p class="p-@{{ size }}">x</p>'))
    expect(sheetOf(html)).toBe('.p-1 { padding: 0.25rem; } .p-2 { padding: 0.5rem; }')
  })
})
