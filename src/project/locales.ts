import path from 'node:path'
import { fail, inFile } from '../diagnostics/diagnostic.ts'
import type { Limits } from '../diagnostics/limits.ts'
import type { Origin } from '../diagnostics/origin.ts'
import type { Report } from '../diagnostics/report.ts'
import type { Message } from '../runtime/message.ts'
import { Cache } from './cache.ts'
import type { Config } from './config.ts'
import { type Document, withoutFence } from './data/document.ts'
import { listFolder, withoutExtension } from './data/folders.ts'
import { parseMessage } from './data/icu.ts'
import { parseJson } from './data/json.ts'
import { parseYaml } from './data/yaml.ts'
import { createTextSchema } from './data/yaml-schema.ts'
import { isPlainObject } from './merge.ts'
import { readSource } from './read-source.ts'

export interface Lookup {
  limits: Limits
  report: Report
  dependencies: Set<string>
  /** Where the message is asked for. */
  at?: Origin
}

interface Found {
  value: unknown
  at: Origin
}

const RIGHT_TO_LEFT_SCRIPTS = /^(?:Arab|Aran|Hebr|Thaa|Syrc|Nkoo|Adlm|Rohg|Mand|Samr)$/

function parseLocale(locale: string): Intl.Locale | undefined {
  try {
    return new Intl.Locale(locale.replaceAll('_', '-'))
  } catch {
    return undefined
  }
}

export function directionOf(locale: string): 'ltr' | 'rtl' {
  return RIGHT_TO_LEFT_SCRIPTS.test(parseLocale(locale)?.maximize().script ?? '') ? 'rtl' : 'ltr'
}

/** `de_AT` and `de-at` are one locale. */
function normalize(locale: string): string {
  return locale.replaceAll('_', '-').toLowerCase()
}

/** `de-AT` gives `de-at` and `de`. */
function widen(locale: string): string[] {
  const subtags = normalize(locale).split('-')
  return subtags.map((_, dropped) => subtags.slice(0, subtags.length - dropped).join('-'))
}

/** Each dot in a key may be a step into a group, or part of a name. */
function findKey(group: unknown, key: string, document: Document): Found | undefined {
  if (typeof group !== 'object' || group === null) return undefined
  const members = group as Record<string, unknown>
  if (Object.hasOwn(members, key)) return { value: members[key], at: document.originOf(group, key) }
  for (const { index } of key.matchAll(/\./g)) {
    const head = key.slice(0, index)
    const found = Object.hasOwn(members, head) && findKey(members[head], key.slice(index + 1), document)
    if (found) return found
  }
  return undefined
}

/** The messages in `locales/`. A file is read, and a message parsed, when an email first asks for it. */
export class Locales {
  readonly #root: string
  readonly #folder: string
  readonly #documents = new Cache<string, Document>()
  readonly #messages = new Cache<string, Message | undefined>(10_000)
  #names: string[] | undefined

  constructor(root: string) {
    this.#root = root
    this.#folder = path.join(root, 'locales')
  }

  /** The message for `config.locale`. Undefined, and nothing is reported, if the default locale lacks it too. */
  message(key: string, config: Config, lookup: Lookup): Message | undefined {
    const fallback = config.i18n?.default ?? config.i18n?.locales?.[0] ?? 'en'
    const wanted = config.locale ?? fallback
    const invalid = [wanted, fallback].find(locale => typeof locale !== 'string' || !parseLocale(locale))
    if (invalid !== undefined) {
      const hint = 'Write a language tag such as "de" or "pt-BR".'
      fail({ code: 'bad-config', message: `"${invalid}" is not a locale.`, at: lookup.at, hint })
    }
    lookup.dependencies.add(this.#folder)
    for (const locale of new Set([...widen(wanted), ...widen(fallback)])) {
      const message = this.#messageIn(locale, key, lookup)
      if (!message) continue
      if (widen(locale).at(-1) !== widen(wanted).at(-1)) {
        lookup.report.warn({
          code: 'missing-translation',
          message: `"${key}" has no translation for ${wanted}, so the message for ${fallback} is used.`,
          at: lookup.at,
          hint: `Add it to locales/${widen(wanted).flatMap(one => this.#filesOf(one))[0] ?? `${wanted}.yaml`}.`,
        })
      }
      return message
    }
    return undefined
  }

  #filesOf(locale: string): string[] {
    this.#names ??= listFolder(this.#root, this.#folder).filter(name => /\.(?:json|ya?ml)$/i.test(name))
    return this.#names.filter(name => normalize(withoutExtension(name)) === locale)
  }

  #messageIn(locale: string, key: string, { limits, dependencies }: Lookup): Message | undefined {
    const [name, rival] = this.#filesOf(locale)
    if (!name) return undefined
    const file = path.join(this.#folder, name)
    dependencies.add(file)
    if (rival) {
      const message = `locales/${name} and locales/${rival} are for the same locale.`
      fail({ code: 'bad-translation', message, at: inFile(`locales/${rival}`), hint: 'Merge them into one.' })
    }
    return this.#messages.get(`${locale}:${key}`, () => {
      const document = this.#documents.get(file, () => this.#read(file, limits))
      // Translation services often put all messages under the name of the locale.
      const found =
        findKey(document.value, key, document) ?? findKey(document.value, `${withoutExtension(name)}.${key}`, document)
      // They also export what is not yet translated as empty.
      if (!found || found.value === null || found.value === '') return undefined
      if (typeof found.value !== 'object') return parseMessage(String(found.value), key, locale, found.at)
      return fail({
        code: 'bad-translation',
        message: `"${key}" is a group, not a message.`,
        at: found.at,
        hint: 'Ask for a key inside it. In YAML, quote a message that starts with "{" or "[".',
      })
    })
  }

  #read(file: string, limits: Limits): Document {
    const source = withoutFence(readSource(this.#root, file, limits))
    const document = /\.json$/i.test(file)
      ? parseJson(source, 'bad-translation')
      : parseYaml(source, 'bad-translation', { schema: createTextSchema() })
    if (isPlainObject(document.value ?? {})) return document
    const message = 'A locale file must hold keys with their messages.'
    return fail({ code: 'bad-translation', message, at: { file: source, offset: 0 } })
  }
}
