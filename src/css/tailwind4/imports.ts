import { readFileSync } from 'node:fs'
import path from 'node:path'
import { fileURLToPath } from 'node:url'
import { type AtRule, atRule, type ChildNode, parse, type Root } from 'postcss'
import valueParser from 'postcss-value-parser'
import { kindOfPath } from '../../project/paths.ts'
import { resolvePackage } from '../../project/require.ts'

export const EMAIL_THEME = fileURLToPath(new URL('../../../theme/email.css', import.meta.url))

/** Tailwind's own entry, less Preflight: inlined, a reset for web pages would be repeated on every element. */
const PLAIN_ENTRY = `@layer theme, base, components, utilities;
@import "tailwindcss/theme" layer(theme);
@import "tailwindcss/utilities" layer(utilities);`

export const ONLY_IN_VERSION_4 =
  /@import\s*(?:url\(\s*)?["']?(?:mailwright\/tailwind|tailwindcss(?:\/(?:index|theme|preflight))?)(?:\.css)?["')]|(?:^|[\s;{}])@(?:theme|utility|custom-variant|variant|plugin|source|reference)[\s{"']/
const IMPORTED_NAME = /@import\s*(?:url\(\s*)?["']?([^"')\s;]+)/g
const REMOTE = /^(?:[a-z]{2,}:|\/\/|\uFDD0)/i

export interface Files {
  root: string
  read(file: string): string
  /** Hears of an import that leads nowhere. */
  miss?(file: string): void
}

const withoutComments = (css: string): string =>
  css.replace(/("(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*')|\/\*[\s\S]*?\*\//g, '$1')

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
export function splitParams({ params }: AtRule): { name: string; options: valueParser.Node[] } {
  const [first, ...options] = valueParser(params).nodes
  return { name: (first?.type === 'function' ? first.nodes[0] : first)?.value ?? '', options }
}

function findBuiltIn(name: string): string | undefined {
  if (/^mailwright\/tailwind(\.css)?$/.test(name)) return EMAIL_THEME
  const part = /^tailwindcss(?:\/(index|theme|preflight|utilities)(?:\.css)?)?$/.exec(name)
  return part ? resolvePackage(`tailwindcss-4/${part[1] ?? 'index'}.css`) : undefined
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

/** Puts the rules of each local `@import` in its place. Every node keeps its file and line. Gives the built-in files used. */
export function inlineImports(sheet: Root, files: Files, chain: readonly string[] = []): string[] {
  const from = sheet.source?.input.file ?? ''
  const rules: AtRule[] = []
  sheet.walkAtRules(/^(import|reference)$/, rule => void rules.push(rule))
  return rules.flatMap(rule => {
    const { name } = splitParams(rule)
    if (REMOTE.test(name)) return []
    const builtIn = findBuiltIn(name)
    if (!builtIn && name.startsWith('tailwindcss/'))
      throw rule.error(`"${name}" belongs to Tailwind 3, and this email uses Tailwind 4.`)
    const file = builtIn ?? findFile(name, from, files.root)
    if (!file) throw rule.error(`Cannot find "${name}".`)
    if (file === from || chain.includes(file)) throw rule.error(`"${name}" ends up importing itself.`)
    const isPlainEntry = builtIn && path.basename(builtIn) === 'index.css'
    const text = isPlainEntry ? PLAIN_ENTRY : builtIn ? readFileSync(builtIn, 'utf8') : files.read(file)
    const imported = parse(text, { from: file, map: false })
    const builtIns = inlineImports(imported, files, [...chain, from])
    rule.replaceWith(wrapInOptions([...imported.nodes], rule))
    return builtIn ? [builtIn, ...builtIns] : builtIns
  })
}
