import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import mjml from 'mjml'

mkdirSync('build_production')
for (const name of readdirSync('mjml')) {
  const { html } = await mjml(readFileSync(`mjml/${name}`, 'utf8'), { validationLevel: 'strict' })
  writeFileSync(`build_production/${name.replace('.mjml', '.html')}`, html)
}
