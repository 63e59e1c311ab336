import fs from 'node:fs'
import path from 'node:path'
import { expect, test } from 'vitest'
import { CODES } from '../dist/diagnostics/codes.js'
import { REPOSITORY } from './support/project.js'

const read = file => fs.readFileSync(path.join(REPOSITORY, file), 'utf8')
const pages = fs
  .readdirSync(path.join(REPOSITORY, 'docs'))
  .filter(name => name.endsWith('.md'))
  .map(name => `docs/${name}`)

test('the page of diagnostics has every code, and no other', () => {
  expect(
    read('docs/diagnostics.md')
      .match(/(?<=^\| `)[\w-]+/gm)
      .sort(),
  ).toEqual([...CODES].sort())
})

test('the README lists every page', () => {
  expect(pages.filter(page => !read('README.md').includes(`(${page})`))).toEqual([])
})

test('every link between pages leads somewhere', () => {
  const anchorsOf = file =>
    (read(file).match(/(?<=^#+ ).*/gm) ?? []).map(title =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    )
  const broken = ['README.md', 'CONTRIBUTING.md', ...pages].flatMap(page => {
    const prose = read(page).replace(/```[\s\S]*?```|`[^`\n]*`/g, '')
    return [...prose.matchAll(/\]\((?!\w+:)([^)#]*)(?:#([^)]*))?\)/g)]
      .filter(([, link, anchor]) => {
        const target = link ? path.posix.join(path.posix.dirname(page), link) : page
        return !fs.existsSync(path.join(REPOSITORY, target)) || (anchor && !anchorsOf(target).includes(anchor))
      })
      .map(([link]) => `${page}: ${link}`)
  })
  expect(broken).toEqual([])
})
