import path from 'node:path'
import MarkdownIt from 'markdown-it'
import { globSync } from 'tinyglobby'
import { DEFAULT_LIMITS } from '../../diagnostics/limits.ts'
import { displayPath, kindOfPath } from '../../project/paths.ts'
import { readSource } from '../../project/read-source.ts'
import type { ComponentDescription } from '../../template/describe.ts'
import type { HelpPage } from '../protocol.ts'

export interface Help {
  pages: HelpPage[]
  /** The pages' blocks of HTML. */
  examples: string[]
  files: string[]
}

const COMPONENT_LINK = /^\/?component:([^/#]*)([^#]*)/
const stemOf = (file: string): string => file.slice(0, file.length - path.extname(file).length)

/** `button.md` is the page `/`, and `button/sizes.md` is `/sizes`, unless it is the help of `button/sizes.html`. */
function findPages({ file }: ComponentDescription, all: ComponentDescription[]): Map<string, string> {
  const folder = stemOf(file).replace(/[\\/]index$/, '')
  const ofOthers = new Set(all.filter(one => one.file !== file).map(one => `${stemOf(one.file)}.md`))
  const pages = new Map<string, string>()
  if (kindOfPath(`${folder}.md`) === 'file') pages.set('/', `${folder}.md`)
  for (const name of kindOfPath(folder) === 'folder' ? globSync('**/*.md', { cwd: folder }).sort() : []) {
    const [address, found] = [`/${stemOf(name)}`.replace(/\/index$/, '') || '/', path.join(folder, name)]
    if (!ofOthers.has(found) && !pages.has(address)) pages.set(address, found)
  }
  return new Map([...pages].sort(([one], [other]) => one.localeCompare(other)))
}

/** `component:/sizes` is a page of this component, and `component:card/sizes` one of another. */
function resolveLink(href: string, own: ComponentDescription, all: ComponentDescription[]): string | undefined {
  const [, name, page = ''] = COMPONENT_LINK.exec(decodeURI(href)) ?? []
  if (name === undefined) return undefined
  const other =
    all.find(({ tag }) => tag === name || tag === `x-${name}`) ??
    all.find(({ tag }) => withoutPrefix(tag) === name || `x-${tag}` === name)
  const address = name && !other ? `/${name}${page}` : page
  return `#${new URLSearchParams({ component: (other ?? own).tag, page: address.replace(/\/$/, '') || '/' })}`
}

function withoutPrefix(tag: string): string {
  return tag.replace(/^\w+-/, '')
}

export function readHelp(root: string, component: ComponentDescription, all: ComponentDescription[]): Help {
  const markdown = new MarkdownIt({ linkify: true })
  const help: Help = { pages: [], examples: [], files: [] }
  for (const [address, file] of findPages(component, all)) {
    const tokens = markdown.parse(readSource(root, file, DEFAULT_LIMITS).text, {})
    for (const token of tokens.flatMap(one => one.children ?? one)) {
      const link = resolveLink(token.attrGet('href') ?? '', component, all)
      const image = token.attrGet('src')
      if (link) token.attrSet('href', link)
      if (image && !/^([a-z]+:|\/)/i.test(image))
        token.attrSet('src', `/${displayPath(root, path.dirname(file))}/${image}`)
      if (token.type === 'fence' && /^(html\b|$)/.test(token.info)) help.examples.push(token.content)
    }
    const heading = tokens[0]?.type === 'heading_open' ? tokens[1]?.content : undefined
    const title = heading ?? (address.slice(1) || 'Overview')
    help.pages.push({ address, title, html: markdown.renderer.render(tokens, markdown.options, {}) })
    help.files.push(file)
  }
  return help
}
