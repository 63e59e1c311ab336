import path from 'node:path'
import { fail } from '../diagnostics/diagnostic.ts'
import type { Origin } from '../diagnostics/origin.ts'
import { escapeRegExp } from '../project/options.ts'
import { getAttribute, hasAttribute } from '../syntax/attributes.ts'
import { decodeAttribute } from '../syntax/entities.ts'
import { replaceTokens } from '../syntax/shield.ts'
import { type Element, rawText } from '../syntax/tree.ts'
import { asWritten } from '../template/parse-template.ts'
import { isInstalled } from './paths.ts'
import { type Collector, filesAt, fixedParts, type Kind } from './references.ts'
import { scanCss, scanScript } from './scan-text.ts'

const DASHED = /^[a-z][\w.]*-[\w.-]*$/
const URL_OR_EMPTY = /^(?:[a-z][a-z\d+.-]+:|\/\/|$)/i

/** Gives every expression one spelling, whatever the project's delimiters are. */
const withPlainExpressions = (text: string): string => replaceTokens(text, () => '{{ }}')

function pathIn(element: Element, key: string): string {
  return decodeAttribute(withPlainExpressions(getAttribute(element, key) ?? '')).trim()
}

function warnOfComputed(count: number, at: Origin, { report }: Collector): void {
  report.warn({
    code: 'bad-bundle',
    message: `An expression names what is used here, so the bundle holds ${count ? 'every file that fits' : 'no file for it'}.`,
    at,
    hint: 'Check that the other project has what it needs.',
  })
}

function addPath(files: string[], written: string, kind: Kind, at: Origin, collector: Collector): void {
  for (const file of files) collector.add(file, kind, at)
  if (fixedParts(written).length > 1) warnOfComputed(files.length, at, collector)
  else if (!files.length) {
    const code = kind === 'template' ? 'missing-component' : 'unreadable-file'
    fail({ code, message: `There is no file at ${written}.`, at })
  }
}

function scanNamed(name: string, at: Origin, collector: Collector): void {
  const { finder, config } = collector
  const parts = fixedParts(name)
  const pattern = new RegExp(`^${parts.map(escapeRegExp).join('.+')}$`, 'i')
  const names = parts.length === 1 ? [name] : parts[0] ? finder.names().filter(one => pattern.test(one)) : []
  if (parts.length > 1) warnOfComputed(names.length, at, collector)
  for (const one of names) {
    const file = finder.byName(one)
    if (file) collector.addComponent(one, file, at)
    else if (config.components?.strict !== false) {
      fail({ code: 'missing-component', message: `There is no component "${one}".`, at })
    }
  }
}

function scanComponent(element: Element, at: Origin, collector: Collector): void {
  const { dialect, finder } = collector
  const tag = withPlainExpressions(element.tag)
  const source = pathIn(element, dialect.spelling.sourceAttribute)
  const isNamed = dialect.roleOf(element.name) !== 'component' || dialect.componentPrefix.test(tag)
  const isPath = !isNamed || finder.paths.extensions.includes(path.extname(source).slice(1))
  const exact = isPath ? finder.byPath(source) : undefined
  const files = exact ? [exact] : isPath ? filesAt(finder.paths.root, source) : []
  if (files.length || !isNamed) addPath(files, source, 'template', at, collector)
  else scanNamed(tag.replace(dialect.componentPrefix, ''), at, collector)
}

function scanDashed(name: string, at: Origin, collector: Collector): void {
  if (!DASHED.test(name) || collector.dialect.isOurs(name)) return
  const file = collector.finder.byDashedName(name)
  if (file) collector.addComponent(name, file, at)
  else collector.needDefinition(name, at)
}

function scanImport(source: string, at: Origin, collector: Collector): void {
  const { root } = collector
  const files = filesAt(source.startsWith('/') ? root : path.resolve(root, path.dirname(at.file.path)), source)
  const [first = '', second = ''] = source.split('/')
  const packageName = first.startsWith('@') ? `${first}/${second}` : first
  if (!files.length && /^[@\w]/.test(source) && isInstalled(packageName, root)) collector.addPackage(packageName)
  else addPath(files, source, 'template', at, collector)
}

/** Tells the collector what one element refers to. It follows the compiler, but takes every branch. */
export function scanElement(element: Element, at: Origin, collector: Collector): void {
  const { root, config, dialect } = collector
  const { name } = element
  const role = dialect.roleOf(name)
  const addFrom = (folder: string | undefined, key: string, kind: Kind): void => {
    const written = pathIn(element, key)
    if (URL_OR_EMPTY.test(written)) return
    addPath(filesAt(path.resolve(root, folder ?? '.'), written), written, kind, at, collector)
  }

  if (role === 'component' || (!role && dialect.matches(element))) scanComponent(element, at, collector)
  else if (role === 'import' || role === 'include') scanImport(pathIn(element, 'src'), at, collector)
  else if (role === 'extends') addFrom(config.components?.layouts?.root, 'src', 'template')
  else if (role === 'fetch') addFrom('.', config.fetch?.attribute ?? 'url', 'text')
  else if (role === 'define') {
    const base = pathIn(element, 'tag').toLowerCase().split(':')[1] ?? ''
    if (dialect.componentPrefix.test(base)) scanNamed(base.replace(dialect.componentPrefix, ''), at, collector)
    else scanDashed(base, at, collector)
  } else if (name === 'style') scanCss(asWritten(rawText(element)), at, collector)
  else if (name === 'script') scanScript(asWritten(rawText(element)), at, collector)
  else if (name === 'link' && ['inline', 'expand'].some(key => hasAttribute(element, key)))
    addFrom('.', 'href', 'stylesheet')
  else if (['md', 'markdown'].some(marker => name === marker || getAttribute(element, marker) === '')) {
    addFrom(Object(config.markdown).root, 'src', 'text')
  } else scanDashed(name, at, collector)
}
