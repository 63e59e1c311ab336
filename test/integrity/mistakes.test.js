import { describe, expect, test } from 'vitest'
import { createProject, diagnosticsOf } from '../support/project.js'

const project = createProject({
  'components/again.html': '<x-again />',
  'components/throws.html': '<script props>\nthrow new Error("no size")\n</script>',
  'components/inner.html': '<script props>module.exports = props</script><p title="{{ text }}">{{ text }}</p>',
  'components/outer.html': '<script props>module.exports = props</script><x-inner text="{{ text }}" />',
})

test.for([
  ['<p>a</p>\n<if condition="a ===">b</if>', '<email>', 2],
  ['<x-throws />', 'components/throws.html', 2],
  ['<x-again />', 'components/again.html', 1],
  ['<p>a</p>\n<a href="b>c</a>', '<email>', 2],
  ['---\na: 1\na: 2\n---\n', '<email>', 3],
])('%j is an error with its place', async ([source, file, line]) => {
  expect(await diagnosticsOf(project.render(source))).toMatchObject([{ severity: 'error', file, line }])
})

test.for([
  ['{{ "Dear " + page.absent }}', 'suspicious-value'],
  ['<p style="width: {{ page.absent * 2 }}px">a</p>', 'suspicious-value'],
  ['{{ "For " + {} }}', 'suspicious-value'],
  ['<p style="color: var(--absent)">a</p>', 'unresolved-variable'],
  ['<p>a</p><!--[if mso]><p>b</p>', 'unclosed-comment'],
])('%j is a warning', async ([source, code]) => {
  expect((await project.render(source)).warnings).toMatchObject([{ code, line: 1 }])
})

test('an undeclared name in a condition is merely undefined', async () => {
  expect(await project.render('<if condition="absent">a</if><else>b</else>')).toMatchObject({ html: 'b', warnings: [] })
})

test('a near miss of a config key warns, and fails under --strict', async () => {
  const misspelt = createProject({ 'config.js': 'export default { css: { inlne: true } }', 'emails/a.html': 'a' })
  expect(await misspelt.mail(['build'])).toMatchObject({ code: 0, log: expect.stringContaining('inline') })
  expect(await misspelt.mail(['build', '--strict'])).toMatchObject({ code: 1 })
})

test.for([
  ['Salt & <b>"Pepper"</b>', 'Salt &amp; &lt;b&gt;&quot;Pepper&quot;&lt;/b&gt;'],
  ['&amp; &lt;', '&amp;amp; &amp;lt;'],
  ['{{ 6 * 7 }} {{{ page.env }}} $& $1', '{{ 6 * 7 }} {{{ page.env }}} $&amp; $1'],
  ['<x-again /> <% "a" %>', '&lt;x-again /&gt; &lt;% &quot;a&quot; %&gt;'],
  ['{{ "><script> }}', '{{ &quot;&gt;&lt;script&gt; }}'],
])('the data %j is escaped once through nested props', async ([text, escaped]) => {
  const { html } = await project.render('<x-outer text="{{ page.text }}" />', { text, minify: true })
  expect(html).toBe(`<p title="${escaped}">${escaped}</p>`)
})

describe.for([
  ['sourceSize', 'a'.repeat(101)],
  ['depth', '<div>'.repeat(101)],
  ['loopCount', '<each loop="a in Array(11).fill(0)"><each loop="b in Array(11).fill(0)"></each></each>'],
  ['elements', '<each loop="a in Array(300).fill(0)"><br></each>'],
  ['elements', '*|NAME|*'.repeat(101)],
  ['outputSize', '<each loop="a in Array(30).fill(0)">word</each>'],
  ['outputSize', `<style>b { font-family: ${'a'.repeat(30)} }</style><b></b><b></b><b></b>`],
])('limits.%s', ([name, source]) => {
  test('refuses what is past it, and names the setting', async () => {
    const [error] = await diagnosticsOf(project.render(source, { css: { inline: true }, limits: { [name]: 100 } }))
    expect(error).toMatchObject({ code: 'limit-exceeded', hint: expect.stringContaining(`limits.${name}`) })
    await expect(project.render(source, { css: { inline: true }, limits: { [name]: 1000 } })).resolves.toBeDefined()
  })
})
