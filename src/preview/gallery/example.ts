import { escapeRegExp } from '../../project/options.ts'
import { escapeHtml } from '../../runtime/markup.ts'
import { decodeAttribute, decodeText } from '../../syntax/entities.ts'
import type { ComponentDescription } from '../../template/describe.ts'

const ATTRIBUTE = /([^\s="'/]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S+)))?/g
const SAMPLES: Record<string, string> = { number: '1', color: '#4f46e5', array: '[]', object: '{}', boolean: 'true' }

/** A piece of a template, cut open at the first use of one component. */
export class Example {
  /** By name: each as it is written, and its value. A bare attribute has the empty value. */
  readonly attributes = new Map<string, { written: string; value: string }>()
  /** Present if the content is plain text, which a field can stand for. */
  readonly content: string | undefined
  readonly #before: string
  readonly #end: string
  readonly #inner: string
  readonly #after: string

  private constructor(
    text: string,
    { 0: whole, 1: name = '', 2: attributes = '', 3: end = '', index }: RegExpExecArray,
  ) {
    for (const [written, key = '', ...values] of attributes.matchAll(ATTRIBUTE)) {
      this.attributes.set(key, { written, value: decodeAttribute(values.join('')) })
    }
    const rest = text.slice(index + whole.length)
    const inner = end.includes('/') ? undefined : new RegExp(`^[^<{]*(?=</${escapeRegExp(name)}>)`).exec(rest)?.[0]
    this.content = inner === undefined ? undefined : decodeText(inner.trim())
    this.#before = `${text.slice(0, index)}<${name}`
    this.#end = end
    this.#inner = inner ?? ''
    this.#after = rest.slice(this.#inner.length)
  }

  /** Undefined if the text does not use the component. */
  static of(text: string, { tag }: ComponentDescription): Example | undefined {
    const opening = new RegExp(`<((?:x-)?${escapeRegExp(tag)})(?=[\\s/>])((?:"[^"]*"|'[^']*'|[^"'>])*?)(\\s*/?>)`)
    const match = opening.exec(text)
    return match ? new Example(text, match) : undefined
  }

  /** The least that uses a component, for one whose help has no example. */
  static madeUp(component: ComponentDescription): Example {
    const { tag, attributes, slots } = component
    const required = attributes
      .filter(one => one.required && one.default === undefined)
      .map(({ name, type = 'text', values }) => {
        const sample = values?.[0] ?? SAMPLES[type] ?? (/href|url|link/i.test(name) ? 'https://example.com' : name)
        return ` ${name}="${escapeHtml(String(sample))}"`
      })
    const end = slots.includes('default') ? `>Sample content</${tag}>` : ' />'
    return Example.of(`<${tag}${required.join('')}${end}\n`, component) as Example
  }

  /** The text with some attributes written anew or, where undefined, left out. */
  with(changes: Map<string, string | undefined>, content = this.#inner): string {
    const own = [...this.attributes].map(([name, { written }]) => [name, written] as const)
    const attributes = [...new Map<string, string | undefined>([...own, ...changes]).values()].filter(Boolean)
    return [this.#before, ...attributes].join(' ') + this.#end + content + this.#after
  }
}
