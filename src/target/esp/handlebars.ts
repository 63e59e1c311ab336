import type { Landing } from '../../template/input/landing.ts'
import type { Loop } from '../../template/input/segments.ts'
import type { Term } from '../../template/input/term.ts'
import { bare, kindOf, nameOf } from '../../template/input/terms.ts'
import { hasLoopInside, isUnescaped, type Test, Translator } from './translator.ts'

const HELPERS = /^(if|unless|each|with|lookup|log|else|this|true|false|null|undefined)$/

export class Handlebars extends Translator {
  protected readonly language = 'Handlebars'
  protected readonly trimMark = '~'
  protected readonly otherwise = '{{else}}'
  protected readonly endIf = '{{/if}}'

  protected print(term: Term, landing: Landing): string {
    const filter = term.op === 'filter' && /^(markSafe|escapeMarkup)$/.test(term.name) ? term : undefined
    const code = this.#value(filter?.args[0] ?? term).replace(/^\((.*)\)$/, '$1')
    this.warnOfEscaping(term, landing)
    this.warnOfTags(term, landing)
    return this.isPlain || isUnescaped(landing) || (filter?.name === 'markSafe' && landing.writer === 'inHtml')
      ? `{{{${code}}}}`
      : `{{${code}}}`
  }

  /** A block's tag that is alone on its line would take the line break with it. */
  protected override plainText(template: string): string {
    return template.replace(/^ *\{\{(?:[#/]|else)[^{}]*\}\}(?= *$)/gm, '$&{{!}}')
  }

  protected openIf(test: Test): string {
    if (test.kind === 'compare')
      return this.refuse(
        `compare ${nameOf(test.comparison)} with its standard helpers`,
        'Pass a boolean in the input, and test that',
      )
    if ('loop' in test) return `{{#if ${this.#ofLoop(test.loop, test.kind)}}}`
    const kind = kindOf(test.of)
    if (test.kind === 'true' && kind === 'list')
      this.refuse(`count the empty list ${nameOf(test.of)} as true, as JavaScript does`, 'Test its .length')
    if (test.kind === 'is-set' && kind !== 'object' && kind !== 'number')
      this.refuse(`tell a missing ${nameOf(test.of)} from an empty one`, 'Use "||" in place of "??"')
    return `{{#if ${this.#value(test.of)}${test.kind === 'is-set' && kind === 'number' ? ' includeZero=true' : ''}}}`
  }

  /** Block parameters are written only for an outer loop, since some services lack them. */
  protected loop(loop: Loop, body: () => string): string {
    return `{{#each ${this.#value(loop.list)}${hasLoopInside(loop) ? ` as |${this.names.of(loop.item)}|` : ''}}}${body()}{{/each}}`
  }

  #ofLoop(loop: Loop, field: string): string {
    return `@${'../'.repeat(this.loops.length - 1 - this.loops.indexOf(loop))}${field}`
  }

  #value(given: Term): string {
    const term = bare(given)
    const loop = this.loops.find(({ item, key, index }) => [item, key, index].includes(term))
    if (loop?.item === term) return hasLoopInside(loop) ? (this.names.of(term) as string) : 'this'
    if (loop) return this.#ofLoop(loop, loop.index === term ? 'index' : 'key')
    if (term.op === 'input') return '@root'
    if (term.op === 'one-of') return this.#value(term.of)
    if (term.op !== 'member') return this.refuseTerm(term)
    if (term.key.op !== 'known') return `(lookup ${this.#value(term.of)} ${this.#value(term.key)})`
    const key = String(term.key.value)
    const isWord = /^[a-z_$][\w$-]*$/i.test(key) && !HELPERS.test(key)
    if (term.of.op === 'input' && isWord && !this.loops.length) return key
    const of = this.#value(term.of)
    return of.startsWith('(') || key.includes(']')
      ? `(lookup ${of} ${JSON.stringify(key)})`
      : `${of}.${isWord ? key : `[${key}]`}`
  }
}
