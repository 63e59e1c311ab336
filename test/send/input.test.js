import { expect, test } from 'vitest'
import { readInputFile } from '../../dist/send/input-file.js'
import { createProject, diagnosticsOf } from '../support/project.js'
import { readMail, save } from './support.js'

const files = {
  'emails/a.html': `---
subject: For {{ input.name }}
input: { name: Ada, total: 1 }
---
<p>{{ input.name }} owes {{ input.total + 1 }}</p>`,
}

test('uses the sample', async () => {
  const { mail, codes } = await save({ files })
  expect([mail.subject, mail.text.trim(), codes]).toEqual(['For Ada', 'Ada owes 2', []])
})

test('--input replaces the sample, and stays text', async () => {
  const json = '\uFEFF{ "name": "Zoë <b>\\r\\nBcc: eve@example.com", "total": 19.50 }'
  const project = createProject({ ...files, 'order.json': Buffer.from(json, 'utf16le') })
  const { stdout } = await project.mail(['send', 'a', '--to', 'a@example.com', '--input', 'order.json', '--json'])
  const mail = await readMail(project.read(JSON.parse(stdout).messages[0].inbox.file))
  expect(mail.subject).toBe('For Zoë <b> Bcc: eve@example.com')
  expect(mail.headers.has('bcc')).toBe(false)
  expect(mail.html).toMatch(/^<p>Zoë &lt;b&gt;\s+Bcc: eve@example.com owes 20.5<\/p>/)
})

test('does not fall back on the sample for a missing value', async () => {
  const [error] = await diagnosticsOf(save({ files, input: { total: 2 } }))
  expect(error.message).toContain('input.name')
})

test.each([
  ['', 'is empty'],
  ['[]', 'one JSON object'],
  ['{\n"a": 1\n"b": 2 }', 'in.json:3:1'],
  ['{ "a": 1, "a": 2 }', 'twice'],
  ['{ "a": 1, }', 'strict JSON'],
])('refuses the file %j', (text, reason) => {
  const { root } = createProject({ 'in.json': text })
  expect(() => readInputFile({ root, config: {} }, 'in.json')).toThrow(reason)
})
