import { closeSync, openSync, readSync } from 'node:fs'
import path from 'node:path'
import type MarkdownIt from 'markdown-it'
import { fail } from '../../diagnostics/diagnostic.ts'
import type { SourceFile } from '../../diagnostics/origin.ts'
import type { Config } from '../config.ts'
import { parseTable } from '../csv.ts'
import { findFrontMatter } from '../front-matter.ts'
import { isPlainObject } from '../merge.ts'
import { limitsOf, optionsOf } from '../options.ts'
import { readSource } from '../read-source.ts'
import { requirePackage } from '../require.ts'
import { Document, withoutFence } from './document.ts'
import { type Entry, timesOf, toEntry } from './entries.ts'
import { listFolder, withoutExtension } from './folders.ts'
import { parseJson } from './json.ts'
import { keyOf } from './names.ts'
import { parseYaml } from './yaml.ts'

/** What was read for one variable, and the absolute paths that it depends on. */
export interface Reading {
  root: string
  config: Config
  paths: Set<string>
  spareTags: SpareTags
}

/** Converts a text so that the tags of other template languages come through unchanged. */
export type SpareTags = (text: string, convert: (text: string) => string) => string

export type Shape = 'list' | 'object'

export const DATA_FILE = /\.(?:[ct]sv|json|ya?ml)$/i
const TABLE_FILE = /\.[ct]sv$/i
const HEAD_SIZE = 16_384

/** What a file may hold, by its start, since the name of its variable depends on that. Both, if that does not tell. */
export function shapesOf(file: string): Shape[] {
  if (TABLE_FILE.test(file)) return ['list']
  const head = Buffer.alloc(HEAD_SIZE)
  try {
    const descriptor = openSync(file, 'r')
    readSync(descriptor, head)
    closeSync(descriptor)
  } catch {
    // Whoever uses the file is told why it cannot be read.
    return ['list', 'object']
  }
  // Without marks and zero bytes, the punctuation is the same in every encoding.
  const text = head.toString('latin1').replace(/\0|\xef\xbb\xbf|\xff\xfe|\xfe\xff/g, '')
  const preamble = /^(?:\s|(?:#|%|```|\/\/).*|\/\*[\s\S]*?\*\/|---)*/
  const content = text.replace(preamble, '')
  if (!content) return ['list', 'object']
  return /^(?:\[|-\s)/.test(content) ? ['list'] : ['object']
}

function parseFile({ path, text }: SourceFile): Document {
  if (!text.trim()) {
    const hint = 'Save it again. A list without entries is a header row alone, or [].'
    fail({ code: 'bad-data', message: 'The file is empty.', at: { file: { path, text }, offset: 0 }, hint })
  }
  const source = withoutFence({ path, text })
  if (TABLE_FILE.test(source.path)) return parseTable(source)
  return /\.json$/i.test(source.path) ? parseJson(source, 'bad-data') : parseYaml(source, 'bad-data')
}

function read(file: string, { root, config, paths }: Reading): SourceFile {
  paths.add(file)
  return readSource(root, file, limitsOf(config))
}

function requireObject(document: Document, message: string): void {
  if (isPlainObject(document.value)) return
  const hint = 'Write "key: value" lines, with a space after each colon.'
  fail({ code: 'bad-data', message, at: { file: document.file, offset: 0 }, hint })
}

export function readObject(file: string, reading: Reading): Entry {
  const document = parseFile(read(file, reading))
  requireObject(document, 'The file holds neither a list nor an object.')
  // Its keys may be data, as in a table of prices, so they stay as typed and the camelCase names are hidden.
  const named = Object.entries(document.value as object).map(([name, field]) => [keyOf(name), field])
  const fields = Object.fromEntries(named.toReversed())
  return { value: document.value, hidden: { _id: fields.id || path.parse(file).name, ...timesOf(file), ...fields } }
}

export function readList(file: string, reading: Reading): Entry[] {
  const document = parseFile(read(file, reading))
  const items = document.value ?? []
  const refuse = (message: string, index: number, hint?: string): never =>
    fail({ code: 'bad-data', message, at: document.originOf(items, index), hint })
  if (!Array.isArray(items)) return refuse('The file starts like a list, but is none.', 0)

  const times = timesOf(file)
  const hasFields = items.some(isPlainObject)
  const ids = new Set<string>()
  const entries: Entry[] = []
  for (const [index, item] of items.entries()) {
    // A dash with nothing after it is YAML's empty row.
    if (item === null && hasFields) continue
    if (hasFields && !isPlainObject(item)) {
      refuse('This entry has no fields, unlike the others.', index, 'Write "key: value", with a space after the colon.')
    }
    const entry = toEntry(item, document, { _id: String(entries.length + 1), ...times })
    const id = isPlainObject(entry.value) ? entry.value._id : undefined
    if (id !== undefined && ids.has(String(id))) refuse(`Two entries have the _id "${id}".`, index, 'Change one.')
    ids.add(String(id))
    entries.push(entry)
  }
  return entries
}

export function readMarkdownFolder(folder: string, reading: Reading): Entry[] {
  reading.paths.add(folder)
  const names = listFolder(reading.root, folder, { recursive: true }).filter(name => /\.(?:md|markdown)$/i.test(name))
  const Renderer = requirePackage('markdown-it') as typeof MarkdownIt
  const renderer = new Renderer(optionsOf(reading.config.markdown)?.markdownit ?? {})
  return names.map(name => {
    const file = path.join(folder, name)
    reading.paths.add(path.dirname(file))
    const source = read(file, reading)
    const block = findFrontMatter(source)
    const document = block ? parseYaml(source, 'bad-data', block) : new Document(source)
    document.value ??= {}
    requireObject(document, 'The front matter has no fields.')
    const id = withoutExtension(name)
    const entry = toEntry(document.value, document, { _id: id, slug: id, ...timesOf(file) })
    const body = source.text.slice(block?.bodyStart).replace(/^\n+/, '').trimEnd()
    return {
      ...entry,
      value: { body, bodyHtml: reading.spareTags(body, text => renderer.render(text)), ...(entry.value as object) },
    }
  })
}
