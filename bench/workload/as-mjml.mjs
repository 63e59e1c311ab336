import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'

const section = (content, attributes = '') => `<mj-section${attributes}><mj-column>${content}</mj-column></mj-section>`
const white = content => section(content, ' background-color="#ffffff"')
const text = html =>
  `<mj-text font-size="16px" line-height="24px">${html.replace(/ class="[^"]*"|@(?=\{\{)/g, '')}</mj-text>`

function table(source) {
  const rows = [...source.matchAll(/name: (.*), qty: (\d+), price: ([\d.]+)/g)].map(
    ([, name, count, price]) =>
      `<tr><td>${name}</td><td align="right">${count} &times;</td><td align="right">$${(count * price).toFixed(2)}</td></tr>`,
  )
  return `<mj-table>${rows.join('')}<tr><td colspan="2">Total</td><td align="right">$0.00</td></tr></mj-table>`
}

function toMjml(source) {
  const [, title, preheader] = /title: (.*)\npreheader: (.*)/.exec(source)
  const blocks = source
    .replace('{{ page.title }}', title)
    .match(/<x-story[\s\S]*?<\/x-story>|^<(?:h1|p|div|x-cta|x-gap|x-order).*/gm)
  const sections = []
  let column = ''
  for (const block of blocks) {
    const [, heading, image, paragraph, meta] =
      /heading="(.*?)" image="(.*?)">\n(.*)\n<fill:meta>(.*?)</.exec(block) ?? []
    const [, href, label] = /href="(.*?)" label="(.*?)"/.exec(block) ?? []
    if (heading) {
      const story = text(`<h2>${heading}</h2>${paragraph}<p>${meta}</p>`)
      if (column) sections.push(white(column))
      sections.push(
        `<mj-section><mj-column width="33%"><mj-image src="${image}" alt="" /></mj-column><mj-column width="67%">${story}</mj-column></mj-section>`,
      )
      column = ''
    } else if (href) column += `<mj-button href="${href}" background-color="#0369a1">${label}</mj-button>`
    else if (block.startsWith('<x-order')) column += table(source)
    else if (block.startsWith('<x-gap')) column += '<mj-spacer height="16px" />'
    else column += block.startsWith('<div') ? '<mj-divider />' : text(block)
  }
  const links = ['help', 'orders', 'privacy']
    .map(link => `<a href="https://example.com/${link}">${link}</a>`)
    .join(' &bull; ')
  return `<mjml><mj-head><mj-title>${title}</mj-title><mj-preview>${preheader}</mj-preview></mj-head><mj-body background-color="#f1f5f9">
${section('<mj-image src="logo.png" width="120px" href="https://example.com" alt="Example Outfitters" />')}
${sections.join('\n')}${white(column)}
${section(text(`<p>${links}</p><p>Example Outfitters, 1 Example Street, Exampletown<br><a href="{{ unsubscribe_url }}">Unsubscribe</a></p>`))}
</mj-body></mjml>`
}

/** Writes a workload's emails again in MJML, under `mjml/`: the same texts, images, buttons, rows and columns. */
export function writeAsMjml(dir) {
  mkdirSync(join(dir, 'mjml'))
  for (const name of readdirSync(join(dir, 'emails'))) {
    writeFileSync(
      join(dir, 'mjml', name.replace('.html', '.mjml')),
      toMjml(readFileSync(join(dir, 'emails', name), 'utf8')),
    )
  }
}
