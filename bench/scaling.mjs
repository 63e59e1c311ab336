// Shows that time and memory grow linearly, and that each limit refuses quickly. Each measurement is a process of
// its own with a 512 MB heap. Usage: node bench/scaling.mjs [part of a name]
import { spawnSync } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import { createCompiler } from '../dist/index.js'

const PRODUCTION = {
  css: { inline: true, purge: true, shorthand: true },
  baseURL: 'https://cdn.example.com/',
  urlParameters: { utm_source: 'news' },
  minify: true,
  plaintext: true,
}
const CSS = `:root { --ink: #123 } td { padding: 4px; color: var(--ink) } .name a { color: red } tr + tr td { border: 0 }
  @media (max-width: 600px) { .name { padding: 0 } }`
const ROW = `{% if shown %}<tr><td class="name"><a href="https://example.com/p?a=1&amp;b=2">Item *|NAME|*</a></td>
  <td style="margin: 0"><!--[if mso]><i>&nbsp;</i><![endif]--><img src="a.png" alt="A"> {{ 1 + 1 }}</td></tr>{% endif %}\n`

const page = (body, css = CSS) => `<!doctype html><html><head><style>${css}</style></head><body>${body}</body></html>`
const numbered = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join('')
const OPENERS = ['{{', '{{{', '{%', '{#', '${', '<!--', '<!--[if mso]>', '<![', '<%', '<?', '<#if', '*|', '%%[', '[%']
const MORE_OPENERS = ['@if(', '<', '<a', '<a b="', '<p>', '</b>', '&']

/** Each makes an email from a count, which is 10,000 and then 100,000. */
const GROWING = {
  'email of 100 KB, 1 MB': count => page(`<table>${ROW.repeat((count * 10) / ROW.length)}</table>`),
  'rules and elements, 1,000 and 10,000': count =>
    page(
      numbered(count / 10, index => `<p class="c${index}">x</p>`),
      numbered(count / 10, index => `.c${index} { top: ${index}px }`),
    ),
  'sibling selectors': count =>
    page('<p>x</p>'.repeat(count / 5), 'p:nth-child(odd), h1 ~ p, p:last-of-type { top: 0 }'),
  'merge tags in classes': count => page(numbered(count / 10, index => `<td class="name a${index}-*|B|*">x</td>`)),
  'tags in one attribute': count => page(`<td style="${'top: *|A|*;'.repeat(count / 10)}">x</td>`),
  spaces: count => page(`<a href="https://example.com/${' '.repeat(count)}a">a${' '.repeat(count)}b</a>`),
  'one word': count => page(`<img alt="${'a'.repeat(count * 10)}" srcset="${'a'.repeat(count)}">${'a'.repeat(count)}`),
  ...Object.fromEntries(
    [...OPENERS, ...MORE_OPENERS].map(opener => [`unclosed ${opener}`, count => page(`${opener} a `.repeat(count))]),
  ),
  'unclosed {{, then one }}': count => page(`${'{{ a '.repeat(count)}}}`),
  'unclosed @if(, then one )': count => page(`${'@if( a '.repeat(count)})`),
  'unclosed ( in a style': count => page(`<td style="top: ${'url( '.repeat(count)}">x</td>`),
  'unclosed /* in CSS': count => page('x', '/* a '.repeat(count)),
}

const LARGEST = {
  'just below the limits: 7 MB of rows': () => GROWING['email of 100 KB, 1 MB'](700_000),
  'limit: elements, by merge tags': () => page('{{a}}'.repeat(1_000_000)),
  'limit: sourceSize': () => 'word '.repeat(2_200_000),
  'limit: depth': () => '<div>'.repeat(100_000),
  'limit: elements': () => '<br>'.repeat(2_000_000),
  'limit: elements, by a loop': () => '<each loop="a in Array(900000).fill(0)"><p>x</p></each>',
  'limit: loopCount': () =>
    '<each loop="a in Array(2000).fill(0)"><each loop="b in Array(2000).fill(0)"></each></each>',
  'limit: outputSize': () => `<each loop="a in Array(100000).fill(0)">${'word '.repeat(2000)}</each>`,
  'limit: outputSize, by inlining': () => page('<p>x</p>'.repeat(20_000), `p { font-family: ${'a'.repeat(50_000)} }`),
}

async function measure(name, count) {
  const source = (GROWING[name] ?? LARGEST[name])(count)
  const compiler = createCompiler(PRODUCTION)
  await compiler.render(page(`<table>${ROW}</table>`))
  const start = process.cpuUsage()
  const result = await compiler.render(source).then(
    () => 'built',
    error => error.diagnostics?.[0].code ?? error.message,
  )
  const { user, system } = process.cpuUsage(start)
  return `${Math.round((user + system) / 1000)} ms, ${Math.round(process.resourceUsage().maxRSS / 1024)} MB, ${result}`
}

function measureApart(name, count) {
  const args = ['--max-old-space-size=512', fileURLToPath(import.meta.url), name, String(count)]
  const { status, signal, stdout } = spawnSync(process.execPath, args, { encoding: 'utf8', timeout: 300_000 })
  if (status === 0) return stdout.trim()
  process.exitCode = 1
  return signal === 'SIGTERM' ? 'timed out' : 'crashed'
}

const [wanted = '', count] = process.argv.slice(2)
if (count) console.log(await measure(wanted, Number(count)))
else {
  console.log('CPU time of one render, and peak memory of its process, at 10,000 and at 100,000')
  for (const name of Object.keys({ ...GROWING, ...LARGEST }).filter(one => one.includes(wanted))) {
    const results = (name in GROWING ? [10_000, 100_000] : [1]).map(size => measureApart(name, size).padEnd(36))
    console.log(name.padEnd(38) + results.join('').trimEnd())
  }
}
