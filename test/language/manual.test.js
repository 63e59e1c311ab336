import { describe, expect, test } from 'vitest'
import { readManual } from '../support/manual.js'
import { compact, renderExample } from './support.js'

const words = html => compact(html.replace(/\s+/g, ' ').replace(/ ?(<[^<>]*>) ?/g, '$1'))

describe.each(['templates.md', 'components.md', 'spellings.md'])('%s', page => {
  const { files, examples } = readManual(page)

  test.each(examples)('example %# builds to what the page shows', async ({ language, source, html, text }) => {
    const built = await renderExample({ files, [language === 'pug' ? 'pug' : 'email']: source })
    expect(words(built.html)).toBe(words(html))
    expect(built.text?.trim()).toBe(text)
    expect(built.warnings).toEqual([])
  })
})
