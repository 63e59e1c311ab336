import { fail } from '../diagnostics/diagnostic.ts'
import type { Origin } from '../diagnostics/origin.ts'
import { isPlainObject } from '../project/merge.ts'
import { Safe } from '../runtime/markup.ts'
import type { Loop, Print, Segment, Url } from '../template/input/segments.ts'
import type { Term } from '../template/input/term.ts'
import { bare, nameOf } from '../template/input/terms.ts'
import { Names } from './names.ts'
import type { Program } from './program.ts'

export interface JavaScript {
  /** The declaration of `render`. */
  code: string
  /** The runtime functions that it calls. */
  helpers: string[]
}

const quote = (text: string): string => JSON.stringify(text)
const LOOSE = /^([=!]==?|[<>]=?|instanceof)$/

class Writer {
  readonly helpers = new Set<string>()
  readonly #names: Names
  readonly #context: string
  #at: Origin | undefined
  /** The value of the last condition, for the branch in which nothing has fitted. */
  #tested = 'the input'

  constructor({ context }: Program, reserved: string[]) {
    this.#names = new Names([...reserved, 'subject', 'html', 'text', 'render'])
    this.#context = JSON.stringify(context)
  }

  /** Statements that add the segments to the variable `into`. */
  statements(segments: readonly Segment[], into: string, indent: string): string {
    const lines: string[] = []
    let run: (string | Print | Url)[] = []
    const flush = (): void => {
      if (run.length) lines.push(`${indent}${into} += ${this.#joined(run)};\n`)
      run = []
    }
    for (const segment of segments) {
      if (typeof segment === 'string' || segment.kind === 'print' || segment.kind === 'url') {
        if (segment) run.push(segment)
        continue
      }
      flush()
      this.#at = segment.at
      const block = (body: readonly Segment[]): string => this.statements(body, into, `${indent}  `)
      if (segment.kind === 'for') lines.push(this.#loop(segment, block, indent))
      else {
        this.#tested = nameOf(segment.test)
        const [test, yes, no] = [this.#term(segment.test), block(segment.yes), block(segment.no)]
        if (yes || no) lines.push(`${indent}if (${test}) {\n${yes}${indent}}${no && ` else {\n${no}${indent}}`}\n`)
      }
    }
    flush()
    return lines.join('')
  }

  call(helper: string, ...args: string[]): string {
    this.helpers.add(helper)
    return `${helper}(${args.join(', ')})`
  }

  #loop({ list, item, key, index, body }: Loop, block: (body: readonly Segment[]) => string, indent: string): string {
    const items =
      key === index
        ? this.call('requiredList', this.#term(list), quote(nameOf(list)))
        : `Object.entries(${this.#required(list)})`
    const all: Term = { op: 'variable', name: 'items' }
    return this.#names.within([item, key, index, all], () => {
      const [itemName, keyName, indexName, allName] = [item, key, index, all].map(one => this.#names.of(one))
      const head = `for (let ${indexName} = 0, ${allName} = ${items}; ${indexName} < ${allName}.length; ${indexName}++)`
      const bound = key === index ? itemName : `[${keyName}, ${itemName}]`
      return `${indent}${head} {\n${indent}  const ${bound} = ${allName}[${indexName}];\n${block(body)}${indent}}\n`
    })
  }

  #joined(segments: readonly Segment[]): string {
    return segments
      .map(one =>
        typeof one === 'string' ? quote(one) : one.kind === 'url' ? this.#url(one) : this.#print(one as Print),
      )
      .join(' + ')
  }

