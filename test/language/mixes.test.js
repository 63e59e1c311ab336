import { describe, expect, test } from 'vitest'
import { createCompiler } from '../../dist/index.js'
import { createProject, diagnosticsOf } from '../support/project.js'
import { compact, summary } from './support.js'

const TYPED = '---\nattributes:\n  label: text\n---\n'

/** Each kind writes a file whose `<div title>` holds `body` on a line of its own, and then the content. */
const KINDS = {
  'x-tag': {
    file: (name, body) => [`components/${name}.html`, `<div title="{{ label }}">\n${body}<yield /></div>`],
    use: (name, label, content) => `<x-${name} label="${label}">${content}</x-${name}>`,
  },
  typed: {
    file: (name, body) => [`components/${name}.html`, `${TYPED}<div title="{{ attr.label }}">\n${body}<yield /></div>`],
    use: (name, label, content) => `<x-${name} label="${label}">${content}</x-${name}>`,
  },
  path: {
    file: (name, body) => [`parts/${name}.html`, `<div title="{{ label }}">\n${body}<content></content></div>`],
    use: (name, label, content) => `<component src="parts/${name}.html" label="${label}">${content}</component>`,
  },
  dashed: {
    file: (name, body) => [
      `components/my-${name}.html`,
      `${TYPED}<div title="{{ attr.label }}">\n${body}<slot /></div>`,
    ],
    use: (name, label, content) => `<my-${name} label="${label}">${content}</my-${name}>`,
  },
  pug: {
    file: (name, body) => [
      `components/my-${name}.pug`,
      `${TYPED}div(title=attr.label)\n  ${body && `| ${body}`}\n  slot`,
    ],
    use: (name, label, content) => `<my-${name} label="${label}">${content}</my-${name}>`,
  },
  define: {
    file: (name, body) => [
      `parts/${name}.htm`,
      `<lib><:define tag="my-${name}" title="[[label]]">\n${body}</:define></lib>`,
    ],
    use: (name, label, content) =>
      `<:import src="/parts/${name}.htm" /><my-${name} :label="${label}">${content}</my-${name}>`,
  },
  extends: {
    file: (name, body) => [`parts/${name}.html`, `<div title="{{ label }}">\n${body}<block name="${name}" /></div>`],
    use: (name, label, content) =>
      `<extends src="parts/${name}.html" label="${label}"><block name="${name}">${content}</block></extends>`,
  },
}

const config = { locals: { evil: '<i>&{{ 1 + 1 }}' }, filters: { boom: () => JSON.parse('{') } }
const EVIL = '&lt;i&gt;&amp;{{ 1 + 1 }}'
const kinds = Object.entries(KINDS).map(([name, kind], index) => ({ ...kind, name, id: `k${index}` }))
const pairs = kinds.flatMap(outer => kinds.map(inner => ({ outer, inner, id: outer.id + inner.id })))
const project = createProject(
  Object.fromEntries([
    ...kinds.flatMap(({ id, file }) => [file(id, ''), file(`${id}bad`, '{{ 1 | boom }}')]),
    ...pairs.flatMap(({ outer, inner, id }) => [
      outer.file(id, inner.use(inner.id, 'own', 'o')),
      outer.file(`${id}bad`, inner.use(`${inner.id}bad`, 'own', '')),
    ]),
  ]),
)
const compiler = createCompiler(config, project)
const inliner = createCompiler({ ...config, css: { inline: true } }, project)

async function htmlOf(source, by = compiler) {
  const { html, warnings } = await by.render(source)
  expect(warnings.map(summary)).toEqual([])
  return compact(html).replace(/ class="my-\w+"/g, '')
}
const div = (label, content) => `<div title="${label}">${content}</div>`

describe.each(pairs)('$inner.name in $outer.name', ({ outer, inner, id }) => {
  test('stands in its file and in its content', async () => {
    const html = await htmlOf(outer.use(id, '{{ esp }}', inner.use(inner.id, '{{ evil }}', '{{ evil }}@{{ evil }}')))
    expect(html).toBe(div('{{ esp }}', div('own', 'o') + div(EVIL, `${EVIL}{{ evil }}`)))
  })

  test('fails with the same place and chain', async () => {
    const placeIn = ([file, text], word) => `${file}:${text.slice(0, text.indexOf(word)).split('\n').length}`
    const places = [
      placeIn(inner.file(`${inner.id}bad`, 'HERE'), 'HERE'),
      placeIn(outer.file(`${id}bad`, 'HERE'), 'HERE'),
    ]
    const [error] = await diagnosticsOf(compiler.render(`\n\n${outer.use(`${id}bad`, 'a', '')}`))
    expect(summary(error)).toBe(`filter-failed ${places.join(' < ')} < <email>:3`)
  })
})

describe.each(kinds)('$name', ({ id, use }) => {
  const [tag, html] = [use(id, 'a', 'b'), div('a', 'b')]

  test.each([
    [`<if condition="false">${tag}</if><else>${tag}</else>`, html],
    [`<switch expression="1"><case n="1">${tag}</case></switch>`, html],
    [`<each loop="n in [1, 2]">${use(id, '{{ n }}', '{{ loop.index }}')}</each>`, div(1, 0) + div(2, 1)],
    [`<!--[if mso]><table><tr><td>${tag}<![endif]-->`, `<!--[if mso]><table><tr><td>${html}<![endif]-->`],
    [`<outlook>${tag}</outlook>`, `<!--[if mso]>${html}<![endif]-->`],
    [`<not-outlook>${tag}</not-outlook>`, `<!--[if !mso]><!-->${html}<!--<![endif]-->`],
    [`{% if a > 1 %}${tag}{% else %}${tag}{% endif %}`, `{% if a > 1 %}${html}{% else %}${html}{% endif %}`],
    [use(id, '<%= a %>', '{{#each b}}<?= $c ?>{{/each}}'), div('<%= a %>', '{{#each b}}<?= $c ?>{{/each}}')],
    [`<filter name="upper">${tag}</filter>`, div('a', 'B')],
    [`<stack name="s" />|<push name="s">${tag}</push>`, `${html}|`],
  ])('works in %s', async (source, expected) => {
    expect(await htmlOf(source)).toBe(expected)
  })

  test('is inlined, also for Outlook', async () => {
    const styled = use(id, 'a', '<b class="b">b</b>')
    const css = '<style>div { top: 1px } .b { top: 2px }</style>'
    const inner = '<b class="b" style="top: 2px">b</b>'
    expect(await htmlOf(`${css}${styled}<!--[if mso]>${styled}<![endif]-->`, inliner)).toContain(
      `<div title="a" style="top: 1px">${inner}</div><!--[if mso]>${div('a', inner)}<![endif]-->`,
    )
  })
})
