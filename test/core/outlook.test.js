import { describe, expect, test } from 'vitest'
import { createProject } from '../support/project.js'

const project = createProject({
  'components/ghost.html':
    '<!--[if mso]><table width="{{ size }}"><tr><td><![endif]--><yield /><!--[if mso]></td></tr></table><![endif]-->',
  'components/label.html': '<b class="red"><yield /></b>',
})
const OFFICE =
  '<o:OfficeDocumentSettings><o:AllowPNG /><o:PixelsPerInch>96</o:PixelsPerInch></o:OfficeDocumentSettings>'
const EMAIL = `<!DOCTYPE html>
<html xmlns:v="urn:schemas-microsoft-com:vml">
<head>
  <!--[if gte mso 9]><xml>${OFFICE}</xml><![endif]-->
  <!--[if mso]><style>.only-outlook, p { font-family: Arial }</style><![endif]-->
  <style>.red { color: red }</style>
</head>
<body>
  <x-ghost size="600"><p>middle</p></x-ghost>
  <!--[if mso]>
  <v:roundrect arcsize="10%" strokeColor="#fff"><v:fill type="tile" src="https://example.com/{{ 1 + 1 }}.png" /><w:anchorlock />
    <x-label>*|NAME|*</x-label>
  </v:roundrect>
  <![endif]-->
  <!--[if !mso]><!--><i class="red">revealed</i><!--<![endif]-->
  <outlook><x-label>tagged</x-label></outlook>
  <not-outlook><u>others</u></not-outlook>
</body>
</html>`

const CSS = { inline: true, purge: true, shorthand: true }
const URLS = { baseURL: 'https://example.com/', urlParameters: { a: 1 } }
const STAGES = {
  'no option': {},
  inlining: { css: { inline: true } },
  purging: { css: { purge: true } },
  'URL options': URLS,
  minifying: { minify: { removeHTMLComments: true } },
  prettifying: { prettify: true },
  'a hook': { afterRender: ({ html }) => `${html}\n` },
  'a plugin': { posthtml: { plugins: [tree => [...tree, '\n']] } },
  'all at once': { css: CSS, ...URLS, minify: true, plaintext: true, replaceStrings: { nothing: 'a' } },
}

describe.for(Object.keys(STAGES))('with %s', stage => {
  test('conditionals and VML come out whole', async () => {
    const rendered = await project.render(EMAIL, STAGES[stage])
    const html = rendered.html.replace(/\s*(<|>)\s*/g, '$1')
    const [hidden, shown] = [
      ['[if mso]', '[endif]'],
      ['[if !mso]', '[endif]'],
    ]
    expect(html.match(/\[(if [^\]]*|endif)\]/g)).toEqual(
      ['[if gte mso 9]', '[endif]', hidden, hidden, hidden, hidden, shown, hidden, shown].flat(),
    )
    expect(html).toContain(`<!--[if gte mso 9]><xml>${OFFICE}</xml><![endif]-->`)
    expect(html).toMatch(
      /<!--\[if mso\]><style>\.only-outlook,\s*p\s*\{\s*font-family:\s*Arial;?\s*\}<\/style><!\[endif\]-->/,
    )
    expect(html).toMatch(
      /<!--\[if mso\]><table width="600"[^>]*><tr><td><!\[endif\]--><p>middle<\/p><!--\[if mso\]><\/td><\/tr><\/table><!\[endif\]-->/,
    )
    expect(html).toContain(
      '<v:roundrect arcsize="10%" strokeColor="#fff"><v:fill type="tile" src="https://example.com/2.png" /><w:anchorlock /><b',
    )
    expect(html).toContain('>*|NAME|*</b></v:roundrect><![endif]-->')
    expect(html).toMatch(/<!--\[if !mso\]><!--><i[^>]*>revealed<\/i><!--<!\[endif\]-->/)
    expect(html).toMatch(/<!--\[if mso\]><b[^>]*>tagged<\/b><!\[endif\]-->/)
    expect(html).toContain('<!--[if !mso]><!--><u>others</u><!--<![endif]-->')
    expect(rendered.warnings).toEqual([])
  })
})

test('classes are inlined inside each kind of conditional', async () => {
  const { html } = await project.render(EMAIL, { css: CSS })
  const red = [...html.matchAll(/style="color: red;?">([^<]*)/g)].map(([, text]) => text)
  expect(red).toEqual(['*|NAME|*', 'revealed', 'tagged'])
})

test.for([
  ['only="2013"', 'mso 15'],
  ['only="2013, 2016, 2019"', '(mso 15)|(mso 16)'],
  ['not="2007"', '!mso 12'],
  ['not="2007,2010"', '!((mso 12)|(mso 14))'],
  ['lt="2007"', 'lt mso 12'],
  ['gt="2003" lte="2013"', '(gt mso 11)&(lte mso 15)'],
])('<outlook %s>', async ([attributes, condition]) => {
  const { html } = await project.render(`<outlook ${attributes}>a</outlook>`)
  expect(html).toBe(`<!--[if ${condition}]>a<![endif]-->`)
})

test.for([
  [
    'can be renamed',
    '<mso>a</mso><not-mso>b</not-mso>',
    { outlook: { tag: 'mso' } },
    '<!--[if mso]>a<![endif]--><!--[if !mso]><!-->b<!--<![endif]-->',
  ],
  ['can be turned off', '<outlook>a</outlook>', { outlook: false }, '<outlook>a</outlook>'],
  [
    'may hold half a table',
    '<outlook><tr><td></outlook>a<outlook></td></tr></outlook>',
    {},
    '<!--[if mso]><tr><td><![endif]-->a<!--[if mso]></td></tr><![endif]-->',
  ],
  ['is not ended by a comment in it', '<outlook>a<!-- b -->c</outlook>', {}, '<!--[if mso]>ac<![endif]-->'],
  [
    'is not ended by data',
    '<outlook>{{ text }}</outlook>',
    { locals: { text: '-->' } },
    '<!--[if mso]>--&gt;<![endif]-->',
  ],
])('<outlook> %s', async ([, source, config, html]) => expect((await project.render(source, config)).html).toBe(html))
