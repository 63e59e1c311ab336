import Handlebars from 'handlebars'
import { expect, test } from 'vitest'
import { createProject } from '../support/project.js'
import { asOutlookReads, nestingFaults } from './outlook.js'

const emailOf = body => `---
input: { text: Sample, url: "https://example.com/sample", items: [{ text: a }, { text: b }] }
---
<x-layout title="{{ input.text }}" preheader="{{ input.text }}">${body}</x-layout>`

test('text, links and images of built-ins can come from the input', async () => {
  const project = createProject({
    'emails/all.html': emailOf(`
      <x-image src="{{ input.url }}" alt="{{ input.text }}" href="{{ input.url }}" />
      <x-button vml width="200" href="{{ input.url }}">{{ input.text }}</x-button>
      <x-background src="{{ input.url }}"><x-link href="{{ input.url }}">a</x-link></x-background>
      <x-code>{{ input.text }}</x-code>
      <each loop="item in input.items">
        <x-row><x-column>{{ item.text }}</x-column><x-column>b</x-column></x-row>
      </each>
      <x-social>
        <each loop="item in input.items"><x-social-link href="{{ input.url }}" label="{{ item.text }}" /></each>
      </x-social>`),
  })
  expect(await project.mail(['build'])).toMatchObject({ code: 0 })

  const template = Handlebars.compile(project.read('build_local/all.html'))
  const html = template({ text: '<Real>', url: 'https://example.com/real', items: [{ text: 'Only' }] })
  expect(html).not.toMatch(/sample|<Real>/i)
  expect(html.match(/example\.com\/real/g)).toHaveLength(8)
  expect(html.match(/Only/g)).toHaveLength(2)
  expect(html).toMatch(/<pre[^>]*>&lt;Real&gt;<\/pre>/)
  expect(nestingFaults(asOutlookReads(html))).toEqual([])
})

test('a QR code of the input is refused', async () => {
  const project = createProject({ 'emails/ticket.html': emailOf('<x-qr-code value="{{ input.url }}" />') })
  expect(await project.mail(['build'])).toMatchObject({ code: 1, log: expect.stringContaining('send time') })
})
