import { expect, test } from 'vitest'
import { createProject } from '../support/project.js'
import { findingsOf, PRODUCTION, page } from './support.js'

const project = createProject({
  'config.js': 'export default { afterBuild() { throw new Error("A check builds nothing.") } }',
  'lax.js': 'console.log("loaded"); export default { check: { ignore: "unsupported-css" } }',
  'emails/sound.html': page('<p>Text</p>'),
  'emails/flex.html': page('<div style="display:flex">Text</div>'),
  'emails/link.html': page('<a href="/account">Open</a>'),
  'emails/broken.html': page('<x-none />'),
})

test('errors exit 1, an email that does not build stops no other, and nothing is written', async () => {
  const { code, log } = await project.mail(['check'])
  expect(code).toBe(1)
  expect(log).toMatch(/error\[missing-component\].*\n +emails\/broken.html:2:1/)
  expect(log).toMatch(/error\[relative-link\].*\n +emails\/link.html:2:10/)
  expect(log).toContain('Checked 4 emails: 2 errors and 1 warning.')
  expect([project.has('build_local'), project.has('.mail')]).toEqual([false, false])
})

test('warnings exit 0, and 1 with --strict', async () => {
  expect(await project.mail(['check', 'emails/flex.html'])).toMatchObject({ code: 0 })
  const { code, stdout } = await project.mail(['check', 'emails/flex.html', '--strict', '--json'])
  expect(code).toBe(1)
  expect(JSON.parse(stdout)).toMatchObject({
    ok: false,
    emails: [{ source: 'emails/flex.html', bytes: expect.any(Number) }],
    diagnostics: [{ severity: 'error', code: 'unsupported-css', file: 'emails/flex.html', line: 2 }],
  })
})

test('--clients and -c are heeded, and what a config prints stays out of the JSON', async () => {
  const chosen = await project.mail(['check', 'emails/flex.html', '--clients', 'gmail', '--clients', 'apple-mail'])
  expect(chosen.log).toBe('Checked 1 email: no problems.\n')
  const { stdout } = await project.mail(['check', 'emails/flex.html', '-c', 'lax.js', '--json'])
  expect(JSON.parse(stdout)).toMatchObject({ ok: true, diagnostics: [] })
})

test('an unknown client and a config of the wrong shape are refused', async () => {
  const { code, log } = await project.mail(['check', '--clients', 'gmial'])
  expect([code, log]).toEqual([1, expect.stringContaining('Did you mean "gmail"?')])
  await expect(findingsOf({}, { check: { ignore: [1] } })).rejects.toThrow('check.ignore must be')
  await expect(findingsOf({}, { check: { contrast: 'AA' } })).rejects.toThrow('check.contrast must be')
})

test('a professional email is quiet', async () => {
  const head = `<!--[if mso]><xml><o:OfficeDocumentSettings><o:PixelsPerInch>96</o:PixelsPerInch>
    </o:OfficeDocumentSettings></xml><style>td { font-family: Arial }</style><![endif]-->
    <style>
      @font-face { font-family: Fancy; src: url(https://example.com/fancy.woff2) format("woff2") }
      :root { color-scheme: light dark }
      .card { border-radius: 8px; box-shadow: 0 1px 2px rgba(0, 0, 0, .1); font-family: Fancy, Arial, sans-serif }
      .button { display: inline-block; padding: 12px 24px; background: #4338ca; color: #fff; transition: all .2s }
      .button:hover { background: #6366f1 }
      @media (max-width: 600px) { .column { display: block !important; width: 100% !important } }
      @media (prefers-color-scheme: dark) { .card { background: #111 !important; color: #eee !important } }
    </style>`
  const body = `<div style="display:none;max-height:0;overflow:hidden;color:#fff">Your order is on its way</div>
    <!--[if mso]><table role="presentation" width="600"><tr><td><![endif]-->
    <table class="card" style="max-width:600px;margin:0 auto"><tr>
      <td background="https://example.com/hero.jpg" style="background-image:url(https://example.com/hero.jpg)">
        <!--[if gte mso 9]><v:rect><v:fill type="frame" src="https://example.com/hero.jpg" /><v:textbox><![endif]-->
        <h1 style="color:#fff">Hello @{{ name }}</h1>
        <!--[if gte mso 9]></v:textbox></v:rect><![endif]-->
      </td></tr>
      {% for line in lines %}<tr><td class="column"><img src="@{{ line.image }}" alt="@{{ line.name }}"></td></tr>{% endfor %}
      <tr><td>
        <!--[if mso]><v:roundrect href="@{{ url }}"><w:anchorlock/><center>Track</center></v:roundrect><![endif]-->
        <!--[if !mso]><!--><a class="button" href="@{{ url }}">Track</a><!--<![endif]-->
      </td></tr></table>
    <!--[if mso]></td></tr></table><![endif]-->`
  for (const config of [{}, PRODUCTION])
    expect(await findingsOf({ 'emails/a.html': page(body, head) }, config)).toEqual([])
})

test('a fault in what a built-in component was given is reported at its tag', async () => {
  const body =
    '<x-image src="https://example.com/a.png" alt="" href="https://example.com/" />\n<x-button href="#">Open</x-button>'
  expect(await findingsOf({ 'emails/a.html': page(body) }, PRODUCTION)).toMatchObject([
    { code: 'missing-alt', file: 'emails/a.html', line: 2 },
    { code: 'placeholder-url', file: 'emails/a.html', line: 3 },
  ])
})