  #url({ body, step, isPlain }: Url): string {
    const url = this.#joined(body)
    const code =
      'base' in step
        ? this.call('withBase', url, quote(step.base))
        : this.call('withTracking', url, JSON.stringify(step.pairs), String(step.strict))
    return isPlain ? this.call('withoutMarkup', code) : code
  }

  #print({ term, landing, at }: Print): string {
    this.#at = at
    const name = nameOf(term) || `A choice that fits ${this.#tested}`
    const code = this.call(landing?.writer ?? 'inAttribute', this.#term(term), quote(name))
    return landing?.isInAttribute ? this.call('escapeHtml', code) : code
  }

  #required(term: Term): string {
    const mayBeMissing = ['member', 'variable', 'choice'].includes(bare(term).op)
    return mayBeMissing ? this.call('required', this.#term(term), quote(nameOf(term))) : this.#term(term)
  }

  #term(term: Term): string {
    const list = (terms: Term[]): string => terms.map(one => this.#term(one)).join(', ')
    switch (term.op) {
      case 'known':
        return this.#literal(term.value)
      case 'input':
        return 'input'
      case 'global':
        return term.name
      case 'variable':
        return this.#names.of(term) ?? this.#refuse(`${term.name} is used outside its loop`)
      case 'escaped':
        return this.#term(term.of)
      case 'one-of':
        return this.call('requiredChoice', this.#term(term.of), this.#literal(term.values), quote(nameOf(term)))
      case 'member':
        return `${this.#term(term.of)}?.${this.#key(term.key).replace(/^\./, '')}`
      case 'unary':
        return `(${term.operator} ${/[-+~]/.test(term.operator) ? this.#required(term.of) : this.#term(term.of)})`
      case 'binary': {
        const operand = (one: Term): string => (LOOSE.test(term.operator) ? this.#term(one) : this.#required(one))
        return `(${operand(term.left)} ${term.operator} ${operand(term.right)})`
      }
      case 'choice':
        if (term.yes === term.test) return `(${this.#term(term.test)} || ${this.#term(term.no)})`
        return `(${this.#term(term.test)} ? ${this.#term(term.yes)} : ${this.#term(term.no)})`
      case 'text':
        return `('' + ${term.parts.map(part => this.#required(part)).join(' + ') || "''"})`
      case 'list':
        return `[${list(term.items)}]`
      case 'record':
        return `({ ${term.entries.map(([key, value]) => `[${quote(key)}]: ${this.#term(value)}`).join(', ')} })`
      case 'lambda':
        return this.#names.within(term.parameters, () => `(${list(term.parameters)}) => ${this.#term(term.body)}`)
      case 'message':
        return this.call('formatMessage', JSON.stringify(term.message), this.#term(term.values), this.#context)
      case 'filter': {
        const args = term.args.map((arg, index) =>
          index || term.name === 'orDefault' ? this.#term(arg) : this.#required(arg),
        )
        this.helpers.add(term.name)
        return `${term.name}.call(${[this.#context, ...args].join(', ')})`
      }
      case 'call': {
        const { callee, isNew } = term
        const isTest = callee.op === 'global' && /^(Boolean|isNaN|isFinite)$/.test(callee.name)
        const args = isTest ? list(term.args) : term.args.map(arg => this.#required(arg)).join(', ')
        const name = callee.op === 'member' ? this.#required(callee.of) + this.#key(callee.key) : this.#term(callee)
        return isNew ? `(new (${name})(${args}))` : `${name}(${args})`
      }
    }
  }

  #key(key: Term): string {
    return key.op === 'known' && /^[a-z_$][\w$]*$/i.test(String(key.value)) ? `.${key.value}` : `[${this.#term(key)}]`
  }

  #literal(value: unknown): string {
    const type = Object.prototype.toString.call(value).slice(8, -1)
    if (typeof value === 'string') return quote(value)
    if (typeof value === 'number') return `(${value})`
    if (value === undefined || value === null || typeof value === 'boolean' || type === 'RegExp') return String(value)
    if (type === 'Date') return `(new Date(${Number(value)}))`
    if (value instanceof Safe) return this.call('markSafe', quote(value.html))
    if (Array.isArray(value)) return `[${value.map(item => this.#literal(item)).join(', ')}]`
    if (!isPlainObject(value)) return this.#refuse(`a ${type} from build time is needed at send time`)
    return `({ ${Object.entries(value)
      .map(([key, item]) => `[${quote(key)}]: ${this.#literal(item)}`)
      .join(', ')} })`
  }

  #refuse(reason: string): never {
    return fail({
      code: 'untranslatable',
      message: `This cannot be compiled: ${reason}.`,
      at: this.#at,
      hint: 'Work the value out before sending, and pass it in the input.',
    })
  }
}

/** `reserved` are the names of the runtime, which a variable must not hide. */
export function toJavaScript(program: Program, reserved: string[]): JavaScript {
  const writer = new Writer(program, reserved)
  const parts = (['subject', 'html', 'text'] as const).map(
    name => `  let ${name} = '';\n${writer.statements(program[name], name, '  ')}`,
  )
  const code = `function render(input) {\n${parts.join('')}  return { subject: ${writer.call('onOneLine', 'subject')}, html, text };\n}`
  return { code, helpers: [...writer.helpers].sort() }
}
