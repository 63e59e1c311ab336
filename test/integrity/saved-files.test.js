import { expect, test } from 'vitest'
import { createCompiler } from '../../dist/index.js'
import { createProject, diagnosticsOf, htmlOf } from '../support/project.js'

const FILES = {
  'emails/a.html': `---\ntitle: Café\n---\n<style>@import "a.css";</style>\n<x-card>{{ page.title }}</x-card>\n`,
  'components/card.html': '<pre class="a">Grüße,\n  <yield /></pre>',
  'a.css': '.a {\n  font-family: Café\n}\n',
}
const SAVERS = {
  'a byte-order mark': text => `\uFEFF${text}`,
  CRLF: text => text.replaceAll('\n', '\r\n'),
  'UTF-16': text => Buffer.from(`\uFEFF${text}`, 'utf16le'),
  'UTF-16, big-endian': text => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16(),
  'UTF-16 without a mark': text => Buffer.from(text, 'utf16le'),
  'Windows-1252': text => Buffer.from(text, 'latin1'),
}

async function renderFile(files, file = 'emails/a.html') {
  const { root } = createProject(files)
  return (await createCompiler({ css: { inline: true } }, { root }).renderFile(file)).html
}

test.for(Object.keys(SAVERS))('files saved with %s give the same email', async name => {
  const saved = Object.entries(FILES).map(([file, text]) => [file, SAVERS[name](text)])
  const html = await renderFile(Object.fromEntries(saved))
  expect(html.trim()).toBe('<pre class="a" style="font-family: Café">Grüße,\n  Café</pre>')
})

test.for([
  ['<meta charset="windows-1252">é', 'Windows-1252', '<meta charset="utf-8">é'],
  ['<meta content="text/html; charset=unicode">é', 'UTF-16', '<meta content="text/html; charset=utf-8">é'],
])('%s declares UTF-8 once it is converted', async ([source, encoding, html]) => {
  expect(await renderFile({ 'emails/a.html': SAVERS[encoding](source) })).toBe(html)
})

test.for([
  ['\xCF\xF0\xE8\xE2\xE5\xF2', 'neither UTF-8 nor Windows-1252'],
  ['\xB0\xF7\xBF\xAF\xC1\xA5', 'neither UTF-8 nor Windows-1252'],
  ['\x83Q\x83S\x83E', 'neither UTF-8 nor Windows-1252'],
  ['caf\xC3\xA9 caf\xE9', 'mixes UTF-8'],
  ['<meta charset="iso-8859-2">\xB3', 'iso-8859-2'],
])('an encoding that would be a guess is named: %#', async ([bytes, cause]) => {
  const [error] = await diagnosticsOf(renderFile({ 'emails/a.html': Buffer.from(bytes, 'latin1') }))
  expect(error).toMatchObject({ code: 'ambiguous-encoding', message: expect.stringContaining(cause) })
})

test('dense Western punctuation is read as Windows-1252', async () => {
  const bytes = Buffer.from('\xAB\xA0\xC9t\xE9\x85\xA0\xBB \xA1\xBFQu\xE9?! \x80\x80\x80\x80', 'latin1')
  expect(await renderFile({ 'emails/a.html': bytes })).toBe('«\u00A0Été…\u00A0» ¡¿Qué?! €€€€')
})

test('front matter may follow a blank line, and its dates and codes print as typed', async () => {
  const matter = '\n---\nday: 2024-03-05\nzip: 01234\nprice: 10.50\n---\n'
  expect(await htmlOf(`${matter}{{ page.day }} {{ page.zip }} {{ page.price + 1 }}`)).toBe('2024-03-05 01234 11.5')
})

test('upper case, spaces and accents in paths and tags are built', async () => {
  const project = createProject({
    'config.js': "export default { css: { inline: true }, build: { output: { path: 'mes envois' } } }",
    'emails/été 24/Offre.HTML': '<STYLE>p { top: 0 }</STYLE><IF CONDITION="true"><X-CARD>a</X-CARD></IF>',
    'components/card.HTML': '<P><YIELD /></P>',
  })
  const { code, log } = await project.mail(['build'])
  expect(code, log).toBe(0)
  expect(project.read('mes envois/été 24/Offre.html')).toBe('<P style="top: 0">a</P>')
})
