import { readFileSync } from 'node:fs'
import path from 'node:path'
import { type AtRule, atRule, type ChildNode, parse, type Root } from 'postcss'
import valueParser from 'postcss-value-parser'
import { kindOfPath } from '../project/paths.ts'

const IMPORTED_NAME = /@import\s*(?:url\(\s*)?["']?([^"')\s;]+)/g
const REMOTE = /^(?:[a-z]{2,}:|\/\/|\uFDD0)/i

export interface Files {
  root: string
  read(file: string): string
  /** Hears of an import that leads nowhere. */
  miss?(file: string): void
}

/** Gives the stylesheet for a name that means one of Tailwind's files, and not one of the project's. */
export type FindOwn = (name: string, rule: AtRule) => { file: string; css: string } | undefined

const withoutComments = (css: string): string =>
  css.replace(/("(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*')|\/\*[\s\S]*?(?:\*\/|$)/g, '$1')

/** The stylesheet that a package offers under a name such as `theme` or `theme/dark`. */
function findInPackage(name: string, folder: string): string[] {
  const [, packageName = '', rest = ''] = /^((?:@[^/]+\/)?[^/]+)(.*)$/.exec(name) ?? []
  const home = path.join(folder, 'node_modules', packageName)
  const manifest = path.join(home, 'package.json')
  if (!kindOfPath(manifest)) return folder === path.dirname(folder) ? [] : findInPackage(name, path.dirname(folder))
  const { exports, style, main } = JSON.parse(readFileSync(manifest, 'utf8'))
  const entry = exports?.[`.${rest}`] ?? (rest ? undefined : exports)
  return [entry?.style, entry?.default, entry, ...(rest ? [] : [style, main])]
    .filter(target => typeof target === 'string' && target.endsWith('.css'))
    .concat(`.${rest}`)
    .map(target => path.join(home, target))
}

/** Looks beside the importing file, then in the project root, then among the packages. */
function findFile(name: string, from: string, root: string): string | undefined {
  const firstFile = (places: string[]): string | undefined =>
    places
      .flatMap(place => [place, `${place}.css`, path.join(place, 'index.css')])
      .find(file => kindOfPath(file) === 'file')
  return (
    firstFile([path.resolve(path.dirname(from), name), path.resolve(root, name)]) ??
    (/^[@\w]/.test(name) ? firstFile(findInPackage(name, path.dirname(from))) : undefined)
  )
}

/** The code of a stylesheet and of all that it imports, for a first look at what it needs. */
export function gatherCode(css: string, from: string, files: Files, seen = new Set<string>()): string {
  const code = withoutComments(css)
  const imported = [...code.matchAll(IMPORTED_NAME)].flatMap(([, name = '']) => {
    if (REMOTE.test(name) || /^(tailwindcss|mailwright)(\/|$)/.test(name)) return []
    const file = findFile(name, from, files.root)
    if (!file) files.miss?.(path.resolve(path.dirname(from), name))
    if (!file || seen.has(file)) return []
    seen.add(file)
    return gatherCode(files.read(file), file, files, seen)
  })
  return [code, ...imported].join('\n')
}

/** The quoted name that an at-rule starts with, and the rest. */
function splitParams({ params }: AtRule): { name: string; options: valueParser.Node[] } {
  const [first, ...options] = valueParser(params).nodes
  return { name: (first?.type === 'function' ? first.nodes[0] : first)?.value ?? '', options }
}

/** Tailwind reads options such as `prefix(tw)` and `important` from a `@media` around the imported rules. */
function wrapInOptions(nodes: ChildNode[], rule: AtRule): ChildNode[] {
  const wrappers: { name: string; params: string }[] = []
  const media = splitParams(rule).options.filter(option => {
    if (option.value !== 'layer' && option.value !== 'supports') return true
    const inside = option.type === 'function' ? valueParser.stringify(option.nodes) : ''
    wrappers.push({ name: option.value, params: option.value === 'layer' ? inside : `(${inside})` })
    return false
  })
  const params = rule.name === 'reference' ? 'reference' : valueParser.stringify(media).trim()
  if (params) wrappers.unshift({ name: 'media', params })
  return wrappers.reduceRight((inner, wrapper) => [atRule({ ...wrapper, source: rule.source }).append(inner)], nodes)
}

function expand(sheet: Root, files: Files, findOwn: FindOwn, seen: Set<string>, chain: readonly string[]): void {
  const from = sheet.source?.input.file ?? ''
  const rules: AtRule[] = []
  sheet.walkAtRules(/^(import|reference)$/i, rule => void rules.push(rule))
  for (const rule of rules) {
    const { name, options } = splitParams(rule)
    if (REMOTE.test(name)) continue
    const own = findOwn(name, rule)
    const file = own?.file ?? findFile(name, from, files.root)
    if (!file) throw rule.error(`Cannot find "${name}".`)
    const identity = [...chain, `${rule.name} ${valueParser.stringify(options)}`].filter(part => part !== 'import ')
    const key = `${file} ${[...new Set(identity)]}`
    if (file === from || seen.has(key)) {
      rule.remove()
      continue
    }
    seen.add(key)
    const imported = parse(own?.css ?? files.read(file), { from: file, map: false })
    expand(imported, files, findOwn, seen, identity)
    if (imported.first) imported.first.raws.before = rule.raws.before
    rule.replaceWith(wrapInOptions([...imported.nodes], rule))
  }
}

/**
 * Puts the rules of each local `@import` in its place, once. Every node keeps its file and line. The imports of URLs
 * move to the top, as clients ignore them anywhere else.
 */
export function inlineImports(sheet: Root, files: Files, findOwn: FindOwn): void {
  const seen = new Set<string>()
  expand(sheet, files, findOwn, seen, [])
  if (!seen.size) return
  const isImported = (node: ChildNode): boolean => node.source?.input !== sheet.source?.input
  const leading = sheet.nodes.filter(
    node => node.type === 'atrule' && /^(charset|import)$/i.test(node.name),
  ) as AtRule[]
  for (const rule of leading.toReversed()) {
    // A file's encoding no longer matters once it has been read.
    if (rule.name === 'charset' && isImported(rule)) rule.remove()
    else sheet.prepend(rule.remove())
  }
}
